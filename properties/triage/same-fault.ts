// Whether two kinds of counterexample are one fault. Their triggers and symptoms were found by experiment, and so was
// how often shrinking comes to each. docs/triage.md gives the reasoning, and docs/selftest.md how often it is right.

import type { Fingerprint } from "./fingerprint.js";

/** A kind that shrinking has come to this often is no accident of shrinking. */
export const RECURRING = 6;

/** A wrong figure, such as a size that overflows or a wrong round lot, spoils every rule that uses it. */
const FIGURES = /^(large-size|odd-lot|time-of-day|date|long|security:(?!pilotGroup))/;

/** An engine that does too much at a trigger and one that does too little have two faults. */
const OPPOSITES = [
  ["extra-trade", "missing-trade"],
  ["extra-row", "missing-row"],
  ["admitted", "refused"],
  ["obligation:met-for-breached", "obligation:breached-for-met"],
];

const has = ({ needs, circumstances, incidental }: Fingerprint, trait: string) =>
  needs.includes(trait) || circumstances.includes(trait) || incidental.includes(trait);

/** What one kind needs and another does not have. None, if the other has its trigger. */
const lacking = (kind: Fingerprint, of: Fingerprint) => of.needs.filter((trait) => !has(kind, trait)).length;

/** One explanation, or one symptom at one trigger. Blame that no property confirms is not held against that. */
export function isSameFault(known: Fingerprint, kind: Fingerprint): boolean {
  if (known.cause !== undefined && known.cause === kind.cause) return true;
  // Where the comparison had already ended, all that is known of the symptom is the clause that it breaks.
  if (known.symptom !== kind.symptom && kind.symptom !== `breaks:${known.clause}`) return false;
  const [hasTrigger, isPlainer] = [lacking(kind, known) === 0, lacking(known, kind) === 0];
  if (known.clause === kind.clause) return hasTrigger || isPlainer;
  return hasTrigger && isPlainer && (!kind.proven || 2 * kind.failures <= known.failures);
}

/**
 * Whether a kind is a lesser form of a commoner fault: that fault seen through something else, which shrinking could
 * not take away. The more the two differ, the rarer the lesser must be.
 */
function isLesserForm(known: Fingerprint, kind: Fingerprint): boolean {
  if (2 * kind.failures > known.failures) return false;
  if (known.needs.some((trait) => FIGURES.test(trait) && kind.needs.includes(trait))) return true;
  const [sameClause, sameSymptom] = [known.clause === kind.clause, known.symptom === kind.symptom];
  if (!sameSymptom && OPPOSITES.some((pair) => pair.includes(known.symptom) && pair.includes(kind.symptom)))
    return false;
  const isAccident = kind.cases < RECURRING;
  if (lacking(kind, known) > 0) return sameClause && sameSymptom && isAccident;
  if (sameClause) return true;
  // Every case has a trigger that needs nothing, so having it shows nothing.
  if (known.needs.length === 0) return false;
  return (
    (sameSymptom && !kind.proven) || (isAccident && 4 * kind.failures <= known.failures && lacking(known, kind) <= 1)
  );
}

type Kind = { readonly fingerprint: Fingerprint };

const anyOf = (fault: readonly Kind[], test: (known: Fingerprint) => boolean) =>
  fault.some(({ fingerprint }) => test(fingerprint));

/** The fault that a kind belongs to, among those that are known. */
function homeOf<Fault extends readonly Kind[]>(kind: Fingerprint, faults: readonly Fault[]): Fault | undefined {
  // Each invariant that is broken keeps a case of its own.
  const open = faults.filter(
    (fault) => !kind.invariant || !anyOf(fault, ({ invariant = kind.invariant }) => invariant !== kind.invariant),
  );
  const hasDefect = (fault: Fault) => anyOf(fault, ({ severity }) => severity === "defect");
  const isFollowed = (fault: Fault) =>
    !kind.invariant &&
    anyOf(fault, ({ key }) => key === kind.follows?.key) &&
    (kind.follows?.sameAnswer || !hasDefect(fault) || anyOf(fault, ({ clause }) => clause === kind.clause));
  // A finding shows its gravest case, so a defect that only resembles a difference would take that one's place.
  const mayHold = (fault: Fault) => kind.severity === "difference" || hasDefect(fault);
  return (
    open.find((fault) => anyOf(fault, (known) => isSameFault(known, kind))) ??
    open.find(isFollowed) ??
    open.find((fault) => mayHold(fault) && anyOf(fault, (known) => isLesserForm(known, kind)))
  );
}

/** Gathers kinds into faults, the commonest first in each. */
export function groupByFault<T extends Kind>(kinds: readonly T[]): [T, ...T[]][] {
  const faults: [T, ...T[]][] = [];
  const weight = ({ fingerprint }: T) => (fingerprint.follows ? 0 : fingerprint.failures);
  for (const kind of kinds.toSorted((a, b) => weight(b) - weight(a))) {
    const home = homeOf(kind.fingerprint, faults);
    if (home) home.push(kind);
    else faults.push([kind]);
  }
  return faults;
}
