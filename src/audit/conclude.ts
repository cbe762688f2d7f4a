import type { ClauseResult, RunResult } from "../../reports/model.js";
import { type Conclusion, conclude } from "../run/conclude.js";
import { engineFacts } from "../run/outcome.js";
import { replayCommand } from "../run/replay-command.js";
import type { Audit, AuditPlan } from "./audit.js";

interface Circumstances extends Pick<AuditPlan, "clauses" | "basis"> {
  readonly failOn?: "defect" | "difference";
  readonly files: readonly string[];
  readonly startedAt: Date;
  readonly tested?: RunResult["tested"];
  readonly replayFlags: readonly string[];
}

/** An audit's verdict and report: a run's, with what only a record can add. */
export function concludeAudit(audit: Audit, circumstances: Circumstances): Pick<Conclusion, "result" | "cases"> {
  const { files, startedAt, replayFlags, basis, failOn, tested } = circumstances;
  const { hello, rulebooks, quoting, log } = audit;
  const ids = [...new Set(rulebooks.map(({ id }) => id))];
  const { result, cases } = conclude({
    command: "audit",
    seed: 0,
    engine: engineFacts(hello),
    scope: {
      rulebooks: ids,
      clauses: circumstances.clauses,
      basis,
      sessions: 0,
      trace: files.join(", "),
      ...(failOn === "defect" && { failOn }),
    },
    interrupted: false,
    timings: { startedAt: startedAt.toISOString(), durationMs: Date.now() - startedAt.getTime() },
    replayFlags,
    rulebooks,
    tested,
    known: [],
    stale: [],
  });
  const ofLog = log?.findings ?? [];
  const own = ofLog.map(({ finding }) => ({ ...finding, replay: replayCommand(replayFlags, finding.case) }));
  const judged = (clause: ClauseResult): ClauseResult =>
    own.some((finding) => finding.clause === clause.id && finding.rulebook === clause.rulebook)
      ? { ...clause, status: "fail", reason: undefined }
      : clause;
  const qualifications = [...result.qualifications, ...audit.qualifications, ...(log?.notes ?? [])];
  const unfailed = result.verdict === "pass" && log?.cannotPass ? "inconclusive" : result.verdict;
  const verdict = own.length > 0 ? "fail" : unfailed;
  const whole: RunResult = {
    ...result,
    verdict,
    qualifications,
    fullConformance: verdict === "pass" && qualifications.length === 0,
    clauses: result.clauses.map(judged),
    findings: [...own, ...result.findings],
    ...(quoting.length > 0 && { quoting }),
    ...(log && { log: log.facts }),
  };
  return {
    result: whole,
    cases: new Map([...cases, ...ofLog.map(({ finding, caseText }) => [finding.case, caseText] as const)]),
  };
}
