import { formatClock } from "../oracles/market/time.js";
import { faultsOf, groupBy, severityOf } from "./faults.js";
import type { ClauseResult, QuotingTime, RunResult, Stale } from "./model.js";
import { clip, count, durationPhrase, fewOf, figure, named } from "./phrases.js";
import { STANDINGS, type Standing } from "./standings.js";
import { declarationFacts, engineName, type Fact, given, provenanceFacts } from "./tested.js";

// What every renderer says of a run as a whole.

export const CAVEAT =
  "Only filed clauses rest on the text of an exchange's filing. The rest are our model of rules that the filings do not quote. " +
  "A pass is evidence from the events that were checked, not an exchange's approval.";

export const triedPhrase = ({ events, sessions }: RunResult["totals"]): string =>
  `${count(events, "event")} in ${count(sessions, "session")}`;

/** What was checked and how, with all that it takes to repeat the run. */
export function runFacts(result: RunResult): Fact[] {
  const { scope, seed, command, timings } = result;
  return given([
    ["Engine", engineName(result)],
    ...declarationFacts(result),
    ["Trace", scope.trace],
    ["Rulebooks", scope.rulebooks.join(", ")],
    ["Limited to", [...scope.clauses, ...(scope.basis === "filed" ? ["the filed text alone"] : [])].join(", ")],
    ["Seed", command !== "audit" && String(seed)],
    ["Budget", scope.sessions > 0 && `${count(scope.sessions, "session")} for each rulebook`],
    [
      "Shard",
      scope.shard ? `${scope.shard.index} of ${scope.shard.of}` : !!timings.shards && `all ${timings.shards}, merged`,
    ],
    ["Checked", triedPhrase(result.totals)],
    ...provenanceFacts(result),
  ]);
}

interface Verdict {
  readonly tone: "pass" | "fail" | "caution";
  readonly word: string;
  readonly sentence: string;
  /** Whatever makes it less than full conformance. */
  readonly qualifications: readonly string[];
}

/** "3 findings (2 defects, 1 difference; 1 against filed text)". */
function findingsPhrase({ findings }: RunResult): string {
  const faults = faultsOf(findings).map(({ finding }) => finding);
  const defects = faults.filter((finding) => severityOf(finding) === "defect").length;
  const filed = faults.filter(({ basis }) => basis === "filed").length;
  const kinds = [
    defects > 0 && count(defects, "defect"),
    faults.length > defects && count(faults.length - defects, "difference"),
  ];
  const against = filed === 0 ? "none " : `${figure(filed)} `;
  return `${count(faults.length, "finding")} (${kinds.filter(Boolean).join(", ")}; ${against}against filed text)`;
}

export function verdictOf(result: RunResult): Verdict {
  const tried = triedPhrase(result.totals);
  const cutShort = result.interrupted && !result.qualifications.some((text) => /interrupted|cut short/i.test(text));
  const qualifications = [
    ...(cutShort ? ["The run was interrupted, so this report is partial."] : []),
    ...result.qualifications,
  ];
  const verdict = (tone: Verdict["tone"], word: string, sentence: string) => ({
    tone,
    word: result.selfCheck ? `SELF-CHECK ${word}` : word,
    sentence,
    qualifications,
  });
  if (result.verdict === "fail") return verdict("fail", "FAIL", `${findingsPhrase(result)}, from ${tried}.`);
  const none = result.findings.length ? "No defect" : result.waived.length ? "No new finding" : "No finding";
  if (result.verdict === "inconclusive" || result.interrupted) {
    const missed = result.clauses.filter(({ status }) => status === "unexercised");
    const clauses = new Set(missed.map(({ id }) => id)).size;
    const gap = missed.some(({ hits }) => hits > 0)
      ? `there is too little evidence for ${count(clauses, "clause")}`
      : `${count(clauses, "clause was", "clauses were")} never exercised`;
    return verdict(
      "caution",
      "INCONCLUSIVE",
      `${none} from ${tried}, but ${clauses ? gap : "that is not enough for a pass"}.`,
    );
  }
  if (result.fullConformance) return verdict("pass", "PASS", `No finding from ${tried}.`);
  if (result.selfCheck) return verdict("caution", "PASSED", `${none} from ${tried}, against the reference itself.`);
  return verdict("caution", "QUALIFIED PASS", `${none} from ${tried}. This is not full conformance.`);
}

/** A row for each clause, with a cell for each rulebook: empty where the rulebook lacks the clause. */
export function matrixOf(clauses: readonly ClauseResult[]) {
  const rulebooks = [...new Set(clauses.map(({ rulebook }) => rulebook))];
  const families = groupBy(clauses, ({ id }) => id.split(".")[0] ?? id);
  const rows = groupBy(families.flat(), ({ id }) => id).map((group) => ({
    id: group[0].id,
    /** The rulebook that files it has the citation. */
    clause: group.find(({ basis }) => basis === "filed") ?? group[0],
    cells: rulebooks.map((rulebook) => group.find((clause) => clause.rulebook === rulebook)),
  }));
  return { rulebooks, rows };
}

interface Gap {
  readonly standing: Standing;
  readonly reason: string;
  /** Clause ids, each with its rulebooks if it stands otherwise in the rest. */
  readonly clauses: string;
}

/** What neither passed nor failed, gathered by reason. */
export function gapsOf(clauses: readonly ClauseResult[]): Gap[] {
  const everywhere = new Map(groupBy(clauses, ({ id }) => id).map((group) => [group[0].id, group.length]));
  const place = (group: [ClauseResult, ...ClauseResult[]]) =>
    group.length === everywhere.get(group[0].id)
      ? group[0].id
      : `${group[0].id} (${group.map(({ rulebook }) => rulebook).join(", ")})`;
  return (["departs", "unexercised", "unchecked", "unsupported", "not-testable"] as const).flatMap((standing) =>
    groupBy(
      clauses.filter(({ status }) => status === standing),
      ({ reason }) => reason ?? "",
    ).map((group) => ({
      standing,
      reason: group[0].reason ?? STANDINGS[standing].meaning,
      clauses: groupBy(group, ({ id }) => id)
        .map(place)
        .join(", "),
    })),
  );
}

export const stalePhrase = ({ clause, rulebook, reason }: Stale): string =>
  `${clause} under ${rulebook}: ${clip(reason, 1000)}`;

export const STALE_ADVICE = "These cases now pass. Remove their entries from the baseline.";

export const QUOTING_HEADINGS = ["date", "firm", "symbol", "side", "met", "breached", "suspended"];

export const quotingCells = ({ date, firm, symbol, side, durationNs }: QuotingTime): string[] => [
  date,
  named(firm),
  named(symbol),
  side === "buy" ? "bid" : "offer",
  ...[durationNs.met, durationNs.breached, durationNs.suspended].map(durationPhrase),
];

export const breachPhrases = ({ breaches }: QuotingTime, most: number): string[] =>
  fewOf(
    breaches.map(({ from, to }) => `breached ${formatClock(from)} to ${formatClock(to)}`),
    most,
  );
