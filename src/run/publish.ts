import { join } from "node:path";
import { renderHtml } from "../../reports/html.js";
import { renderJunit } from "../../reports/junit.js";
import { renderMarkdown } from "../../reports/markdown.js";
import type { RunResult } from "../../reports/model.js";
import { renderRun } from "../../reports/terminal.js";
import { printable } from "../../reports/text.js";
import { EXIT, type ExitCode } from "../errors.js";
import { writeAtomically } from "../files/write.js";
import { terminalOptions } from "../terminal.js";
import type { Conclusion } from "./conclude.js";
import { replayCommand } from "./replay-command.js";

export const DEFAULT_OUT = "bookcheck-report";

/** `report.json` goes last, so that whoever finds it finds all that it names. */
export function writeReport({ result, cases }: Conclusion, out: string): void {
  for (const [path, text] of cases) writeAtomically(join(out, path), text);
  writeAtomically(join(out, "report.html"), renderHtml(result));
  writeAtomically(join(out, "junit.xml"), renderJunit(result));
  writeAtomically(join(out, "summary.md"), renderMarkdown(result));
  writeAtomically(join(out, "report.json"), `${JSON.stringify(result, null, 1)}\n`);
}

/** Prints the result and writes the report's folder. The terminal comes first, so a full disk loses no verdict. */
export function publish(conclusion: Conclusion, out: string, replayFlags: readonly string[]): ExitCode {
  // In the files a case's path is relative to the report, which may be moved. Here it is relative to the user.
  const launcher = process.env.npm_execpath ? "npx " : "";
  const findings = conclusion.result.findings.map((finding) => ({
    ...finding,
    replay: launcher + replayCommand(replayFlags, join(out, finding.case)),
  }));
  const result: RunResult = { ...conclusion.result, findings };
  process.stdout.write(`\n${renderRun(result, terminalOptions())}`);
  writeReport(conclusion, out);
  process.stdout.write(
    `\nReports: ${printable(join(out, "report.html"))}, with report.json, junit.xml and summary.md beside it.\n`,
  );
  return EXIT[result.verdict];
}
