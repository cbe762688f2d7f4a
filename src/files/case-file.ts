import type { Start } from "../../oracles/market/events.js";
import type { Case, CaseStep } from "../../properties/case.js";
import { caseLineParser, formatCaseLine } from "./case-line.js";
import { errorAt } from "./errors.js";
import { type Line, linesOf } from "./text.js";

/** Reads a case file. A trace reads as a case too, without its answers. */
export const readCase = (path: string): Case => caseIn(path, linesOf(path));

/** Reads the text of a case file that was never written. `name` is for errors. */
export const parseCase = (name: string, text: string): Case =>
  caseIn(
    name,
    text
      .trimEnd()
      .split("\n")
      .map((each, index) => ({ text: each, line: index + 1 })),
  );

function caseIn(path: string, lines: Iterable<Line>): Case {
  const parse = caseLineParser(path);
  const sessions: { start: Start; steps: CaseStep[] }[] = [];
  const titles = new Set<string>();
  let clauses: string[] | undefined;
  let assumes: readonly string[] | undefined;
  for (const { text, line } of lines) {
    const parsed = parse({ text, line });
    if ("start" in parsed) {
      sessions.push({ start: parsed.start, steps: [] });
      if (parsed.title !== undefined) titles.add(parsed.title);
      assumes ??= parsed.assumes;
      if (parsed.clauses) clauses = [...new Set([...(clauses ?? []), ...parsed.clauses])];
    } else {
      const { event, expect } = parsed;
      sessions.at(-1)?.steps.push(expect ? { event, expect, line } : { event, line });
    }
  }
  if (sessions.length === 0) throw errorAt(path, 1, 'the file is empty; a case begins with a line of the type "start"');
  return {
    ...(titles.size > 0 && { title: [...titles].join(" ") }),
    ...(clauses && { clauses }),
    ...(assumes && { assumes }),
    sessions,
  };
}

/** The text of a case file, which `readCase` reads back as the same case. */
export function formatCase({ title, clauses, assumes, sessions }: Case): string {
  return sessions
    .flatMap(({ start, steps }, index) => [index === 0 ? { start, title, clauses, assumes } : { start }, ...steps])
    .map((line) => `${formatCaseLine(line)}\n`)
    .join("");
}
