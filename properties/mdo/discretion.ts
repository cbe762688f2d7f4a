import { CENT, DOLLAR } from "../../oracles/market/price.js";
import { isClear, midpointOf } from "../evidence/nbbo.js";
import type { ObservedOrder } from "../evidence/order.js";
import { peggedPrice, rankedPrice } from "../evidence/pegs.js";
import { traded, untraded } from "../evidence/phrases.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { isExact, rankOf, show, showCap, showRange, within } from "../evidence/ranks.js";
import { mayBeHalfTick } from "../evidence/reports.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { Miss, ObservedTrade, Step } from "../evidence/step.js";
import { withoutOwnLots } from "../lot/properties.js";
import { discretionUsed, discretionWithheld, periodToBlame } from "../qdp/rulings.js";
import { isMdo, mayPropUpQuote } from "./pegging.js";

/** EDGA 11.8(e): up to and including the midpoint, and within its limit. */
function staysInRange(order: ObservedOrder, fill: ObservedTrade, step: Step): Ruling {
  // A timer's trade comes before the replace that changed the order.
  if (!isMdo(order) || (step.timed && order.replacedAt === step.index)) return undefined;
  const { id, side, limit, market } = order;
  const paid = rankOf(side, fill.price);
  const broken = (most: number, why: string, blame: readonly (string | false | undefined)[]) => ({
    expected: `${id} trades at ${showCap(most)}, ${why}`,
    deed: `traded an MDO to ${side} at ${show(fill.price)}, beyond ${why} of ${show(most)}`,
    actual: traded(fill),
    order,
    blame,
  });
  if (paid > limit) return { ...broken(limit, "its limit", ["mdo.limit"]), invariant: true };
  const nbbo = market.during;
  if (!isClear(nbbo)) return undefined;
  const midpoint = midpointOf(nbbo, side);
  const ranked = Math.max(rankedPrice(order, nbbo).high, isExact(order.ranked) ? order.ranked.high : -Infinity);
  if (paid > Math.max(midpoint.high, peggedPrice(order, nbbo).high, ranked)) {
    const oversight = withoutOwnLots(market, nbbo);
    const overlooked = oversight && paid <= midpointOf(oversight.nbbo, side).high ? oversight.clauses : [];
    const propped = mayPropUpQuote({ order, nbbo }) && !order.row && "mdo.not-nbbo";
    return broken(midpoint.high, "the midpoint", [overlooked[0], "mdo.discretion", ...overlooked, propped]);
  }
  const period = discretionUsed(order, fill, paid, ranked, step.event.time);
  if (paid <= ranked || (period && "blame" in period)) return period;
  return { held: ["mdo.discretion", paid === limit && "mdo.limit", ...(period?.held ?? [])] };
}

function tradesInRange(fill: ObservedTrade, step: Step): Ruling {
  if (fill.maker.kind !== "mdo" && fill.taker.kind !== "mdo") return undefined;
  const maker = staysInRange(fill.maker, fill, step);
  const taker = staysInRange(fill.taker, fill, step);
  return taker && "blame" in taker && !(maker && "blame" in maker) ? taker : (maker ?? taker);
}

/** A resting MDO trades with an arriving order that its ranked price or its discretion reaches. */
function reachesMidpoint(miss: Miss, step: Step): Ruling {
  const { order, arrival, needed } = miss;
  const { nbbo } = arrival;
  if (!isMdo(order) || !isClear(nbbo) || order.told) return undefined;
  const { time } = step.event;
  const { qdp } = order.bookSide;
  const ranked = rankedPrice(order, nbbo);
  const midpoint = midpointOf(nbbo, order.side);
  const blocked = !!order.terms.qdp && qdp.possiblyOn(time);
  if (needed > Math.min(order.limit, midpoint.low)) {
    if (blocked) return undefined;
    const pastMidpoint = needed > Math.max(midpoint.high, ranked.high) && needed <= order.limit;
    return {
      held: [
        needed <= midpoint.low && "mdo.limit",
        pastMidpoint && needed + nbbo[arrival.order.side].high < 0 && "mdo.discretion",
      ],
    };
  }
  const expected = (price: string) => `${order.id} trades with ${arrival.order.id} at ${price}`;
  if (needed <= ranked.low) {
    if (ranked.high + arrival.shownBeside >= 0) return undefined;
    const blame = [blocked && "qdp.ranked-only", !order.row && "mdo.peg"];
    return {
      expected: expected(`its ranked price, ${showRange(ranked)}`),
      actual: untraded(miss),
      deed: "did not trade an MDO with an order that its ranked price reached",
      order,
      blame,
    };
  }
  if (blocked) return needed > ranked.high ? discretionWithheld(order, time) : undefined;
  // An engine may decline where the arrival's limit points to a trade through the away quote.
  if (needed > -arrival.order.limit) return undefined;
  const oversight = withoutOwnLots(order.market, nbbo);
  const overlooked = oversight && needed > midpointOf(oversight.nbbo, order.side).low ? oversight.clauses : [];
  const edge = needed === order.limit ? "mdo.limit" : needed === midpoint.low && "mdo.discretion";
  const period = periodToBlame(order, time);
  return {
    expected: `${expected(show(needed))}, within the midpoint of ${showRange(midpoint)}${period?.why ?? ""}`,
    deed:
      period?.deed ?? `did not use an MDO's discretion at ${show(needed)}, which is within the midpoint and its limit`,
    actual: untraded(miss),
    order,
    blame: period ? [period.clause, edge] : [overlooked[0], edge, "mdo.discretion", ...overlooked],
  };
}

const subPenny = property({
  clause: "mdo.sub-penny",
  title: "An MDO trades at a sub-penny price only at the midpoint or half a cent inside a lock",
  deed: "traded an MDO at a fraction of a cent, away from the midpoint",
  on: "trade",
  judge(fill) {
    const { maker, taker, price } = fill;
    const order = isMdo(maker) ? maker : isMdo(taker) ? taker : undefined;
    if (!order || price < DOLLAR || price % CENT === 0) return undefined;
    const nbbo = order.market.during;
    if (!isClear(nbbo) || nbbo.buy.low < DOLLAR) return undefined;
    const midpoint = midpointOf(nbbo, "buy");
    if (within(price, midpoint)) return heldIf(isExact(midpoint));
    if (mayBeHalfTick(maker, price)) return undefined;
    const expected = `${order.id} trades in whole cents, or at the midpoint of ${showRange(midpoint)}`;
    return { expected, actual: traded(fill), order };
  },
});

const QDP_TITLES = {
  "qdp.duration": "QDP blocks discretion for 2 ms",
  "qdp.ranked-only": "In a QDP period an MDO trades only at its ranked price",
  "qdp.trigger": "Depleting the best displayed bid starts a QDP period",
  "qdp.cancel": "Cancelling the best displayed bid restarts a QDP period",
};

export const DISCRETION: readonly Property[] = [
  subPenny,
  ...sharing("trade", tradesInRange, {
    ...QDP_TITLES,
    "mdo.limit": "An MDO never trades past its limit",
    "mdo.discretion": "An MDO's discretion stops at the midpoint",
    "mdo.not-nbbo": "An MDO never holds up the midpoint",
    "lot.size": "An MDO's trades go by the listing market's round lot",
    "lot.protected": "A displayed round lot narrows an MDO's discretion",
  }),
  ...sharing("miss", reachesMidpoint, {
    "qdp.duration": "Discretion returns after 2 ms",
    "qdp.ranked-only": "A QDP period takes away only discretion, and only from MDOs with QDP",
    "qdp.trigger": "No other execution starts a QDP period",
    "qdp.cancel": "No other cancellation restarts a QDP period",
    "mdo.peg": "An MDO trades at its pegged price",
    "mdo.limit": "An MDO's discretion reaches its limit",
    "mdo.discretion": "An MDO's discretion reaches the midpoint",
    "lot.size": "A round lot left showing starts no QDP period",
    "lot.protected": "A displayed round lot widens an MDO's discretion",
  }),
];
