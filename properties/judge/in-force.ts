import type { Terms } from "../../oracles/market/events.js";
import { PROPERTIES } from "../checks.js";
import type { Property } from "../evidence/property.js";
import type { Step } from "../evidence/step.js";
import type { CheckableRulebook } from "../scope.js";

/** The properties in force. Of a clause that the rulebook has amended, only the invariants of any order book are left. */
export function propertiesOf(rulebook: CheckableRulebook): Property[] {
  const { clauses, amends, added, exemptions, properties = [] } = rulebook;
  const builtIn = PROPERTIES.filter(({ clause }) => clauses.has(clause) && !added?.has(clause)).map((property) => {
    if (amends.has(property.clause)) return invariantsOnly(property, () => true);
    const exempt = exemptions?.get(property.clause);
    return exempt ? invariantsOnly(property, (step) => isInPlay(exempt, step)) : property;
  });
  return [...builtIn, ...properties];
}

/** At such a step the property gives no evidence, and complains only of what no honest design does. */
const invariantsOnly = (property: Property, when: (step: Step) => boolean): Property => ({
  ...property,
  judge(subject, step) {
    const verdict = property.judge(subject, step);
    const isInvariant = typeof verdict === "object" && (verdict.invariant ?? property.invariant);
    return verdict && !isInvariant && when(step) ? undefined : verdict;
  },
});

/** Whether an order that is arriving or open has one of some instructions. */
function isInPlay(names: readonly string[], { event, orders }: Step): boolean {
  const carries = ({ instructions = {} }: Partial<Terms>) => names.some((name) => Object.hasOwn(instructions, name));
  if (event.type === "order" && carries(event)) return true;
  for (const { terms } of orders.values()) if (carries(terms)) return true;
  return false;
}
