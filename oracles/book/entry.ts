import type { TermDefinition } from "../market/definitions.js";
import { isImmediate, type Terms } from "../market/events.js";
import type { Price } from "../market/price.js";
import type { EntryCheck } from "../rules.js";

/** book.valid */
export const isValid: EntryCheck = (order, market, replaced) => {
  const { terms } = order;
  const { kind, price, qty } = terms;
  const { orders, rulebook, settings } = market.venue;
  const isTaken = settings.idReuse === "never" ? orders.has(order.id) : orders.get(order.id) !== undefined;
  if (!replaced && isTaken) return false;
  if (qty < 1 || qty > market.parameters.maxQty) return false;
  if (price === undefined ? kind === "limit" : price <= 0 || kind === "market") return false;

  if (terms.hidden === false && order.hidden) return false;
  const suits = ({ type, onlyOn, notWith }: TermDefinition, value: unknown) =>
    (type !== "price" || (value as Price) > 0) &&
    onlyOn?.includes(kind) !== false &&
    !notWith?.some((other) => terms[other as keyof Terms]);
  const { vocabulary, features } = rulebook;
  return vocabulary.everyAsked(terms, suits) && vocabulary.featuresOf(terms).every((feature) => features.has(feature));
};

/** book.post-only and edge.post-only: a day limit order that neither reaches further nor routes. */
export const mayBePostOnly: EntryCheck = ({ terms }) =>
  !terms.postOnly || (terms.kind === "limit" && !isImmediate(terms.tif) && !terms.discretion && !terms.routable);

/** book.reserve */
export const mayHaveReserve: EntryCheck = ({ terms: { maxFloor, kind }, hidden }, { roundLot }) =>
  maxFloor === undefined || (maxFloor > 0 && maxFloor % roundLot === 0 && kind === "limit" && !hidden);
