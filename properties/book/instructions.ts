import { isOwnName } from "../../oracles/market/own-names.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { isProbe, isWilling, plainOffer, plainShares, spareOf } from "../evidence/misses.js";
import type { ObservedOrder } from "../evidence/order.js";
import { sharesPhrase, shouldTake, traded } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import type { Arrival } from "../evidence/step.js";
import { flawIn, hasOwnTerms } from "../evidence/terms.js";

const marketable = property({
  clause: "book.marketable",
  title: "Orders that may trade with each other do",
  deed: "left an arriving order untraded against a resting order that it could take",
  on: "arrival",
  judge(arrival, step) {
    const { order } = arrival;
    const offer = isProbe(arrival, step) && plainOffer(arrival);
    if (!offer) return heldIf(arrival.taken > 0);
    const actual = `${order.id} leaves ${sharesPhrase(spareOf(arrival, step))} untraded`;
    return { expected: shouldTake(order, offer), actual, order, secondary: true };
  },
});

/** A user's own instruction or kind puts an order in doubt, but it still has its time in force. */
function isExcused({ doubtful, asked, terms, market }: ObservedOrder): boolean {
  if (!doubtful) return false;
  if (asked || !hasOwnTerms(terms) || flawIn(terms, market.lot) !== undefined) return true;
  return market.model.isUnusual({
    ...terms,
    instructions: undefined,
    kind: isOwnName(terms.kind) ? "limit" : terms.kind,
  });
}

function neverRests({ order, accepted, reused, cancelled }: Arrival): Verdict {
  if (!accepted || reused || order.terms.stopPrice !== undefined || isExcused(order)) return undefined;
  if (order.open === 0) return heldIf(cancelled > 0);
  return { expected: `the rest of ${order.id}, ${sharesPhrase(order.open)}, is cancelled`, actual: "it is not", order };
}

const ioc = property({
  clause: "book.ioc",
  title: "An IOC remainder is cancelled",
  deed: "did not cancel the unfilled shares of an IOC order",
  invariant: true,
  on: "arrival",
  judge: (arrival) => (arrival.order.terms.tif === "ioc" ? neverRests(arrival) : undefined),
});

const market = property({
  clause: "book.market",
  title: "A market order's remainder is cancelled",
  deed: "did not cancel the unfilled shares of a market order",
  on: "arrival",
  judge(arrival) {
    const { kind, isPostableMarketOrder } = arrival.order;
    return kind === "market" && !isPostableMarketOrder ? neverRests(arrival) : undefined;
  },
});

const fok = property({
  clause: "book.fok",
  title: "FOK fills wholly at once or does nothing",
  deed: "neither filled nor cancelled a FOK order",
  invariant: true,
  on: "arrival",
  judge(arrival) {
    const { order, size, taken } = arrival;
    if (order.terms.tif !== "fok" || isExcused(order)) return undefined;
    if (taken >= size) return heldIf(taken > 0);
    if (taken > 0)
      return {
        expected: `${order.id} fills all ${size} shares or none`,
        actual: `it fills ${taken}`,
        deed: `filled only ${taken} of the ${size} shares of a FOK order`,
        order,
      };
    if (!order.doubtful && isWilling(arrival) && !hasSizeCondition(order.terms) && plainShares(arrival, size) >= size) {
      return {
        expected: `${order.id} fills, as it finds ${sharesPhrase(size)} within its limit`,
        actual: "it does not",
        deed: "did not fill a FOK order, though enough shares rested within its limit",
        order,
        invariant: false,
      };
    }
    return neverRests(arrival);
  },
});

const postOnlyNeverTakes = property({
  clause: "book.post-only",
  title: "A Post Only order never takes",
  deed: "let a Post Only order take liquidity",
  invariant: true,
  on: "trade",
  judge(fill, { clauses }) {
    const { taker } = fill;
    if (!taker.terms.postOnly || taker.asked || clauses.has("edge.post-only")) return undefined;
    return { expected: `${taker.id} is cancelled rather than take`, actual: traded(fill), order: taker };
  },
});

const postOnlyIsCancelled = property({
  clause: "book.post-only",
  title: "A Post Only order that would take is cancelled",
  deed: "rested a Post Only order that would take, instead of cancelling it",
  on: "arrival",
  judge(arrival, { clauses }) {
    const { order } = arrival;
    if (!order.terms.postOnly || order.doubtful || arrival.reused || clauses.has("edge.post-only")) return undefined;
    const offer = order.terms.stopPrice === undefined && plainOffer(arrival);
    if (!offer || !order.market.trading || hasSizeCondition(order.terms)) return undefined;
    if (arrival.refused || order.open === 0) return "held";
    // An engine may rank a hidden one at the price that it would cross.
    if (order.hidden && order.limit + offer.limit > 0) return undefined;
    return { expected: `${order.id} is cancelled, as it would take ${offer.id}`, actual: "it rests", order };
  },
});

function showsItsFloor(order: ObservedOrder, floor: number): Verdict {
  const { id, open, showsAtMost: shows } = order;
  const full = Math.min(open, floor);
  const untouched = order.filled === 0 && order.replacedAt === 0;
  const least = untouched ? full : Math.min(full, order.market.lot);
  // A new Max Floor waits for the next refill.
  if (shows >= least && (shows <= full || order.former)) return undefined;
  const expected = `${id} shows ${least === full ? full : `${least} to ${full}`} of its ${open} shares`;
  return {
    expected,
    actual: `it shows ${shows}`,
    deed: `displayed ${shows} of a reserve order's ${open} shares, with a Max Floor of ${floor}`,
    order,
    invariant: untouched && shows > full && shows === open,
  };
}

const reserve = property({
  clause: "book.reserve",
  title: "A reserve order shows its Max Floor, and refills below a round lot",
  on: "book",
  judge(orders, { index }) {
    let decided = false;
    for (const order of orders) {
      const floor = order.terms.maxFloor;
      if (floor === undefined || order.doubtful) continue;
      const complaint = showsItsFloor(order, floor);
      if (complaint) return complaint;
      decided ||= order.open > floor && (order.arrivedAt === index || order.tradedIn(index) > 0);
    }
    return heldIf(decided);
  },
});

export const INSTRUCTIONS: readonly Property[] = [
  postOnlyNeverTakes,
  postOnlyIsCancelled,
  fok,
  ioc,
  market,
  reserve,
  marketable,
];
