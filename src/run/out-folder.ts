import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { renderHtml } from "../../reports/html.js";
import { renderJunit } from "../../reports/junit.js";
import { renderMarkdown } from "../../reports/markdown.js";
import type { RunResult } from "../../reports/model.js";
import { accessError } from "../files/errors.js";
import { writeAtomically } from "../files/write.js";
import type { Conclusion } from "./conclude.js";

export const DEFAULT_OUT = "bookcheck-report";

/** `report.json` goes last, so that whoever finds it finds all that it names. */
const RENDERERS: Readonly<Record<string, (result: RunResult) => string>> = {
  "report.html": renderHtml,
  "junit.xml": renderJunit,
  "summary.md": renderMarkdown,
  "report.json": (result) => `${JSON.stringify(result, null, 1)}\n`,
};

/** The text of each report, by its name. They are drawn from the result as JSON keeps it, so that they can be drawn again. */
export function reportsOf(result: RunResult): Map<string, string> {
  const stored = JSON.parse(JSON.stringify(result)) as RunResult;
  return new Map(Object.entries(RENDERERS).map(([name, render]) => [name, render(stored)]));
}

/** The case files that the report in a folder names. A report that cannot be read names none. */
function casesReportedIn(out: string): string[] {
  try {
    const { findings, waived } = JSON.parse(readFileSync(join(out, "report.json"), "utf8")) as RunResult;
    const named = [...findings, ...waived.map(({ finding }) => finding)].flatMap((finding) =>
      [finding, ...(finding.otherCases ?? [])].map((each) => each.case),
    );
    return named.filter((path) => /^cases\/[\w.-]+\.(jsonl|log)$/.test(path));
  } catch {
    return [];
  }
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw accessError("write", path, error);
  }
}

/** The folder of a command's reports. It touches only its own files: those above, and the cases that they name. */
export class OutFolder {
  /** `kept` are files that the command itself reads, such as a baseline's cases. */
  constructor(
    readonly path: string,
    private readonly kept: readonly string[] = [],
  ) {}

  /** Removes the last report, so that a run which is killed does not leave an old verdict to be read as its own. */
  clear(): void {
    this.removeCases(casesReportedIn(this.path));
    for (const name of Object.keys(RENDERERS).reverse())
      if (existsSync(join(this.path, name))) remove(join(this.path, name));
  }

  write({ result, cases }: Pick<Conclusion, "result" | "cases">): void {
    const earlier = casesReportedIn(this.path);
    for (const [path, text] of cases) writeAtomically(join(this.path, path), text);
    for (const [name, text] of reportsOf(result)) writeAtomically(join(this.path, name), text);
    this.removeCases(earlier.filter((path) => !cases.has(path)));
  }

  private removeCases(paths: readonly string[]): void {
    const kept = this.kept.map((path) => resolve(path));
    for (const path of paths) if (!kept.includes(resolve(this.path, path))) remove(join(this.path, path));
  }
}
