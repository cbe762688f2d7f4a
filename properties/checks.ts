import { hasFamily } from "../oracles/family.js";
import { memoized } from "../oracles/market/memoized.js";
import type { Property } from "./evidence/property.js";
import * as listed from "./families.js";
import type { FamilyChecks } from "./family.js";
import type { CheckableRulebook } from "./scope.js";

const byLayer = (a: FamilyChecks, b: FamilyChecks) => a.family.layer - b.family.layer;

/** The checks of the built-in families, lowest layer first. */
export const CHECKS: readonly FamilyChecks[] = Object.values(listed).sort(byLayer);

/** Every built-in property, the more specific families first. */
export const PROPERTIES: readonly Property[] = CHECKS.toSorted(
  (a, b) => (a.precedence ?? 0) - (b.precedence ?? 0),
).flatMap(({ properties = [] }) => properties);

/** The checks of every family that a rulebook knows of: the built-in ones, and any that it carries. */
export const knownChecks = ({ checks }: CheckableRulebook): readonly FamilyChecks[] =>
  checks ? withBuiltIn(checks) : CHECKS;

const withBuiltIn = memoized((checks: readonly FamilyChecks[]) => [...CHECKS, ...checks].sort(byLayer));

/** The checks of the families that are in force. */
export const checksOf = memoized((rulebook: CheckableRulebook): readonly FamilyChecks[] =>
  knownChecks(rulebook).filter(({ family }) => hasFamily(rulebook, family.name)),
);

/** The answer of the highest layer that has one. */
export function topAnswer<T>(rulebook: CheckableRulebook, ask: (checks: FamilyChecks) => T | undefined): T | undefined {
  for (const checks of checksOf(rulebook).toReversed()) {
    const answer = ask(checks);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
