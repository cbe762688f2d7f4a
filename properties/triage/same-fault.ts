// Whether two kinds of counterexample are one fault. Their triggers and symptoms were found by experiment, and so was
// how often shrinking comes to each.

import type { Fingerprint } from "./fingerprint.js";

const has = ({ needs, circumstances, incidental }: Fingerprint, trait: string) =>
  needs.includes(trait) || circumstances.includes(trait) || incidental.includes(trait);

/** Whether a kind has all that another one's trigger needs. */
const hasTrigger = (kind: Fingerprint, of: Fingerprint) => of.needs.every((trait) => has(kind, trait));

/** One fault has one explanation, or one symptom at one trigger. Blame that no property confirms is not held against that. */
export function isSameFault(known: Fingerprint, kind: Fingerprint): boolean {
  if (known.cause !== undefined && known.cause === kind.cause) return true;
  if (known.symptom !== kind.symptom) return false;
  const [within, around] = [hasTrigger(kind, known), hasTrigger(known, kind)];
  return known.clause === kind.clause ? within || around : within && around && !(known.proven && kind.proven);
}

const STRAY = { share: 0.1, cases: 3 };

/** Shrinking now and then stops short of a common fault's plainest case. What it leaves is rare, and has that fault's trigger. */
function isStray(known: Fingerprint, kind: Fingerprint): boolean {
  const isRare = kind.cases < STRAY.cases && kind.failures <= STRAY.share * known.failures;
  return hasTrigger(kind, known) && (isRare || kind.consequence === true);
}

/** Gathers kinds into faults, the commonest first in each. Each invariant that is broken keeps a case of its own. */
export function groupByFault<T extends { readonly fingerprint: Fingerprint }>(kinds: readonly T[]): [T, ...T[]][] {
  const faults: [T, ...T[]][] = [];
  const weight = ({ fingerprint }: T) => (fingerprint.consequence ? 0 : fingerprint.failures);
  for (const kind of kinds.toSorted((a, b) => weight(b) - weight(a))) {
    const own = kind.fingerprint;
    const open = faults.filter((fault) =>
      fault.every(({ fingerprint: { invariant } }) => !own.invariant || !invariant || invariant === own.invariant),
    );
    const where = (test: typeof isStray) => open.find((fault) => fault.some((known) => test(known.fingerprint, own)));
    const home = where(isSameFault) ?? where(isStray);
    if (home) home.push(kind);
    else faults.push([kind]);
  }
  return faults;
}
