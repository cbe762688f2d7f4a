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
/** Prices that few cases need. Most need some exact price or size, or a trade. */
const UNUSUAL_PRICES = ["far-apart", "price-level", "fine-price"];

/** The part of an answer that is wrong. */
const partOf = ({ symptom }: Fingerprint) =>
  /^(depth|breaks|obligation|standing|admitted|refused|inconsistent|breakdown)/.exec(symptom)?.[0] ?? "book";
const SAME_PARTS = [
  ["obligation", "standing"],
  ["admitted", "refused"],
  ["inconsistent", "breakdown"],
];
const isPair = (pairs: readonly string[][], a: string, b: string) =>
  pairs.some((pair) => a !== b && pair.includes(a) && pair.includes(b));

/** The share of two lists' items that both have. */
function overlap(a: readonly string[] = [], b: readonly string[] = []): number {
  const { size } = new Set([...a, ...b]);
  return size === 0 ? 1 : a.filter((each) => b.includes(each)).length / size;
}

/**
 * The points for a kind being a form of a fault, whose commonest kind comes first. Each weight is about four times the log
 * of the odds that the sign gave, over pairs of kinds from mixtures of planted faults.
 */
function likeness(kind: Fingerprint, fault: readonly Fingerprint[]): number {
  const known = fault[0] as Fingerprint;
  const shared = known.needs.filter((trait) => kind.needs.includes(trait));
  const [missing, further] = [lacking(kind, known), lacking(known, kind)];
  const onlyOne = (test: (each: Fingerprint) => boolean) => test(kind) !== test(known);
  const longerBy = (kind.events ?? 0) - (known.events ?? 0);
  const isOtherPart = partOf(kind) !== partOf(known) && !isPair(SAME_PARTS, partOf(kind), partOf(known));
  const signs: [weight: number, times: number | boolean][] = [
    // What experiments showed.
    [11, fault.some(({ key }) => key === kind.follows)],
    [7, kind.slipsTo === known.key],
    [7, kind.cause !== undefined && kind.cause === known.cause],
    // The triggers.
    [5.5, overlap(known.needs, kind.needs)],
    [12.5, shared.some((trait) => FIGURES.test(trait))],
    [6.5, shared.some(isSide)],
    [7, UNUSUAL_PRICES.some((each) => known.circumstances.includes(each) && kind.circumstances.includes(each))],
    [-2.5, Math.min(3, missing.length)],
    [-1, Math.min(3, distinct(further))],
    [-1.5, kind.cases >= RECURRING && missing.length === 0 && further.length > 0],
    [-6, [...missing, ...further].filter(isSide).length === 1],
    [-1.5, Math.min(2, known.circumstances.filter((each) => !has(kind, each)).length)],
    [-11, onlyOne(({ needs }) => needs.includes("restart"))],
    [-3, longerBy < 0],
    [-1.5, Math.max(0, Math.min(3, longerBy))],
    // The symptoms.
    [5.5, showsAlike(known, kind)],
    [-9.5, isPair(OPPOSITES, known.symptom, kind.symptom)],
    [-3, isOtherPart && partOf(kind) !== "breaks"],
    [-10, onlyOne((each) => partOf(each) === "depth")],
    [-4, onlyOne((each) => ["admitted", "refused"].includes(partOf(each)))],
    [-3, kind.severity === "defect"],
    // The clauses. One of the suite's own, such as engine.restart, is blamed only after an experiment.
    [4, known.clause === kind.clause],
    [10, known.clause === kind.clause && kind.clause.startsWith("engine.")],
    [6.5, overlap(known.atWork, kind.atWork)],
    [6, kind.invariant !== undefined && (known.invariant ?? kind.invariant) !== kind.invariant],
    // A rare fault is scattered over several kinds, and a common one leaves strays.
    [4, known.cases < RECURRING],
    [1, kind.cases < RECURRING ? 1 : -1],
    [-1.5, Math.log2(Math.min(32, kind.cases))],
  ];
  return signs.reduce((points, [weight, times]) => points + weight * Number(times), 0);
}

/** With fewer points a kind is told as a fault of its own. A repeat costs a reader less than a fault that is hidden. */
const ENOUGH_POINTS = 5.5;
/** A finding shows its gravest case, so a wrong guess about a graver kind puts one fault's case in the place of another's. */
const MORE_IF_GRAVER = 4;

function pointsFor(kind: Fingerprint, fault: readonly Fingerprint[]): number {
  const breaksAnother = kind.invariant && fault.some(({ invariant = kind.invariant }) => invariant !== kind.invariant);
  const disagreesOtherwise = kind.symptom === "inconsistent" && kind.clause !== fault[0]?.clause;
  // Only a case that contains a plainer failure shows that one fault breaks two invariants.
  if ((breaksAnother && !kind.follows) || (disagreesOtherwise && fault[0]?.symptom === kind.symptom)) return -Infinity;
  const isGraver =
    (kind.severity === "defect" && fault.every(({ severity }) => severity !== "defect")) ||
    (kind.invariant !== undefined && fault.every(({ invariant }) => !invariant));
  return likeness(kind, fault) - (isGraver ? MORE_IF_GRAVER : 0);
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
  if (kind.cases <= LONE && isRelated && points >= -2) return true;
  const isExplained = kind.follows === known.key || (kind.cause !== undefined && kind.cause === known.cause);
  return missing === 0 && (isExplained || (kind.cases < RECURRING && points >= ENOUGH_POINTS));
}

/** Far too few to join two findings, but more than most pairs of separate faults have. */
const SOME_POINTS = -4;

export const resembles = (known: Fingerprint, kind: Fingerprint): boolean => likeness(kind, [known]) >= SOME_POINTS;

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
