import type { Terms } from "../../oracles/market/events.js";
import { CENT } from "../../oracles/market/price.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import type { Arrival, Step } from "./step.js";

/** Past this many events a rejected id may be one that the observer has forgotten. */
const SHORT_SESSION = 4096;

const NEARBY = 10 * CENT;

/** A time may be past or too far off, and an engine may allow a condition on the whole size only on some orders. */
const CHANCY = VOCABULARY.termsWhere(
  ({ type, sizeCondition }) => type === "time" || (type === "flag" && sizeCondition),
);

const isBare = (terms: Terms): boolean =>
  !(terms.postOnly || terms.iso || terms.routable || terms.retailProgram || terms.midpoint) &&
  CHANCY.every((name) => terms[name] === undefined) &&
  terms.slide !== "multiple" &&
  terms.stopPrice === undefined &&
  terms.maxFloor === undefined;

function isLike(terms: Terms, other: Terms): boolean {
  if (terms.side !== other.side || terms.qty !== other.qty || terms.firm !== other.firm) return false;
  return terms.price === undefined || (other.price !== undefined && Math.abs(terms.price - other.price) <= NEARBY);
}

/**
 * Whether an order was rejected for a trait. An engine may reject for reasons of its own, so this takes a like order
 * that it accepted, and none with the trait. The caller vouches for the order's kind, prices and minimum.
 */
export function rejectedFor(trait: (terms: Terms) => boolean, arrival: Arrival, step: Step): boolean {
  const { terms, market, doubtful, limit, bound } = arrival.order;
  if (arrival.accepted || arrival.reused || doubtful || !market.calm || step.index > SHORT_SESSION) return false;
  if (!trait(terms) || !isBare(terms) || limit > bound) return false;
  const { orders } = market.precedents;
  return !orders.some(trait) && orders.some((other) => isLike(terms, other));
}
