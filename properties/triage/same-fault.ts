// Whether two kinds of counterexample are one fault. Their triggers and symptoms were found by experiment, and so was
// how often shrinking comes to each. docs/triage.md gives the reasoning, and docs/selftest.md how often it is right.

import type { Fingerprint } from "./fingerprint.js";
import { lacking, likeness, RECURRING, showsAlike } from "./likeness.js";

/** One explanation, or one symptom at one trigger. Blame that no property confirms is not held against that. */
export function isSameFault(known: Fingerprint, kind: Fingerprint): boolean {
  if (known.cause !== undefined && known.cause === kind.cause) return true;
  if (!showsAlike(known, kind)) return false;
  const [hasTrigger, isPlainer] = [lacking(kind, known).length === 0, lacking(known, kind).length === 0];
  if (known.clause === kind.clause) return hasTrigger || isPlainer;
  return hasTrigger && isPlainer && (!kind.proven || 2 * kind.failures <= known.failures);
}

type Kind = { readonly fingerprint: Fingerprint };

/** With fewer points a kind is told as a fault of its own. A repeat costs a reader less than a fault that is hidden. */
const ENOUGH_POINTS = 0.1;
/** A finding shows its gravest case, so a wrong guess about a graver kind puts one fault's case in the place of another's. */
const MORE_IF_GRAVER = 1.5;

function pointsFor(kind: Fingerprint, fault: readonly Fingerprint[], sessions: number): number {
  const isTwin = ({ symptom, needs }: Fingerprint) => symptom === kind.symptom && String(needs) === String(kind.needs);
  const breaksAnother =
    kind.invariant &&
    fault.some(({ invariant = kind.invariant }) => invariant !== kind.invariant) &&
    !fault.some(isTwin);
  const disagreesOtherwise = kind.symptom === "inconsistent" && kind.clause !== fault[0]?.clause;
  // Only a plainer failure within the case, or the very same trigger and symptom, ties two invariants to one fault.
  if ((breaksAnother && !kind.follows) || (disagreesOtherwise && fault[0]?.symptom === kind.symptom)) return -Infinity;
  const isGraver =
    (kind.severity === "defect" && fault.every(({ severity }) => severity !== "defect")) ||
    (kind.invariant !== undefined && fault.every(({ invariant }) => !invariant));
  return likeness(fault[0] as Fingerprint, kind, sessions) - (isGraver ? MORE_IF_GRAVER : 0);
}

/** A kind that shrinking has come to no more often than this may be nothing but an accident. */
const LONE = 2;

/**
 * Whether a kind may be let pass as a stray form of one that is waived. Shrinking now and then stops short, and leaves
 * a known fault in a case of a new kind. A second fault shrinks to its own kind again and again, or lacks the trigger.
 */
export function isStrayOf(known: Fingerprint, kind: Fingerprint, sessions: number): boolean {
  const points = likeness(known, kind, sessions);
  const missing = lacking(kind, known).length;
  const isRelated = missing === 0 || missing < known.needs.length;
  if (kind.cases <= LONE && isRelated && points >= -0.7) return true;
  const isExplained = kind.follows === known.key || (kind.cause !== undefined && kind.cause === known.cause);
  return missing === 0 && (isExplained || (kind.cases < RECURRING && points >= ENOUGH_POINTS));
}

/** Far too few to join two findings, but more than most pairs of separate faults have. */
const SOME_POINTS = -1.4;

export const resembles = (known: Fingerprint, kind: Fingerprint, sessions: number): boolean =>
  likeness(known, kind, sessions) >= SOME_POINTS;

/** Gathers kinds into faults, the commonest first in each. */
export function groupByFault<T extends Kind>(kinds: readonly T[], sessions: number): [T, ...T[]][] {
  const faults: [T, ...T[]][] = [];
  const weight = ({ fingerprint }: T) => (fingerprint.follows ? 0 : fingerprint.failures);
  for (const kind of kinds.toSorted((a, b) => weight(b) - weight(a))) {
    const points = faults.map((fault) =>
      pointsFor(
        kind.fingerprint,
        fault.map(({ fingerprint }) => fingerprint),
        sessions,
      ),
    );
    const home = faults[points.indexOf(Math.max(ENOUGH_POINTS, ...points))];
    if (home) home.push(kind);
    else faults.push([kind]);
  }
  return faults;
}
