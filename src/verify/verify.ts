import { dirname } from "node:path";
import type { Hello } from "../../properties/engine.js";
import type { AnswerDigests, Finding, RunResult, Tested } from "../../reports/model.js";
import type { EngineSpec } from "../engines/open.js";
import { UsageError } from "../errors.js";
import { readReport } from "../files/report-file.js";
import { MEGABYTE, readText } from "../files/text.js";
import { VERSION } from "../package.js";
import { conclude } from "../run/conclude.js";
import { reportsOf } from "../run/out-folder.js";
import { engineFacts } from "../run/outcome.js";
import { digestOfPath } from "../run/tested.js";
import { inAnswers, inBuild, inFiles, inFindings, inJson } from "./discrepancies.js";
import { playAgain, rerunOf } from "./rerun.js";

/** A report whose run can be played again. */
export type Verifiable = RunResult & { readonly tested: Tested; readonly answers: AnswerDigests };

export interface Verification {
  /** Where the engine or the files part from the report. */
  readonly discrepancies: readonly string[];
  /** Why those may not show that anything is wrong. */
  readonly doubt?: string;
}

export interface VerifyOptions {
  readonly spec: EngineSpec;
  readonly rulebookFiles: readonly string[];
  readonly build: readonly string[];
  readonly workers?: number;
  onProgress(share: number): void;
}

function whyUnverifiable({ bookcheck, command, interrupted, tested, answers }: RunResult): string | undefined {
  if (bookcheck !== VERSION) {
    const advice = answers ? "Verify it with that version." : "That version recorded no answers, so ask for a new run.";
    return `bookcheck ${bookcheck} wrote this report, and this is ${VERSION}, which plays other sessions. ${advice}`;
  }
  if (command === "fuzz")
    return "fuzzing goes on until its time is up, so it cannot be played again. Replay its cases.";
  if (command === "audit") return "an audit plays no engine. Audit the same files again, and compare the reports.";
  if (interrupted) return "the run was interrupted, so there is no telling where to stop it again.";
  if (!tested || !answers) return "the report records no answers, as when shards of an older version are merged.";
  return undefined;
}

/** Reads a `report.json` as it stands, with its fields in their own order, since the other reports are drawn from that. */
export function readVerifiable(path: string): Verifiable {
  const reason = whyUnverifiable(readReport(path));
  if (reason) throw new UsageError(reason);
  return JSON.parse(readText(path, { maxBytes: 256 * MEGABYTE }));
}

/** The new result, with what no second run can repeat taken from the stored one: times, paths and the engine's own log. */
function withUnrepeatable(now: RunResult, stored: RunResult): RunResult {
  const like = (finding: Finding, other: Finding | undefined): Finding => ({
    ...finding,
    replay: other?.replay ?? finding.replay,
    breakdown: finding.breakdown && { ...finding.breakdown, stderr: other?.breakdown?.stderr },
  });
  const { startedAt, durationMs } = stored.timings;
  return {
    ...now,
    findings: now.findings.map((finding, place) => like(finding, stored.findings[place])),
    waived: now.waived.map((each, place) => ({ ...each, finding: like(each.finding, stored.waived[place]?.finding) })),
    timings: { ...now.timings, startedAt, durationMs },
  };
}

/** An engine that hangs, or that answers by what it played before, need not answer alike twice. */
function unsteadiness({ findings, waived }: RunResult): string | undefined {
  const finding = [...findings, ...waived.map((each) => each.finding)].find(({ clause }) =>
    ["engine.repeat", "engine.timeout"].includes(clause),
  );
  return (
    finding &&
    `the report itself has a finding under ${finding.clause}, and such an engine need not answer alike twice.`
  );
}

/** Checks the report at `path` against its sister files, the build, and the engine's answers to the same run. */
export async function verify(path: string, stored: Verifiable, options: VerifyOptions): Promise<Verification> {
  const { tested, answers } = stored;
  const folder = dirname(path);
  const rerun = rerunOf(stored, tested, options.spec, options.rulebookFiles);
  const given = options.build.map((each) => digestOfPath(each, folder));
  const ofBuild = given.length > 0 && tested.build.length > 0 ? inBuild(tested.build, given) : [];
  const drawn = [...reportsOf(stored)].filter(([name]) => name !== "report.json");
  const ofPages = inFiles(folder, drawn, "report.json gives");
  let ofHello: string[] = [];
  const accepts = (hello: Hello) => {
    const said = { engine: stored.engine, tested: { declaredRulebooks: tested.declaredRulebooks } };
    ofHello = inJson(
      said,
      { engine: engineFacts(hello), tested: { declaredRulebooks: hello.rulebooks } },
      "this engine declares",
    );
    return ofHello.length === 0;
  };
  const outcome = await playAgain(rerun, { ...options, accepts });
  if (!outcome) return { discrepancies: [...ofBuild, ...ofHello, ...ofPages] };

  const selfCheck =
    rerun.spec.kind === "reference" || stored.selfCheck ? (stored.qualifications[0] ?? "A self-check.") : undefined;
  const { result, cases } = conclude({ ...outcome, tested, selfCheck });
  const now = withUnrepeatable(result, stored) as Verifiable;
  const ofAnswers = inAnswers(answers, now.answers);
  const isReworded = ofAnswers.length === 0 && answers.reasons !== now.answers.reasons;
  if (isReworded) ofAnswers.push("The engine gives other reasons for its rejections than those recorded.");
  else if (ofAnswers.length === 0 && stored.timings.followUps !== now.timings.followUps)
    ofAnswers.push("The engine's answers differ from those recorded, in the sessions that follow up its failures.");
  const ofRun =
    ofAnswers.length > 0
      ? [...ofAnswers, ...inFindings(stored, now)]
      : [...inJson(stored, now, "the run gives"), ...inFiles(folder, cases, "the run gives")];
  const isGatewayText = isReworded && rerun.spec.kind === "fix" && inFindings(stored, now).length === 0;
  const doubt = isGatewayText
    ? "only the Text of rejections is known to differ, and a gateway may put its own ids and times there."
    : unsteadiness(stored);
  // Files that contradict each other, and another build, leave no room for doubt.
  const isDoubtful = ofRun.length > 0 && ofBuild.length + ofPages.length === 0;
  return { discrepancies: [...ofBuild, ...ofRun, ...ofPages], ...(isDoubtful && doubt && { doubt }) };
}
