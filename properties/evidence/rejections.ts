import type { Terms } from "../../oracles/market/events.js";
import { CENT } from "../../oracles/market/price.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import type { Arrival, Step } from "./step.js";

/** Past this many events a rejected id may be one that the observer has forgotten. */
const SHORT_SESSION = 4096;

const NEARBY = 10 * CENT;

/** A term with a rule of its own for entry may be why an order was rejected, unless it is the very trait in question. */
const CHANCY = VOCABULARY.termsWhere(({ entryClause }) => entryClause !== undefined);

const isBare = (terms: Terms, trait: (terms: Terms) => boolean): boolean =>
  !(terms.postOnly || terms.iso || terms.routable || terms.retailProgram || terms.midpoint) &&
  CHANCY.every((name) => terms[name] === undefined || !trait({ ...terms, [name]: undefined })) &&
  VOCABULARY.timesInForce.get(terms.tif ?? "day")?.entryClause === undefined &&
  terms.instructions === undefined &&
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
  if (!trait(terms) || !isBare(terms, trait) || limit > bound) return false;
  const { orders } = market.precedents;
  return !orders.some(trait) && orders.some((other) => isLike(terms, other));
}
