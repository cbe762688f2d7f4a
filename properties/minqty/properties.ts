import { SEARCH_LIMIT } from "../evidence/ladder.js";
import {
  bestOtherReach,
  isOffered,
  isProbe,
  isWilling,
  neededFor,
  plainOffer,
  plainShares,
  spareOf,
} from "../evidence/misses.js";
import { isSurelyAhead, type ObservedOrder } from "../evidence/order.js";
import { standsAt } from "../evidence/pegs.js";
import { seenAt, sharesPhrase, shouldTake, traded } from "../evidence/phrases.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { isExact, rankOf, show, showRange, within } from "../evidence/ranks.js";
import { rejectedFor } from "../evidence/rejections.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { Arrival, Step } from "../evidence/step.js";

// EDGX 11.6(h), as an order arrives. See resting.ts for one that has posted.

/** The engine declares that any order may have a minimum, and that it binds only on arrival. */
const dropsAtRest = ({ market }: ObservedOrder): boolean => market.settings.minQtyRests === "drop";

/** For a property of the text from which such an engine departs. */
export const unlessDropped = (demand: Property): Property => ({
  ...demand,
  judge: (subject, step) => (step.settings.minQtyRests === "drop" ? undefined : demand.judge(subject, step)),
});

const isEligible = (order: ObservedOrder): boolean =>
  order.hidden === true || order.terms.tif === "ioc" || dropsAtRest(order);

/** The minimum that binds an order with this many shares left, or 0 if none surely does. */
export const minimumOf = (order: ObservedOrder, left: number): number =>
  order.terms.minQty === undefined || order.doubtful || !isEligible(order) ? 0 : Math.min(order.terms.minQty, left);

export const isMisused = (order: ObservedOrder): boolean =>
  order.terms.minQty !== undefined && order.kind === "limit" && order.rests && !order.hidden && !order.doubtful;

const eligible = property({
  clause: "minqty.eligible",
  title: "Only a hidden or IOC order has a minimum",
  on: "arrival",
  judge(arrival, step) {
    const { order, refused } = arrival;
    const { terms, market } = order;
    if (terms.minQty === undefined || arrival.reused || !market.trading) return undefined;
    if (isMisused(order)) {
      // An engine may ignore the minimum, but it may not keep to it.
      const offer = isWilling(arrival) && spareOf(arrival, step) > 0 && plainOffer(arrival);
      if (!offer) return heldIf(refused || (arrival.taken > 0 && arrival.taken < terms.minQty));
      return {
        expected: `${order.id} is displayed, so it is refused or ${shouldTake(order, offer)}`,
        actual: "it keeps to its minimum",
        deed: "held a displayed day order to a minimum quantity, which only a hidden or IOC order may have",
        order,
      };
    }
    if (minimumOf(order, arrival.size) === 0 || order.kind !== "limit") return undefined;
    if (arrival.accepted) return heldIf(!refused);
    const alike = (other: typeof terms) =>
      other.minQty !== undefined &&
      !other.hidden === !terms.hidden &&
      (other.qty % market.lot === 0) === (terms.qty % market.lot === 0);
    if (!market.onTick(order.limit) || terms.discretion || terms.tif === "fok" || !rejectedFor(alike, arrival, step))
      return undefined;
    const expected = `${order.id} may have a minimum, as it is ${terms.hidden ? "hidden" : "IOC"}`;
    return {
      expected,
      actual: "it is rejected, and a like order without one was not",
      deed: `rejected a minimum quantity on ${terms.hidden ? "a hidden" : "an IOC"} order, which may have one`,
      order,
    };
  },
});

function aggregates(arrival: Arrival, step: Step): Ruling {
  const { order, size } = arrival;
  const minimum = minimumOf(order, size);
  if (minimum === 0 || order.terms.minQtyMode === "each" || !arrival.accepted) return undefined;
  const filled = order.tradedIn(step.index);
  const changed = arrival.replacing && order.former && "replace.min-qty";
  const blame = [minimum < (order.terms.minQty ?? 0) ? "minqty.remainder" : "minqty.aggregate", changed];
  if (filled >= minimum) return { held: blame };
  // One that posts with its minimum unmet is then free to trade.
  if (order.rests && dropsAtRest(order)) return undefined;
  if (filled > 0)
    return {
      expected: `${order.id} trades ${minimum} shares or more, or none`,
      actual: `it trades ${filled}`,
      deed: `filled only ${sharesPhrase(filled)} of an arriving order whose minimum is ${minimum}`,
      order,
      blame,
    };
  if (!isWilling(arrival) || !order.market.calm || order.terms.tif === "fok") return undefined;
  const shares = plainShares(arrival, minimum);
  if (shares < minimum) return shares > 0 ? { held: blame } : undefined;
  // Once posted it needs a single incoming order, and an engine may hold a replaced order to that.
  if (arrival.replacing) return undefined;
  return {
    expected: `${order.id} trades, as orders within its limit total its minimum of ${minimum}`,
    actual: "it does not",
    deed: `did not fill an arriving order, though the shares within its limit met its minimum of ${minimum}`,
    order,
    blame,
  };
}

const takesEach = (order: ObservedOrder): boolean => order.terms.minQtyMode === "each" && minimumOf(order, 1) > 0;

const eachIsLargeEnough = property({
  clause: "minqty.each",
  title: "In each mode an order takes none smaller than its minimum, and stops at the first that is",
  deed: "let an order whose minimum applies to each trade take, or go past, a resting order that is too small",
  on: "trade",
  judge(fill, { index }) {
    const { maker, taker } = fill;
    if (!fill.onArrival || !takesEach(taker) || maker.doubtful) return undefined;
    if (taker.rests && dropsAtRest(taker)) return undefined;
    const minimum = minimumOf(taker, taker.open);
    const size = (order: ObservedOrder) => order.mostOpen + order.tradedIn(index);
    const best = maker.bookSide.bestPlain();
    const passed =
      best && best !== maker && best.limit + taker.bookSide.bestShown() < 0 && standsBefore(best, maker, fill.price);
    const small = size(maker) < minimum ? maker : passed && size(best) < minimum ? best : undefined;
    if (!small) return heldIf(minimum > 1);
    return {
      expected: `${taker.id} stops at ${small.id}, whose ${size(small)} shares are under its minimum of ${minimum}`,
      actual: traded(fill),
      order: taker,
    };
  },
});

function standsBefore(best: ObservedOrder, maker: ObservedOrder, price: number): boolean {
  if (!maker.plain) return best.limit > Math.max(rankOf(maker.side, price), standsAt(maker).high);
  return best.limit > maker.limit || (best.level === maker.level && isSurelyAhead(best, maker));
}

/** Whether some engine's queue has a smaller order, or part of one, ahead of this one at its price. */
function mayQueueBehindLess(order: ObservedOrder, minimum: number): boolean {
  let searched = 0;
  for (const ladder of [order.bookSide.displayed, order.bookSide.hidden]) {
    for (let other = ladder.at(order.limit)?.first; other; other = other.behind) {
      if (++searched > SEARCH_LIMIT) return true;
      const less = other.open < minimum || other.terms.maxFloor !== undefined;
      if (less && other !== order && !isSurelyAhead(order, other)) return true;
    }
  }
  return false;
}

const eachTakesWhatItCan = property({
  clause: "minqty.each",
  title: "In each mode an order takes the next in line that meets its minimum",
  deed: "did not let an order whose minimum applies to each trade take the next in line, which was large enough",
  on: "arrival",
  judge(arrival, step) {
    const { order } = arrival;
    if (!takesEach(order) || arrival.replacing || order.terms.tif === "fok" || !order.market.calm) return undefined;
    const spare = spareOf(arrival, step);
    const offer = spare > 0 && isWilling(arrival) && plainOffer(arrival);
    if (!offer) return undefined;
    const minimum = minimumOf(order, spare);
    if (offer.open < minimum) return "held";
    // Reserves, and orders that are not plain, leave doubt about what is next in line.
    const mayBeBlocked = bestOtherReach(offer.bookSide) >= offer.limit || offer.terms.maxFloor !== undefined;
    if (mayBeBlocked || mayQueueBehindLess(offer, minimum) || step.trades.some(({ taker }) => taker !== order.id))
      return undefined;
    const expected = `${shouldTake(order, offer)}, whose ${offer.open} shares meet its minimum of ${minimum}`;
    return { expected, actual: `${order.id} leaves ${sharesPhrase(spare)} untraded`, order };
  },
});

const lockingPrice = property({
  clause: "minqty.locking-price",
  title: "An order whose minimum is not met is ranked at the price that it would cross",
  on: "sighting",
  judge(sighting) {
    const { order, rank } = sighting;
    if (!order.crossed || !sighting.first) return undefined;
    const { order: crossed, lock } = order.crossed;
    if (within(rank, lock)) return heldIf(isExact(lock));
    // Whether the cap outlasts the crossed order is a reading, and the away quote may have moved it since.
    if (!crossed.plain || crossed.limit !== -lock.high || (rank < lock.low && order.seen !== order.entry))
      return undefined;
    const expected = `${order.id} is ranked at ${showRange(lock)}, as ${crossed.id} rests at ${show(crossed.limit)}`;
    return {
      expected,
      actual: seenAt(sighting),
      deed: `ranked an order whose minimum was not met at ${show(rank)} instead of the locking price, ${showRange(lock)}`,
      order,
    };
  },
});

/** An order with a minimum that the arrival was too small for, and that stands at least this well. */
function unmetAt(arrival: Arrival, spare: number, rank: number): ObservedOrder | undefined {
  for (const order of arrival.order.bookSide.far.others) {
    const stands = standsAt(order);
    if (minimumOf(order, order.open) > spare && !order.absent && stands.low >= rank && isOffered(arrival, stands.low))
      return order;
  }
  return undefined;
}

const neverBlocks = property({
  clause: "minqty.cede",
  title: "An order whose minimum is not met holds up none behind it",
  deed: "did not trade with an order that stood behind one whose minimum was not met",
  on: "arrival",
  judge(arrival, step) {
    if (arrival.order.bookSide.far.allPlain || !arrival.order.market.calm || !isProbe(arrival, step)) return undefined;
    const offer = plainOffer(arrival);
    const unmet =
      offer?.hidden !== undefined &&
      unmetAt(arrival, spareOf(arrival, step), Math.max(offer.limit, neededFor(arrival.order)));
    if (!offer || !unmet) return undefined;
    const ahead = standsAt(unmet).low > offer.limit || (offer.hidden && unmet.arrivedAt < offer.arrivedAt);
    if (!ahead) return undefined;
    const expected = `${shouldTake(arrival.order, offer)}, as it is too small for ${unmet.id}`;
    return {
      expected,
      actual: `${arrival.order.id} leaves ${sharesPhrase(spareOf(arrival, step))} untraded`,
      order: unmet,
    };
  },
});

const cedes = property({
  clause: "minqty.cede",
  title: "An order whose minimum is not met lets a later one trade first",
  on: "trade",
  judge({ maker, taker, onArrival }) {
    if (!onArrival || !maker.pinned) return undefined;
    for (const order of maker.bookSide.others) {
      if (order === maker || minimumOf(order, order.open) <= taker.open) continue;
      const { low } = standsAt(order);
      if (low > maker.limit || (low === maker.limit && maker.hidden && order.arrivedAt < maker.arrivedAt))
        return "held";
    }
    return undefined;
  },
});

const neverRouted = property({
  clause: "minqty.no-route",
  title: "An order with a minimum is never routed",
  deed: "routed an order that has a minimum quantity",
  on: "arrival",
  judge(arrival, step) {
    const { order, routed } = arrival;
    if (minimumOf(order, 1) === 0) return undefined;
    if (routed > 0)
      return { expected: `${order.id} is not routed`, actual: `it has ${sharesPhrase(routed)} routed`, order };
    const wouldRoute = order.terms.routable && order.terms.tif !== "fok" && order.limit + order.bookSide.far.away >= 0;
    return heldIf(
      wouldRoute &&
        arrival.accepted &&
        spareOf(arrival, step) > 0 &&
        order.terms.stopPrice === undefined &&
        Number.isFinite(order.bookSide.far.away),
    );
  },
});

export const MINIMUM_QUANTITY: readonly Property[] = [
  unlessDropped(eligible),
  ...sharing("arrival", aggregates, {
    "minqty.aggregate": "On arrival an order trades if, and only if, what it can take totals its minimum",
    "minqty.remainder": "A replaced order's minimum is no more than the shares that it has left",
    "replace.min-qty": "A replaced order arrives with its new minimum",
  }),
  eachIsLargeEnough,
  eachTakesWhatItCan,
  ...[lockingPrice, neverBlocks, cedes].map(unlessDropped),
  neverRouted,
];
