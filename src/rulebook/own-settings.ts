import { isOwnName } from "../../oracles/market/own-names.js";
import { isDecimal } from "../../oracles/market/price.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { didYouMean, shown } from "../spelling.js";

/** What is wrong with the values given to a user's own settings, which the protocol lets through by their form alone. */
export function ownSettingsProblem(settings: object | undefined, rulebooks: readonly Rulebook[]): string | undefined {
  const defined = rulebooks.flatMap(({ vocabulary }) => [...vocabulary.settings]).filter(([name]) => isOwnName(name));
  for (const [name, value] of Object.entries(settings ?? {})) {
    if (!isOwnName(name)) continue;
    const types = defined.flatMap(([each, { type }]) => (each === name ? [type] : []));
    const [type] = types;
    if (type === undefined) {
      const advice = didYouMean(
        name,
        defined.map(([each]) => each),
      );
      return `the setting ${name} is unknown${advice || "; name the rulebook that adds it with --rulebook"}`;
    }
    if (!types.some((each) => (each === "decimal" ? isDecimal(value) : each.includes(value))))
      return `the setting ${name} cannot be ${shown(value)}; it must be ${type === "decimal" ? "a decimal" : `one of ${type.join(", ")}`}`;
  }
  return undefined;
}
