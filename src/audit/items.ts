import { caseLineParser } from "../files/case-line.js";
import { errorAt } from "../files/errors.js";
import { type Line, readLines } from "../files/text.js";
import type { FixSession } from "../fix/config.js";
import { isFixLog, readFixLog } from "../fix/log.js";
import type { TraceItem } from "../trace.js";

const LINES_TO_SNIFF = 50;

async function* traceItems(path: string, lines: AsyncIterable<Line>): AsyncIterable<TraceItem> {
  const parse = caseLineParser(path);
  for await (const { text, line } of lines) {
    const parsed = parse({ text, line });
    if ("start" in parsed) yield { type: "start", start: parsed.start, hello: parsed.hello, line };
    else if (parsed.answer) yield { type: "step", event: parsed.event, answer: parsed.answer, line };
    else
      throw errorAt(
        path,
        line,
        "the event has no `answer`. A trace comes from `run --record`; a case file is for `replay`",
      );
  }
}

/** A piece of a string keeps the whole alive: the id of one resting order would hold its 64 kB of the file. */
export const detached = (text: string): string => Buffer.from(text).toString();

/** A file's items as they are read, and whether it is a FIX log. It is read once, so it may be a pipe. */
export async function openTrace(
  path: string,
  config?: FixSession,
): Promise<{ isFix: boolean; items: AsyncIterable<TraceItem> }> {
  // A FIX log may hold text in any code page.
  const source = readLines(path, { lenient: true });
  const first: Line[] = [];
  for (let next = await source.next(); !next.done; next = await source.next()) {
    if (first.push(next.value) === LINES_TO_SNIFF) break;
  }
  if (first.length === 0) throw errorAt(path, 1, "the file is empty");
  const isFix = isFixLog(first.map(({ text }) => text));
  async function* lines() {
    yield* first;
    for await (const { text, line } of source) yield { text: isFix ? detached(text) : text, line };
  }
  return { isFix, items: isFix ? readFixLog(lines(), { file: path, config }) : traceItems(path, lines()) };
}
