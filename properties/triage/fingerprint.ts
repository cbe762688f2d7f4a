import type { Counterexample, Severity } from "./counterexample.js";
import type { Trigger } from "./trigger.js";

/** All that tells one kind of counterexample from another. Plain JSON, so that shards can be merged with no engine. */
export interface Fingerprint extends Omit<Trigger, "words"> {
  /** The clause, the symptom and the needs. Counterexamples with one key are of one kind, and a baseline stores it. */
  readonly key: string;
  readonly clause: string;
  readonly symptom: string;
  readonly severity: Severity;
  /** A property names the clause. Otherwise the blame is only the likeliest. */
  readonly proven: boolean;
  /** The clause of the invariant that is broken, if one is. */
  readonly invariant?: string;
  /** An experiment that explains it whatever its clause, such as another value of a setting. */
  readonly cause?: string;
  /** The kind of a plainer failure that every case of this one contains: in the same answer, or in an earlier one. */
  readonly follows?: string;
  /** The same, for any of its cases. */
  readonly contains?: readonly string[];
  /** The kinds that its cases became when shrinking was let take the steps that may slip, and whether every case did so. */
  readonly becomes?: readonly string[];
  readonly alwaysSlips?: boolean;
  /** Of any of its cases: each way in which the failing answer differs, the properties that it breaks, and the hint. */
  readonly symptoms?: readonly string[];
  readonly properties?: readonly string[];
  readonly hints?: readonly string[];
  /** The instructions that the engine overlooked in any of its cases. */
  readonly overlooked?: readonly string[];
  /** The clauses that decided the right answer in any of its cases, and the events in the case that is shown. */
  readonly atWork?: readonly string[];
  readonly events?: number;
  /** How many failures were shrunk to this kind, and how many in all are thought to be of it. */
  readonly cases: number;
  readonly failures: number;
}

/** The keys of the plainer kinds that one case is tied to. */
export interface Ties {
  readonly follows?: string;
  readonly slipsTo?: string;
}

const listOf = (item: string | undefined) => (item === undefined ? [] : [item]);

/** In a key, this follows the symptom of a kind that breaks an invariant. */
const INVARIANT_MARK = "!";

/** Whether a stored key is that of a kind that is blamed on this clause and breaks an invariant. */
export function isBreachKey(key: string, clause: string): boolean {
  const [blamed, symptom] = key.split(" ");
  return blamed === clause && symptom?.endsWith(INVARIANT_MARK) === true;
}

export function fingerprintOf(counterexample: Counterexample, { follows, slipsTo }: Ties = {}): Fingerprint {
  const { clause, symptom, severity, differences, breaches, breakdown, cause, hint, trigger, atWork, sessions } =
    counterexample;
  const { needs = [], circumstances = [], incidental = [] } = trigger ?? {};
  const invariants = breaches.filter((breach) => breach.invariant).map((breach) => breach.clause);
  const invariant = breakdown?.clause ?? (invariants.includes(clause) ? clause : invariants[0]);
  return {
    key: `${clause} ${symptom}${invariant && !breakdown ? INVARIANT_MARK : ""} {${needs.join(" ")}}`,
    clause,
    symptom,
    severity,
    needs,
    circumstances,
    incidental,
    proven: breaches.some((breach) => breach.clause === clause) || severity === "defect",
    ...(invariant && { invariant }),
    ...(cause && { cause }),
    follows,
    contains: listOf(follows),
    becomes: listOf(slipsTo),
    alwaysSlips: slipsTo !== undefined,
    symptoms: [...new Set(differences.map((difference) => difference.symptom))],
    properties: [...new Set(breaches.map(({ title }) => title))],
    // Which order or event a hint names is an accident of the case.
    hints: listOf(hint?.replace(/order \w+|\d+/g, "")),
    overlooked: listOf(counterexample.overlooked),
    atWork,
    events: sessions.reduce((total, { events }) => total + events.length, 0),
    cases: 1,
    failures: 1,
  };
}

const OF_ANY_CASE = ["contains", "becomes", "symptoms", "properties", "hints", "overlooked", "atWork"] as const;

/** Two fingerprints with one key, as one. Only the circumstances that both need are still thought to matter. */
export function joined(shown: Fingerprint, other: Fingerprint): Fingerprint {
  const common = (a: Fingerprint, b: Fingerprint) =>
    a.circumstances.filter((each) => b.circumstances.includes(each) || b.incidental.includes(each));
  const circumstances = [...new Set([...common(shown, other), ...common(other, shown)])].sort();
  const all = [shown, other].flatMap((each) => [...each.incidental, ...each.circumstances]);
  return {
    ...shown,
    circumstances,
    incidental: [...new Set(all)].filter((each) => !circumstances.includes(each)).sort(),
    proven: shown.proven || other.proven,
    cause: shown.cause ?? other.cause,
    follows: other.follows && shown.follows,
    alwaysSlips: shown.alwaysSlips && other.alwaysSlips,
    ...Object.fromEntries(
      OF_ANY_CASE.map((list) => [list, [...new Set([shown, other].flatMap((each) => each[list] ?? []))].sort()]),
    ),
    cases: shown.cases + other.cases,
    failures: shown.failures + other.failures,
  };
}
