import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Event, OrderEvent, Session } from "../../oracles/market/events.js";
import { isOwnName } from "../../oracles/market/own-names.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { omit } from "../../properties/shrink/edits.js";

/** A user's instructions and kind in an order, where a rulebook does not have them. */
export function unknownTo({ features }: Rulebook, event: Event | undefined): string[] {
  if (event?.type !== "order") return [];
  const names = [...(isOwnName(event.kind) ? [event.kind] : []), ...Object.keys(event.instructions ?? {})];
  return names.filter((name) => !features.has(name));
}

/**
 * A session of one rulebook's as another can take it: each order without the instructions that the other lacks, and a
 * limit order in place of each peg that it lacks.
 */
export function withoutUnknown({ start, events }: Session, owner: Rulebook, other: Rulebook): Session {
  const exchange = new Exchange(owner, start);
  const plain = events.map((event) => {
    const unknown = unknownTo(other, event);
    const stated = event.type === "order" && unknown.length > 0 ? plainer(event, unknown, exchange) : event;
    exchange.apply(event);
    return stated;
  });
  return { start, events: plain };
}

function plainer(order: OrderEvent, unknown: readonly string[], { markets, venue }: Exchange): OrderEvent {
  const instructions = omit(order.instructions ?? {}, ...unknown);
  const bare = Object.keys(instructions).length > 0 ? { ...order, instructions } : omit(order, "instructions");
  if (!unknown.includes(order.kind ?? "")) return bare;
  const { rules, vocabulary } = venue.rulebook;
  const market = markets.get(order.symbol) as Market;
  const peg = rules.admit(order.id, order, market);
  // A peg that has no price is left as it is, for both sides to refuse.
  if (rules.peggedPrice(peg, market) === undefined) return bare;
  const price = market.downToTick(peg.side, rules.ownPrice(peg, market));
  const limit = omit(bare, "kind", ...vocabulary.termsWhere(({ onlyOn }) => onlyOn?.includes("limit") === false));
  return { ...limit, price, ...(peg.hidden && { hidden: true }) };
}
