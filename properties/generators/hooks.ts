import { memoized } from "../../oracles/market/memoized.js";
import { checksOf, knownChecks } from "../checks.js";
import type { FamilyChecks, Generating } from "../family.js";
import type { CheckableRulebook } from "../scope.js";

const partsOf = (checks: readonly FamilyChecks[]) => checks.flatMap(({ generating }) => generating ?? []);

function named<Name extends Exclude<keyof Generating, "malformed">>(families: readonly Generating[], name: Name) {
  const hooks: unknown[] = families.flatMap((family) => family[name]?.bind(family) ?? []);
  return hooks as readonly NonNullable<Generating[Name]>[];
}

/**
 * The families' parts in making a rulebook's sessions, lowest layer first. The hooks that are asked at every event are
 * listed by name, since few families have any one of them.
 */
export const hooksOf = memoized((rulebook: CheckableRulebook) => {
  const [families, known] = [partsOf(checksOf(rulebook)), partsOf(knownChecks(rulebook))];
  return {
    families,
    known,
    addTerms: named(families, "addTerms"),
    adjust: named(families, "adjust"),
    adapt: named(families, "adapt"),
    interrupts: named(families, "interrupts"),
    unsettledOutcome: named(families, "unsettledOutcome"),
    isUnsettled: named(known, "isUnsettled"),
  };
});
