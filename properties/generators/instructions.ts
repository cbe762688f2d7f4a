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
  if (order.firm !== undefined && terms.firm !== undefined && terms.firm !== order.firm)
    standIn(terms.firm, order.firm, script);
  return terms;
}

/** An instruction has put its own firm on an order. A market maker's order is valid only if that firm is one too. */
function standIn(firm: string, former: string, script: Script): void {
  const { registrations } = script.exchange.venue;
  const symbols = registrations.get(former);
  if (symbols && !registrations.has(firm)) script.send({ type: "firm", firm, symbols });
}
