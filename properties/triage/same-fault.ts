// Whether two kinds of counterexample are one fault. Their triggers and symptoms were found by experiment, and so was
// how often shrinking comes to each. docs/triage.md gives the reasoning, and docs/selftest.md how often it is right.

import type { Fingerprint } from "./fingerprint.js";

/** A kind that shrinking has come to this often is no accident of shrinking. */
export const RECURRING = 6;

/** A wrong figure, such as a size that overflows or a wrong round lot, spoils every rule that uses it. */
const FIGURES = /^(large-size|odd-lot|time-of-day|date|long|security:roundLot)/;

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
const lacking = (kind: Fingerprint, of: Fingerprint) => of.needs.filter((trait) => !has(kind, trait));

/** Where the comparison had already ended, all that is known of the symptom is the clause that it breaks. */
const showsAlike = (known: Fingerprint, kind: Fingerprint) =>
  known.symptom === kind.symptom || kind.symptom === `breaks:${known.clause}`;

/** One explanation, or one symptom at one trigger. Blame that no property confirms is not held against that. */
export function isSameFault(known: Fingerprint, kind: Fingerprint): boolean {
  if (known.cause !== undefined && known.cause === kind.cause) return true;
  if (!showsAlike(known, kind)) return false;
  const [hasTrigger, isPlainer] = [lacking(kind, known).length === 0, lacking(known, kind).length === 0];
  if (known.clause === kind.clause) return hasTrigger || isPlainer;
  return hasTrigger && isPlainer && (!kind.proven || 2 * kind.failures <= known.failures);
}

type Kind = { readonly fingerprint: Fingerprint };

/** A trait that a second order needs too is listed again, with `*2`. */
const distinct = (traits: readonly string[]) => new Set(traits.map((trait) => trait.replace("*2", ""))).size;
const isSide = (trait: string) => trait.startsWith("side=");
const familyOf = ({ clause }: Fingerprint) => clause.split(".")[0];

/**
 * The points for a kind being a form of a fault, whose commonest kind comes first. Each weight is about four times the log
 * of the odds that the sign gave, over pairs of kinds from mixtures of planted faults.
 */
function likeness(kind: Fingerprint, fault: readonly Fingerprint[]): number {
  const known = fault[0] as Fingerprint;
  const shared = known.needs.filter((trait) => kind.needs.includes(trait));
  const [missing, further] = [lacking(kind, known), lacking(known, kind)];
  const isOpposite = OPPOSITES.some(([a, b]) =>
    [`${a} ${b}`, `${b} ${a}`].includes(`${known.symptom} ${kind.symptom}`),
  );
  // A finding shows its gravest case, so a wrong guess here would put one fault's case in the place of another's.
  const isGraver =
    (kind.severity === "defect" && fault.every(({ severity }) => severity !== "defect")) ||
    (kind.invariant !== undefined && fault.every(({ invariant }) => !invariant));
  // A property holds the engine to its own answers, so a breach of another clause is not excused by an earlier failure.
  const isFollowed =
    fault.some(({ key }) => key === kind.follows?.key) &&
    (kind.follows?.sameAnswer || kind.severity !== "defect" || fault.some(({ clause }) => clause === kind.clause));
  const signs: [weight: number, times: number | boolean][] = [
    [11, isFollowed],
    [12, shared.some((trait) => FIGURES.test(trait))],
    [7, shared.some(isSide)],
    [6, showsAlike(known, kind)],
    [5, known.clause === kind.clause],
    [2, familyOf(known) === familyOf(kind)],
    [4, fault.some(({ key, slipsTo }) => key === kind.slipsTo || slipsTo === kind.key)],
    [4, kind.cases < RECURRING && missing.length === 0 && showsAlike(known, kind)],
    [2, known.circumstances.some((each) => each !== "traded" && kind.circumstances.includes(each))],
    // A rare fault is scattered over several kinds, and a common one leaves strays.
    [5, known.cases < RECURRING],
    [1, 4 - Math.round(Math.log2(Math.min(16, kind.cases)))],
    [-4, Math.min(3, missing.length)],
    [-2, Math.min(3, distinct(further))],
    [-3, further.some((trait) => isSide(trait) || FIGURES.test(trait))],
    [-2, Math.min(2, known.circumstances.filter((each) => !has(kind, each)).length)],
    [-1, Math.min(2, kind.circumstances.filter((each) => !has(known, each)).length)],
    // Every case has a trigger that needs nothing, so having it shows nothing.
    [-5, known.needs.length === 0],
    [-6, isGraver],
    [-3, kind.cases >= RECURRING && missing.length > 0 && further.length > 0],
    [-11, isOpposite],
  ];
  return signs.reduce((points, [weight, times]) => points + weight * Number(times), 0);
}

/** With fewer points a kind is told as a fault of its own. A repeat costs a reader less than a fault that is hidden. */
const ENOUGH_POINTS = 7;

function pointsFor(kind: Fingerprint, fault: readonly Fingerprint[]): number {
  // Each invariant that is broken keeps a case of its own.
  if (kind.invariant && fault.some(({ invariant = kind.invariant }) => invariant !== kind.invariant)) return 0;
  return kind.cause !== undefined && kind.cause === fault[0]?.cause ? Infinity : likeness(kind, fault);
}

/** A kind that shrinking has come to no more often than this may be nothing but an accident. */
const LONE = 2;

/**
 * Whether a kind may be let pass as a stray form of one that is waived. Shrinking now and then stops short, and leaves
 * a known fault in a case of a new kind. A second fault shrinks to its own kind again and again, or lacks the trigger.
 */
export function isStrayOf(known: Fingerprint, kind: Fingerprint): boolean {
  const points = likeness(kind, [known]);
  const missing = lacking(kind, known).length;
  const isRelated = missing === 0 || missing < known.needs.length;
  if (kind.cases <= LONE && isRelated && points >= 0) return true;
  const isExplained = kind.follows?.key === known.key || (kind.cause !== undefined && kind.cause === known.cause);
  return missing === 0 && (isExplained || (kind.cases < RECURRING && points >= ENOUGH_POINTS));
}

/** Gathers kinds into faults, the commonest first in each. */
export function groupByFault<T extends Kind>(kinds: readonly T[]): [T, ...T[]][] {
  const faults: [T, ...T[]][] = [];
  const weight = ({ fingerprint }: T) => (fingerprint.follows ? 0 : fingerprint.failures);
  for (const kind of kinds.toSorted((a, b) => weight(b) - weight(a))) {
    const points = faults.map((fault) =>
      pointsFor(
        kind.fingerprint,
        fault.map(({ fingerprint }) => fingerprint),
      ),
    );
    const home = faults[points.indexOf(Math.max(ENOUGH_POINTS, ...points))];
    if (home) home.push(kind);
    else faults.push([kind]);
  }
  return faults;
}
