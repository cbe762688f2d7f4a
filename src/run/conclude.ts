import { BREAKDOWNS } from "../../properties/catalogue.js";
import type { ClauseResult, Finding, RunResult, Waived } from "../../reports/model.js";
import { count } from "../../reports/phrases.js";
import { VERSION } from "../package.js";
import { type Cluster, clusters, keysOf } from "./faults.js";
import type { Known, Outcome, RulebookOutcome } from "./outcome.js";
import { replayCommand } from "./replay-command.js";
import type { Told } from "./told.js";
import { waiversOf } from "./waivers.js";

export interface Conclusion {
  readonly result: RunResult;
  /** The text of each case file, by its path within the report's folder. */
  readonly cases: ReadonlyMap<string, string>;
}

/** Whether a specimen is one that this run answers for. A breakdown always is. */
const isInScope = ({ clauses }: RulebookOutcome, { finding }: Told) =>
  [...clauses, ...BREAKDOWNS].some(({ id }) => id === finding.clause);

/** Turns what was found into findings, clause statuses and a verdict. It needs no engine and no rulebook. */
export function conclude(outcome: Outcome): Conclusion {
  const specimens = outcome.rulebooks.map((rulebook) => rulebook.specimens.filter((told) => isInScope(rulebook, told)));
  const entries = new Map(specimens.flatMap((each) => [...waiversOf(each, outcome.known)]));
  const fresh = specimens.flatMap((each) => clusters(each.filter((told) => !entries.has(told))));
  const waivedBy = (known: Known) =>
    outcome.rulebooks.flatMap(({ id }, place): Cluster[] => {
      const saved = known.told?.finding.rulebook === id ? [known.told] : [];
      const [first, ...others] = [...saved, ...(specimens[place] ?? []).filter((told) => entries.get(told) === known)];
      return first ? [[first, ...others]] : [];
    });
  const waivers = outcome.known.flatMap((known) =>
    waivedBy(known).map((cluster) => ({ reason: known.reason, cluster })),
  );
  const keys = new Map([...keysOf(fresh), ...keysOf(waivers.map(({ cluster }) => cluster))]);

  const cases = new Map<string, string>();
  const findingOf = (cluster: Cluster): Finding => {
    const [{ finding, caseText }] = cluster;
    const path = freePath(finding, cases);
    cases.set(path, caseText);
    const alsoBroken = cluster.flatMap((told) => [
      ...(told.finding.property ? [told.finding.clause] : []),
      ...told.finding.alsoBreaks,
    ]);
    const { clause, rulebook, basis, events, ...rest } = finding;
    return {
      clause,
      rulebook,
      basis,
      events,
      case: path,
      key: keys.get(cluster) as string,
      fingerprints: [...new Set(cluster.map(({ fingerprint }) => fingerprint))].sort(),
      replay: replayCommand(outcome.replayFlags, path),
      ...rest,
      alsoBreaks: [...new Set(alsoBroken)].filter((id) => id !== clause).sort(),
      firstSession: Math.min(...cluster.map((told) => told.finding.firstSession)),
    };
  };
  const findings = fresh.map(findingOf);
  const waived = waivers.map(({ reason, cluster }) => ({ reason, finding: findingOf(cluster) }));
  const clauses = outcome.rulebooks.flatMap((rulebook) =>
    rulebook.clauses.map((clause) => judged(clause, findings, waived)),
  );

  const verdict = findings.length > 0 ? "fail" : isEvidenceWhole(outcome, clauses) ? "pass" : "inconclusive";
  const ignored = outcome.rulebooks.some(
    (rulebook, place) => rulebook.specimens.length > (specimens[place]?.length ?? 0),
  );
  const qualifications = qualificationsOf(outcome, clauses, waived, ignored);
  const total = (field: "sessions" | "events") => outcome.rulebooks.reduce((sum, rulebook) => sum + rulebook[field], 0);
  const { command, interrupted, seed, engine, scope, stale, timings } = outcome;
  const result: RunResult = {
    format: 1,
    bookcheck: VERSION,
    command,
    verdict,
    qualifications,
    fullConformance: verdict === "pass" && qualifications.length === 0,
    interrupted,
    seed,
    engine,
    scope,
    totals: { sessions: total("sessions"), events: total("events") },
    clauses,
    findings,
    waived,
    stale,
    timings,
  };
  return { result, cases };
}

/** Ids may come from a user's rulebook, so only their harmless characters go into a file name. */
function freePath({ clause, rulebook }: Told["finding"], taken: ReadonlyMap<string, string>): string {
  const path = (name: string) => `cases/${name.replace(/[^\w.-]|^\./g, "_").slice(0, 120)}`;
  const names = [path(clause), path(`${clause}.${rulebook}`)];
  for (let number = 2; names.every((name) => taken.has(`${name}.jsonl`)); number++) names.push(`${names[1]}.${number}`);
  return `${names.find((name) => !taken.has(`${name}.jsonl`))}.jsonl`;
}

function judged(clause: ClauseResult, findings: readonly Finding[], waived: readonly Waived[]): ClauseResult {
  const breaks = (finding: Finding) =>
    finding.rulebook === clause.rulebook && (finding.clause === clause.id || finding.alsoBreaks.includes(clause.id));
  const { reason: _, ...plain } = clause;
  if (findings.some(breaks)) return { ...plain, status: "fail" };
  if (waived.some(({ finding }) => breaks(finding))) return { ...plain, status: "fail", waived: true };
  return clause.status === "unexercised" && clause.hits > 0 ? { ...clause, status: "pass" } : clause;
}

/** No pass without evidence: something was checked, nothing in scope was missed, and the run went to its end. */
const isEvidenceWhole = ({ interrupted, rulebooks }: Outcome, clauses: readonly ClauseResult[]) =>
  !interrupted &&
  !rulebooks.some(({ gaveUp }) => gaveUp) &&
  clauses.some(({ status }) => status === "pass" || status === "fail" || status === "departs") &&
  clauses.every(({ status }) => status !== "unexercised");

function qualificationsOf(
  outcome: Outcome,
  clauses: readonly ClauseResult[],
  waived: readonly Waived[],
  ignored: boolean,
): string[] {
  const { scope, interrupted } = outcome;
  const withStatus = (status: string) => [
    ...new Set(clauses.filter((each) => each.status === status).map(({ id }) => id)),
  ];
  const [departed, unsupported] = [withStatus("departs"), withStatus("unsupported")];
  const abandoned = outcome.rulebooks.filter(({ gaveUp }) => gaveUp).map(({ id }) => id);
  const faults = new Set(waived.map(({ finding }) => finding.key)).size;
  return [
    interrupted && "The run was interrupted, so this report is partial.",
    abandoned.length > 0 &&
      `The engine broke down so often that sessions were left unplayed under ${abandoned.join(", ")}.`,
    faults > 0 && `The baseline waives ${count(faults, "known failure")}.`,
    departed.length > 0 && `The engine declares that it departs from the filed text of ${departed.join(", ")}.`,
    unsupported.length > 0 && `${count(unsupported.length, "clause")} could not be checked, for lack of a feature.`,
    scope.clauses.length > 0 && `Only the clauses that match ${scope.clauses.join(", ")} were checked.`,
    ignored && "Some sessions failed under clauses outside that scope. A run without --clause shows them.",
    scope.basis === "filed" && "Only the filed text was checked: no published or assumed rule was.",
    scope.shard && `This is shard ${scope.shard.index} of ${scope.shard.of}. The verdict is that of the merged shards.`,
  ].filter((text) => typeof text === "string");
}
