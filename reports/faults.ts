import type { Basis } from "../oracles/clause.js";
import { formatClock } from "../oracles/market/time.js";
import type { Finding, Scope, Story, StoryStep, Waived } from "./model.js";
import { answerPhrases, clip, count, eventPhrase, fewOf, setupPhrase, spansSymbols } from "./phrases.js";
import { headlineOf } from "./summary.js";

// What every renderer says of a finding, so that they all tell one story.

/** One fault: the finding that tells it, and the same fault under other rulebooks. */
export interface Fault {
  readonly finding: Finding;
  readonly others: readonly Finding[];
}

const STRENGTH: Readonly<Record<Basis, number>> = { filed: 0, published: 1, assumed: 2 };

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** A report that was written before findings had a severity says only what rests on filed text or is a breakdown. */
export const severityOf = ({ severity, basis, breakdown }: Finding): "defect" | "difference" =>
  severity ?? (basis === "filed" || breakdown ? "defect" : "difference");

/** Whether `--fail-on defect` lets all of these findings pass. */
export const isTolerated = ({ failOn }: Scope, findings: readonly Finding[]): boolean =>
  failOn === "defect" && findings.length > 0 && findings.every((finding) => severityOf(finding) === "difference");

const mildness = (finding: Finding) => Number(severityOf(finding) === "difference");

/** Each fault once, defects first, told under the rulebook that has the firmest basis for it. */
export function faultsOf(findings: readonly Finding[]): Fault[] {
  const rank = (finding: Finding) => 10 * mildness(finding) + STRENGTH[finding.basis];
  return groupBy(findings, ({ key }) => key)
    .map((group) => {
      const finding = group.reduce((best, next) => (rank(next) < rank(best) ? next : best));
      return { finding, others: group.filter((other) => other !== finding) };
    })
    .sort((a, b) => mildness(a.finding) - mildness(b.finding));
}

/** The known faults, each once for each reason that the baseline gives. */
export function waivedFaults(waived: readonly Waived[]): (Fault & { reason: string })[] {
  return groupBy(waived, ({ reason }) => reason).flatMap((group) =>
    faultsOf(group.map(({ finding }) => finding)).map((fault) => ({ ...fault, reason: group[0].reason })),
  );
}

export const rulebooksOf = (fault: Fault): string =>
  fault.finding.rulebook + (fault.others.length > 0 ? `; ${alsoUnder(fault)}` : "");

/** "also under edgx-2015, edga-2016 (assumed)". Empty if there is no other. */
export function alsoUnder({ finding, others }: Fault): string {
  const places = groupBy(others, ({ clause, basis }) => `${clause} ${basis}`).map((group) => {
    const [{ clause, basis }] = group;
    const notes = [clause === finding.clause ? [] : clause, basis === finding.basis ? [] : basis].flat();
    return group.map(({ rulebook }) => rulebook).join(", ") + (notes.length ? ` (${notes.join(", ")})` : "");
  });
  return places.length ? `also under ${places.join("; ")}` : "";
}

/** Only a filed finding says that a filing's text is broken, and an assumed one never passes for its citation's words. */
function basisPhrase({ basis, citation }: Finding): string {
  if (basis === "assumed") return `assumed, not filed: our model of the rule${citation && `, after ${citation}`}`;
  return `${basis === "filed" ? "filed" : "published, not filed"}${citation && `: ${citation}`}`;
}

/** A crash, a hang or a malformed reply rests on no rule's text. */
export const basisLabel = ({ basis, breakdown }: Finding): string => (breakdown ? "breakdown" : basis);

/** "Defect: The engine kept QDP on for longer than 2 ms (EDGA 11.8(e)(10))." */
export const labelledHeadline = (finding: Finding): string => `${severityWord(finding)}: ${headlineOf(finding)}`;

export const severityWord = (finding: Finding): string => (severityOf(finding) === "defect" ? "Defect" : "Difference");

/** "qdp.duration (defect, filed) under edga-2025; also under edga-2016 (assumed)". */
export const faultTitle = (fault: Fault): string =>
  `${fault.finding.clause} (${severityOf(fault.finding)}, ${basisLabel(fault.finding)}) under ${rulebooksOf(fault)}`;

const SEVERITIES = {
  defect: "defect: it breaks filed text, or something that no honest design breaks",
  difference: "difference: the engine departs from our model, which may be by design",
};

/** A finding's labelled facts: those told before its events, and those after. */
export function factsOf(finding: Finding): { before: [string, string][]; after: [string, string][] } {
  const { setting, breakdown } = finding;
  const told = (facts: [string, string | false | undefined][]) =>
    facts.flatMap(([label, text]): [string, string][] => (text ? [[label, clip(text, 2000)]] : []));
  return {
    before: told([
      ["Severity", finding.severity && SEVERITIES[finding.severity]],
      ["Trigger", finding.trigger],
      ["Rule", finding.rule],
      ["Basis", !breakdown && basisPhrase(finding)],
      ["Check", finding.property],
      ["Meaning", meaningOf(finding)],
      ["Problem", breakdown?.message],
    ]),
    after: told([
      [
        "Setting",
        setting && `The engine answers as if ${setting.name} were "${setting.value}". If that is meant, declare it.`,
      ],
      ["Hint", finding.hint],
      ["Occurred", finding.occurrences !== undefined && count(finding.occurrences, "time")],
      ["Also breaks", finding.alsoBreaks.join(", ")],
      ["Other cases", finding.otherCases?.map((other) => other.case).join(", ")],
    ]),
  };
}

/** Under these clauses a firm may well be in breach. The fault is only ever in the engine's judgement of it. */
function meaningOf({ clause }: Finding): string | undefined {
  if (clause.startsWith("quoting."))
    return "The engine misjudges the firm's duty to quote. This is no finding against the firm.";
  if (clause.startsWith("registration."))
    return "The engine misjudges the firm's standing. This is no finding against the firm.";
  return undefined;
}

/** The offending line and the last lines of stderr, each as a label and its lines. */
export function outputOf({ breakdown, messages = [] }: Finding): [string, string[]][] {
  const parts: [string, string[]][] = [
    ["Log", [...messages]],
    ["Line", breakdown?.line === undefined ? [] : [breakdown.line]],
    ["Stderr", breakdown?.stderr?.trim() ? breakdown.stderr.trimEnd().split(/\r?\n/).slice(-20) : []],
  ];
  return parts.flatMap(([label, lines]) => (lines.length ? [[label, lines.map((line) => clip(line, 400))]] : []));
}

/** What differs at the last event, as pairs of expected and actual. */
export function differencesOf({ differences }: Finding): [string, string][] {
  const side = (name: "expected" | "actual") => fewOf(differences.map((difference) => clip(difference[name], 600)));
  const actual = side("actual");
  return side("expected").map((expected, index) => [expected, actual[index] ?? ""]);
}

export interface EventRow {
  /** Its place in the case, counted from 1, or its line in an audited file. */
  readonly number: number;
  readonly time: string;
  readonly event: string;
  readonly answer: readonly string[];
  readonly failing: boolean;
  readonly step: StoryStep;
}

/** A row across the table: a further session begins, or events are left out. */
export interface NoteRow {
  readonly note: string;
}

export const setupOf = ({ start, steps }: Story): string =>
  setupPhrase(
    start,
    steps.map(({ event }) => event),
  );

/** A finding's events as a table. Past `most` rows, the middle is left out. */
export function tableOf({ sessions }: Finding, most: number) {
  const audited = sessions.some(({ steps }) => steps.some(({ line }) => line !== undefined));
  let number = 0;
  const rows = sessions.flatMap((story, index): (EventRow | NoteRow)[] => {
    const withSymbol = spansSymbols(story.steps.map(({ event }) => event));
    const events = story.steps.map((step, place) => ({
      number: step.line ?? ++number,
      time: formatClock(step.event.time),
      event: eventPhrase(step.event, withSymbol) + (step.file === undefined ? "" : ` (in ${clip(step.file, 200)})`),
      answer: answerPhrases(step.answer, step.event),
      failing: index === sessions.length - 1 && place === story.steps.length - 1,
      step,
    }));
    return index === 0 ? events : [{ note: `a new session in the same process: ${setupOf(story)}` }, ...events];
  });
  return {
    setup: sessions[0] ? setupOf(sessions[0]) : "",
    headings: [audited ? "line" : "#", "time", "event", "the engine answered"],
    rows: elided(rows, most),
  };
}

/** The end of a case matters most, so it gets two thirds of the rows. */
export function elided<Row>(rows: readonly Row[], most: number): (Row | NoteRow)[] {
  if (rows.length <= most + 1) return [...rows];
  const head = Math.floor(most / 3);
  const note = `... ${count(rows.length - most, "more line")} in the case file ...`;
  return [...rows.slice(0, head), { note }, ...rows.slice(head - most)];
}

export const isNote = (row: object): row is NoteRow => "note" in row;
