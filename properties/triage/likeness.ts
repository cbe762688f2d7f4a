// How far one kind of counterexample looks like a form of another. Each weight is the log of the odds that its sign gave,
// fitted on the kinds that mixtures of planted faults drew. docs/triage.md gives the reasoning.

import { familyOf } from "../../oracles/clause.js";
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
export const lacking = (kind: Fingerprint, of: Fingerprint) => of.needs.filter((trait) => !has(kind, trait));

/** Where the comparison had already ended, all that is known of the symptom is the clause that it breaks. */
export const showsAlike = (known: Fingerprint, kind: Fingerprint) =>
  known.symptom === kind.symptom || kind.symptom === `breaks:${known.clause}`;

/** A trait that a second order needs too is listed again, with `*2`. */
const distinct = (traits: readonly string[]) => new Set(traits.map((trait) => trait.replace("*2", ""))).size;
const isSide = (trait: string) => trait.startsWith("side=");
/** A trait without its value, as `stp` is for `stp=decrement`. */
const stemOf = (trait: string) => trait.replace(/[=:*].*/, "");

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

const meet = (a: readonly string[] = [], b: readonly string[] = []) => a.some((each) => b.includes(each));

type Sign = [weight: number, times: number | boolean];

/** What shrinking and the questions put to the reference showed. */
function experimentSigns(known: Fingerprint, kind: Fingerprint): Sign[] {
  const follows = kind.follows === known.key;
  const overlooked = kind.overlooked ?? [];
  return [
    [1.6, meet(kind.contains, [known.key])],
    [2.3, follows && (kind.invariant !== undefined || partOf(kind) === "breaks")],
    [0.8, kind.follows !== undefined && !follows],
    [1, meet(kind.becomes, [known.key])],
    [0.7, kind.alwaysSlips === true],
    [0.9, known.alwaysSlips === true],
    [2.7, meet(kind.hints, known.hints) || (kind.cause !== undefined && kind.cause === known.cause)],
    [-1.5, overlooked.length > 0 && !meet(overlooked, known.overlooked)],
  ];
}

function triggerSigns(known: Fingerprint, kind: Fingerprint): Sign[] {
  const [missing, further] = [lacking(kind, known), lacking(known, kind)];
  const sharesFigure = known.needs.some((trait) => FIGURES.test(trait) && kind.needs.includes(trait));
  const stems = [...kind.needs, ...kind.incidental].map(stemOf);
  const longerBy = (kind.events ?? 0) - (known.events ?? 0);
  return [
    [0.2, overlap(known.needs, kind.needs)],
    [-1, known.needs.length === 0],
    [0.3, Math.min(6, distinct(kind.needs))],
    [-1, Math.min(3, missing.length)],
    [-0.7, Math.min(3, new Set(missing.map(stemOf).filter((stem) => !stems.includes(stem))).size)],
    [-0.6, Math.min(3, distinct(further))],
    [-0.8, kind.cases >= RECURRING && missing.length === 0 && further.length > 0],
    [2.3, sharesFigure],
    [1.5, sharesFigure && missing.length > 0],
    [1.7, known.needs.some(isSide) && kind.needs.some(isSide)],
    [-0.7, [...missing, ...further].filter(isSide).length === 1],
    [-1.6, known.needs.includes("restart") !== kind.needs.includes("restart")],
    [0.8, known.circumstances.some((each) => each !== "traded" && kind.circumstances.includes(each))],
    [-0.5, Math.min(2, known.circumstances.filter((each) => !has(kind, each)).length)],
    [-0.8, longerBy < 0],
    [-0.3, Math.max(0, Math.min(3, longerBy))],
    // Each check of a new order is a line of its own in an engine.
    [-2, known.symptom === "admitted" && kind.symptom === "admitted" && missing.length > 0],
  ];
}

function answerSigns(known: Fingerprint, kind: Fingerprint): Sign[] {
  const [part, knownPart] = [partOf(kind), partOf(known)];
  return [
    [0.4, showsAlike(known, kind) && familyOf(known.clause) === familyOf(kind.clause)],
    [1, meet(known.symptoms, kind.symptoms)],
    [-2.1, isPair(OPPOSITES, known.symptom, kind.symptom)],
    [-0.6, part !== knownPart && part !== "breaks" && !isPair(SAME_PARTS, part, knownPart)],
    [-1.6, (part === "depth") !== (knownPart === "depth")],
    [1.1, [part, knownPart].every((each) => ["admitted", "refused"].includes(each))],
    [0.6, known.clause === kind.clause],
    [-1.1, kind.proven],
    [-0.3, known.severity === "defect"],
    [1.7, overlap(known.atWork, kind.atWork)],
    [1.1, meet(known.properties, kind.properties)],
    [1.4, kind.invariant !== undefined && (known.invariant ?? kind.invariant) !== kind.invariant],
  ];
}

/** The weights were fitted on runs of at least so many sessions. */
const FEWEST_SESSIONS = 1_000;

/** The points for a kind being a form of a commoner one, in a run of so many sessions. */
export function likeness(known: Fingerprint, kind: Fingerprint, sessions: number): number {
  // A common fault leaves rare strays, and a longer run finds more of them.
  const perThousand = (1_000 * kind.failures) / Math.max(FEWEST_SESSIONS, sessions);
  const rate: Sign = [-0.6, Math.max(-2, Math.min(5, Math.log2(perThousand)))];
  const signs = [...experimentSigns(known, kind), ...triggerSigns(known, kind), ...answerSigns(known, kind), rate];
  return signs.reduce((points, [weight, times]) => points + weight * Number(times), 0);
}
