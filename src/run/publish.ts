import { join } from "node:path";
import { faultsOf } from "../../reports/faults.js";
import type { RunResult } from "../../reports/model.js";
import { renderRun } from "../../reports/terminal.js";
import { printable } from "../../reports/text.js";
import { EXIT, type ExitCode } from "../errors.js";
import { progressLine, say, terminalOptions } from "../terminal.js";
import type { Conclusion } from "./conclude.js";
import type { OutFolder } from "./out-folder.js";
import { replayCommand } from "./replay-command.js";

/** Prints the result and writes the report's folder. The terminal comes first, so a full disk loses no verdict. */
export function publish(
  conclusion: Pick<Conclusion, "result" | "cases">,
  out: OutFolder,
  replayFlags: readonly string[],
  { strict, verbose }: { readonly strict?: boolean; readonly verbose?: boolean } = {},
): ExitCode {
  // In the files a case's path is relative to the report, which may be moved. Here it is relative to the user.
  const launcher = process.env.npm_execpath ? "npx " : "";
  const findings = conclusion.result.findings.map((finding) => ({
    ...finding,
    replay: finding.case && launcher + replayCommand(replayFlags, join(out.path, finding.case)),
  }));
  const result: RunResult = { ...conclusion.result, findings };
  process.stdout.write(`\n${renderRun(result, { ...terminalOptions(), verbose })}`);
  out.write(conclusion);
  process.stdout.write(
    `\nReports: ${printable(join(out.path, "report.html"))}, with report.json, junit.xml and summary.md beside it.\n`,
  );
  if (!strict || result.fullConformance || result.verdict === "fail") return EXIT[result.verdict];
  say("This is short of full conformance, so --strict fails it.");
  return EXIT.fail;
}

/** Gives the function that tells each new finding of a run that is still going, and keeps a partial report up to date. */
export function announcer(out: OutFolder): (sofar: Conclusion) => void {
  const told = new Set<string>();
  return (sofar) => {
    const fresh = faultsOf(sofar.result.findings).filter(({ finding, others }) =>
      [finding, ...others].every(({ fingerprints }) => !fingerprints.some((each) => told.has(each))),
    );
    for (const { fingerprints } of sofar.result.findings) for (const each of fingerprints) told.add(each);
    if (fresh.length === 0) return;
    out.write(sofar);
    progressLine("");
    for (const { finding } of fresh) say(`Found a ${finding.severity}: ${finding.summary}`);
  };
}
