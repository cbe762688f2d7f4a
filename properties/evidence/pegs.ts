import { opposite } from "../../oracles/market/events.js";
import { isClear, midpointOf, type Nbbo } from "./nbbo.js";
import type { ObservedOrder } from "./order.js";
import { bandsFor, referenceFor, saleFor } from "./percentages.js";
import {
  capped,
  EMPTY,
  exactly,
  hull,
  isExact,
  NONE,
  type Range,
  type Rank,
  rankOf,
  roundDown,
  tickAt,
  toTicks,
  UNKNOWN,
} from "./ranks.js";

/**
 * An order's offset in its own ranks. QDP's default is one tick, of the present quote or of an earlier one, and an
 * engine may drop it for an order that overrides the other default.
 */
function offsetOf(order: ObservedOrder, quote: Range): Range {
  const { offset, qdp, hidden } = order.terms;
  if (offset !== undefined || !qdp) return exactly(rankOf(order.side, offset ?? 0));
  const { low, high } = hull(order.seen[order.side], quote);
  if (low === NONE) return { low: -tickAt(Infinity), high: 0 };
  const cheapest = Math.max(low, Math.min(high, 0));
  const ticks = [tickAt(low - 1), tickAt(low), tickAt(high), tickAt(cheapest)];
  return { low: -Math.max(...ticks), high: hidden === undefined ? -Math.min(...ticks) : 0 };
}

/** The NBB plus the offset, before any limit. Past the midpoint, an engine may hold it there or not. */
export function peggedPrice(order: ObservedOrder, nbbo: Nbbo): Range {
  if (!isClear(nbbo)) return UNKNOWN;
  const quote = nbbo[order.side];
  const offset = offsetOf(order, quote);
  const { low, high } = toTicks({ low: quote.low + offset.low, high: quote.high + offset.high });
  const midpoint = midpointOf(nbbo, order.side).low;
  return { low: low > midpoint ? roundDown(midpoint, tickAt(midpoint)) : low, high };
}

/** Where a peg is ranked under this NBBO: by its own rule, or anywhere lower if that may pass its bound. */
export function rankedPrice(order: ObservedOrder, nbbo: Nbbo): Range {
  const own = ownPrice(order, nbbo);
  return own.high > order.bound ? { low: NONE, high: own.high } : own;
}

function ownPrice(order: ObservedOrder, nbbo: Nbbo): Range {
  if (order.doubtful || !isClear(nbbo) || order.market.model.followsOtherQuote(order)) return UNKNOWN;
  switch (order.kind) {
    case "mdo":
    case "primary-peg":
    case "supplemental-peg":
      return capped(peggedPrice(order, nbbo), order.limit);
    case "midpoint-peg":
      return order.terms.midpoint === "alternate" ? UNKNOWN : capped(midpointOf(nbbo, order.side), order.limit);
    case "market-peg": {
      const far = nbbo[opposite(order.side)];
      const offset = rankOf(order.side, order.terms.offset ?? 0);
      return offset > 0 ? UNKNOWN : capped(toTicks({ low: offset - far.high, high: offset - far.low }), order.limit);
    }
    default:
      return UNKNOWN;
  }
}

/** Where a resting order stands now: by the engine's word if that is fresh, else by its rule. */
export function standsAt(order: ObservedOrder): Range {
  if (isExact(order.ranked) || order.kind === "limit") return order.ranked;
  return capped(rankedPrice(order, order.market.during), order.ranked.high);
}

/** The most that a resting order may pay. */
export function highestReach(order: ObservedOrder): Rank {
  if (order.doubtful) return Infinity;
  if (order.absent) return NONE;
  const discretion = order.kind === "mdo" ? midpointOf(order.market.during, order.side).high : NONE;
  return Math.max(standsAt(order).high + (order.terms.discretion ?? 0), Math.min(order.limit, discretion));
}

/** EDGA 11.21(c)(6): the Designated Percentage from the NBB or the last sale as they are now, before rounding. */
export function marketMakerBand(order: ObservedOrder): Range {
  const { market, bookSide } = order;
  const known = market.nbbo[order.side];
  const far = market.nbbo[bookSide.far.side];
  if (known.high === Infinity || far.high === Infinity) return UNKNOWN;
  let reference = referenceFor(bookSide, isExact(known) ? known : bookSide.nationalBest(known, order));
  // "If no NBB or NBO" may mean that either one is missing.
  if (far.low === NONE) reference = hull(reference, saleFor(bookSide));
  if (reference.low > reference.high) return EMPTY;
  const bands = bandsFor(market, reference, market.hours.before);
  if (!bands) return UNKNOWN;
  const high = bands.narrow.designated.edge(reference.high);
  if (high > order.bound) return UNKNOWN;
  // One that has met the far quote may be held back from it, and later return to an old price.
  const most = Math.max(high, order.shown.high);
  if (most + market.tick(most) + order.seen[bookSide.far.side].high >= 0) return UNKNOWN;
  return { low: bands.wide.designated.edge(reference.low), high };
}
