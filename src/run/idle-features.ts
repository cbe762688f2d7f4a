import { rulebookNamed } from "../../oracles/rulebooks.js";
import { FAMILIES, FEATURES } from "../../oracles/vocabulary.js";
import type { Scope } from "../../properties/scope.js";
import { named } from "../../reports/phrases.js";
import { didYouMean } from "../spelling.js";

/** A feature that the engine declares and that none of its rulebooks has is never sent, and must not look checked. */
export function featureCaveats(scopes: readonly Scope[]): string[] {
  const [scope] = scopes;
  if (!scope) return [];
  const { hello, rulebook } = scope;
  const declared = hello.rulebooks.map(rulebookNamed);
  // A rulebook of the user's own that this run was not given may have any feature.
  if (hello.rulebooks.some((id, place) => !declared[place] && !scopes.some((each) => each.rulebook.id === id)))
    return [];
  const rulebooks = [...scopes.map((each) => each.rulebook), ...declared];
  return [...new Set(hello.features)]
    .filter((feature) => !rulebooks.some((each) => each?.features.has(feature)))
    .map((feature) => {
      const family = FAMILIES.find(({ features }) => features?.includes(feature));
      const advice = family
        ? `To check it, declare a rulebook that has it, such as ${rulebook.builtOn}+${family.name}.`
        : "Correct it, remove it, or name the rulebook file that adds it with --rulebook.";
      const problem = family
        ? "but none of its rulebooks has it, so it was never sent."
        : `which bookcheck does not know${didYouMean(feature, FEATURES) || "."}`;
      return `The engine declares the feature ${named(feature)}, ${problem} ${advice}`;
    });
}
