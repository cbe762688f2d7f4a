import type { Script, SomeTerms } from "./script.js";

/**
 * Lays a user's instructions over an order, whatever made it, so that each meets every kind and term and the others.
 * A mixture that the rulebook refuses as malformed goes only to an engine that validates, like any other.
 */
export function withInstructions(order: SomeTerms, script: Script, chance: number): SomeTerms {
  let terms = order;
  for (const [name, generator] of Object.entries(script.scope.rulebook.generators ?? {})) {
    if (!script.can(name) || !script.random.percent(chance) || order.instructions?.[name] !== undefined) continue;
    const drawn = script.random.draw(generator);
    const instructions = drawn.instructions && { instructions: { ...terms.instructions, ...drawn.instructions } };
    terms = { ...terms, ...drawn, ...instructions };
  }
  return terms;
}
