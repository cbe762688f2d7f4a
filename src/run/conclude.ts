import { BREAKDOWNS } from "../../properties/catalogue.js";
import type { Fingerprint } from "../../properties/triage/fingerprint.js";
import type { ClauseResult, RunResult } from "../../reports/model.js";
import { VERSION } from "../package.js";
import { digestsOf } from "./answers.js";
import { judgeClauses } from "./clause-status.js";
import type { Draft } from "./draft.js";
import { clausesBrokenBy, type Fault, FindingWriter, shownFor } from "./findings.js";
import type { Outcome, RulebookOutcome } from "./outcome.js";
import { qualificationsOf } from "./qualifications.js";
import { sortByBaseline } from "./waivers.js";

export interface Conclusion {
  readonly result: RunResult;
  /** The text of each case file, and the fingerprint of what it shows, by its path within the report's folder. */
  readonly cases: ReadonlyMap<string, string>;
  readonly shown: ReadonlyMap<string, Fingerprint>;
}

/** The drafts that a run answers for: all of them, unless it was narrowed. A breakdown is always one. */
function inScope({ scope }: Outcome, { clauses, drafts }: RulebookOutcome): readonly Draft[] {
  if (scope.clauses.length === 0 && scope.basis === "all") return drafts;
  const ids = [...clauses, ...BREAKDOWNS].map(({ id }) => id);
  return drafts.filter(({ finding }) => [finding.clause, ...finding.alsoBreaks].some((id) => ids.includes(id)));
}

const isDefect = (fault: Fault) => shownFor(fault).finding.severity === "defect";

function sortOut(outcome: Outcome) {
  const drafts = outcome.rulebooks.map((rulebook) => inScope(outcome, rulebook));
  const sorted = outcome.rulebooks.map((rulebook, place) =>
    sortByBaseline(drafts[place] ?? [], outcome.known, rulebook),
  );
  const writer = new FindingWriter(outcome.replayFlags, (rulebook, clause) =>
    drafts.flat().some((draft) => draft.finding.rulebook === rulebook && clausesBrokenBy(draft).includes(clause)),
  );
  const fresh = sorted.flatMap((each) => each.fresh);
  const findings = [...fresh.filter(isDefect), ...fresh.filter((fault) => !isDefect(fault))].map((fault) =>
    writer.findingOf(fault),
  );
  const waived = outcome.known.flatMap((entry) =>
    outcome.rulebooks.flatMap(({ id }, place) => {
      const saved = entry.saved?.finding.rulebook === id ? [entry.saved] : [];
      const [first, ...others] = [...saved, ...(sorted[place]?.waived.get(entry) ?? [])];
      return first ? [{ reason: entry.reason, finding: writer.findingOf([first, ...others]) }] : [];
    }),
  );
  const ignored = outcome.rulebooks.some((rulebook, place) => rulebook.drafts.length > (drafts[place]?.length ?? 0));
  return { findings, waived, ignored, writer };
}

/** Turns what was found into findings, clause statuses and a verdict. It needs no engine and no rulebook. */
export function conclude(outcome: Outcome): Conclusion {
  const { command, interrupted, seed, engine, scope, stale, timings, selfCheck, tested } = outcome;
  const { findings, waived, ignored, writer } = sortOut(outcome);
  const judged = outcome.rulebooks.map((rulebook) => judgeClauses(rulebook, findings, waived));
  const [clauses, lost] = [judged.flatMap((each) => each.clauses), judged.flatMap((each) => each.lost)];
  const tolerated = findings.filter(({ severity }) => severity === "difference" && scope.failOn === "defect");
  // Whoever lets a failure pass has accepted that it spoils sessions, and is told which clauses that leaves in doubt.
  const excused = waived.length + tolerated.length > 0 ? lost : [];
  const isWhole = isEvidenceWhole(
    outcome,
    clauses.filter((clause) => !excused.includes(clause)),
  );
  const verdict = findings.length > tolerated.length ? "fail" : isWhole ? "pass" : "inconclusive";
  const qualifications = qualificationsOf(outcome, { clauses, lost, waived, tolerated, ignored });
  const total = (field: "sessions" | "events") => outcome.rulebooks.reduce((sum, rulebook) => sum + rulebook[field], 0);
  // Only a run can be played again, so only its answers are worth a digest.
  const digests = tested && command === "run" ? digestsOf(outcome.rulebooks, scope.sessions) : undefined;
  const result: RunResult = {
    format: 1,
    bookcheck: VERSION,
    command,
    verdict,
    qualifications,
    fullConformance: verdict === "pass" && qualifications.length === 0,
    interrupted,
    ...(selfCheck && { selfCheck: true }),
    seed,
    engine,
    scope,
    totals: { sessions: total("sessions"), events: total("events") },
    clauses,
    findings,
    waived,
    stale,
    ...(tested && { tested }),
    ...(digests && { answers: digests.answers }),
    timings: { ...timings, ...(digests && { followUps: digests.followUps }) },
  };
  return { result, cases: writer.cases, shown: writer.shown };
}

/** No pass without evidence: something was checked, nothing in scope was missed, and the run went to its end. */
const isEvidenceWhole = ({ interrupted, rulebooks }: Outcome, clauses: readonly ClauseResult[]) =>
  !interrupted &&
  !rulebooks.some(({ gaveUp }) => gaveUp) &&
  clauses.some(({ status }) => status === "pass" || status === "fail" || status === "departs") &&
  clauses.every(({ status }) => status !== "unexercised");
