import { featuresOf } from "../market/terms.js";
import type { EntryCheck } from "../rules.js";

/** book.valid */
export const isValid: EntryCheck = (order, market, replaced) => {
  const { terms, pegged } = order;
  const { kind, price, qty } = terms;
  const { orders, rulebook } = market.venue;
  if (!replaced && orders.has(order.id)) return false;
  if (qty < 1 || qty > market.parameters.maxQty) return false;
  if (price === undefined ? kind === "limit" : price <= 0 || kind === "market") return false;
  if (terms.stopPrice !== undefined && (terms.stopPrice <= 0 || pegged)) return false;
  if (terms.hidden === false && order.hidden) return false;
  if (terms.iso && kind !== "limit") return false;
  if (terms.routable && (pegged || terms.iso || terms.retailProgram)) return false;
  if (terms.midpoint !== undefined && kind !== "midpoint-peg") return false;
  if (terms.qdp && kind !== "mdo") return false;
  if (terms.offset && kind !== "primary-peg" && kind !== "market-peg" && kind !== "mdo") return false;
  return featuresOf(terms).every((feature) => rulebook.features.has(feature));
};

/** book.post-only and edge.post-only: a day limit order that neither reaches further nor routes. */
export const mayBePostOnly: EntryCheck = ({ terms }) =>
  !terms.postOnly || (terms.kind === "limit" && terms.tif === "day" && !terms.discretion && !terms.routable);

/** book.reserve */
export const mayHaveReserve: EntryCheck = ({ terms: { maxFloor, kind }, hidden }, { roundLot }) =>
  maxFloor === undefined || (maxFloor > 0 && maxFloor % roundLot === 0 && kind === "limit" && !hidden);
