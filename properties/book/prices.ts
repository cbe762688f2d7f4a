import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { ObservedMarket } from "../evidence/market.js";
import type { ObservedOrder } from "../evidence/order.js";
import { traded } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import { rankOf, show, showCap } from "../evidence/ranks.js";
import { mayBeHalfTick } from "../evidence/reports.js";
import type { ObservedTrade, Step } from "../evidence/step.js";

function pastLimit(order: ObservedOrder, fill: ObservedTrade, step: Step): Verdict {
  const most = order.limit + Math.max(0, order.terms.discretion ?? 0);
  if (rankOf(order.side, fill.price) <= most || order.kind === "mdo" || order.asked) return undefined;
  // A timer's trade comes before the replace that tightened the limit.
  if (step.timed && order.replacedAt === step.index) return undefined;
  return {
    expected: `${order.id} trades at ${showCap(most)}`,
    actual: traded(fill),
    deed: `filled a ${order.side} order at ${show(fill.price)}, beyond the ${show(most)} that its limit allows`,
    order,
  };
}

const limitPrice = property({
  clause: "book.limit-price",
  title: "No order trades at a price worse than its limit",
  invariant: true,
  on: "trade",
  judge: (fill, step) =>
    pastLimit(fill.taker, fill, step) ??
    pastLimit(fill.maker, fill, step) ??
    heldIf(fill.price === fill.taker.terms.price || fill.price === fill.maker.terms.price),
});

const makerPrice = property({
  clause: "book.maker-price",
  title: "A trade is at the resting order's price",
  on: "trade",
  judge(fill, step) {
    const { maker, taker, price } = fill;
    if (maker.doubtful || taker.doubtful || (step.timed && maker.replacedAt === step.index)) return undefined;
    if (maker.arrivedAt === step.index && maker.kind === "limit" && taker.plain && !taker.terms.postOnly) {
      return {
        expected: `${maker.id} arrives, so it is the taker`,
        actual: traded(fill),
        deed: "reported an arriving order as the maker of a trade",
        order: maker,
      };
    }
    if (!maker.pinned || maker.terms.discretion) return undefined;
    if (rankOf(maker.side, price) === maker.limit) return heldIf(price !== taker.terms.price);
    if (mayBeHalfTick(maker, price)) return undefined;
    return {
      expected: `a trade at ${show(maker.limit)}, where ${maker.id} rests`,
      actual: traded(fill),
      deed: `traded at ${show(price)} instead of the resting order's price, ${show(maker.limit)}`,
      order: maker,
    };
  },
});

/** An order that may pass up a trade for its size may be left in a lock or cross. */
function lockAmong(orders: readonly ObservedOrder[], market: ObservedMarket): Verdict {
  const [bid, offer] = [market.buy, market.sell].map((side) =>
    orders
      .filter((order) => order.bookSide === side && order.showsAtMost > 0 && !hasSizeCondition(order.terms))
      .reduce<ObservedOrder | undefined>(
        (best, order) => (best && best.shown.low >= order.shown.low ? best : order),
        undefined,
      ),
  );
  if (!bid || !offer || bid.shown.low + offer.shown.low < 0) return undefined;
  const actual = `${bid.id} shows a bid of ${show(bid.shown.low)} against an offer of ${show(offer.shown.low)}`;
  return { expected: "every displayed bid is below every displayed offer", actual, order: bid };
}

const uncrossed = property({
  clause: "book.uncrossed",
  title: "The book never shows a lock or cross",
  deed: "displayed a bid at or above its own displayed offer",
  on: "book",
  judge(orders, { event }) {
    let twoSided = false;
    let side: ObservedOrder["bookSide"] | undefined;
    for (const order of orders) {
      // The first row of each run is the side's best, and a hidden one says nothing.
      if (order.bookSide === side || order.showsAtMost === 0) continue;
      side = order.bookSide;
      const far = side.far.bestShown();
      if (!Number.isFinite(far)) continue;
      twoSided = true;
      const complaint = order.side === "buy" && order.shown.low + far >= 0 && lockAmong(orders, order.market);
      if (complaint) return complaint;
    }
    return heldIf(twoSided && event.type === "order");
  },
});

export const PRICES: readonly Property[] = [limitPrice, makerPrice, uncrossed];
