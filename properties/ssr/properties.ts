import type { Price } from "../../oracles/market/price.js";
import type { ObservedMarket } from "../evidence/market.js";
import { isProbe, plainOffer, spareOf } from "../evidence/misses.js";
import type { ObservedOrder } from "../evidence/order.js";
import { sharesPhrase, shouldTake, traded } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import { NONE, show } from "../evidence/ranks.js";
import type { ObservedTrade, Step } from "../evidence/step.js";
import { isShort, stoodAt } from "./observing.js";

// Regulation SHO, Rule 201(b)(1). How a venue keeps a short sale above the NBB is its own choice.

/** The SEC's staff lift the test while the NBBO is crossed. A book is never crossed with itself, so that takes an away quote. */
function mayBeCrossed({ buy, sell, before, during }: ObservedMarket, { event }: Step): boolean {
  if (event.type === "quote" && before.buy.high + before.sell.high > 0) return true;
  return during.buy.high + sell.away > 0 || buy.away + during.sell.high > 0;
}

/** The lowest that the NBB has been during this event, if the test has surely been on throughout. */
function testedBid(market: ObservedMarket, step: Step): Price | undefined {
  const { testedSince, during } = market;
  // A timer acts before the event that begins the test.
  if (testedSince === undefined || (testedSince === step.index && step.timed)) return undefined;
  return during.buy.low === NONE || mayBeCrossed(market, step) ? undefined : during.buy.low;
}

/** A timer acts before the replace that marks an order short. */
const isSurelyShort = (order: ObservedOrder, { timed, index }: Step) =>
  isShort(order) && !order.asked && !(timed && order.replacedAt === index);

/** Why the shares of this trade cannot have been shown at its price while that was above the NBB, if they cannot. */
function whyNotExempt(seller: ObservedOrder, fill: ObservedTrade, step: Step): string | undefined {
  const { terms, showsAtMost, seen, replacedAt, arrivedAt } = seller;
  const { event, index, timed } = step;
  if (event.type === "order" && event.id === seller.id) return "it has just arrived";
  if (seller.doubtful) return undefined;
  if (seller.hidden) return "it is hidden";
  const shownAt = stoodAt(seller, step)?.row.displayPrice;
  if (shownAt !== undefined && shownAt !== fill.price) return "it was not displayed there";
  if (replacedAt === 0 && fill.price <= seen.buy.low) return "it has never been above the NBB there";
  const isOneDisplay = replacedAt === 0 && arrivedAt < index && !timed && showsAtMost > 0;
  const passesDisplay = isOneDisplay && seller.tradedIn(index) + fill.qty > (terms.maxFloor ?? Infinity);
  return passesDisplay ? "those shares were in reserve" : undefined;
}

const sellerIn = ({ maker, taker }: ObservedTrade) => (maker.side === "sell" ? maker : taker);

const tradesAboveBid = property({
  clause: "ssr.execute",
  title: "Under the price test a short sale trades only above the NBB",
  deed: "let a short sale trade at or below the NBB while the price test was on",
  invariant: true,
  on: "trade",
  judge(fill, step) {
    const order = sellerIn(fill);
    const bid = isSurelyShort(order, step) ? testedBid(order.market, step) : undefined;
    if (bid === undefined) return undefined;
    if (fill.price > bid) return heldIf(order.limit + bid >= 0);
    const why = whyNotExempt(order, fill, step);
    if (why === undefined) return undefined;
    return { expected: `${order.id} trades above the NBB of ${show(bid)}, as ${why}`, actual: traded(fill), order };
  },
});

function showsAboveBid(order: ObservedOrder, step: Step): Verdict {
  const { row, filled, id } = order;
  const bid = isSurelyShort(order, step) ? testedBid(order.market, step) : undefined;
  if (bid === undefined || !row || row.displayPrice === null || row.displayQty === 0) return undefined;
  const stood = stoodAt(order, step);
  const isNew = stood
    ? stood.row.displayPrice !== row.displayPrice ||
      row.displayQty > Math.max(0, stood.row.displayQty - (filled - stood.filled))
    : step.event.type === "order" && step.event.id === id;
  if (!isNew) return undefined;
  if (row.displayPrice > bid) return heldIf(order.limit + bid >= 0);
  const actual = `it shows ${sharesPhrase(row.displayQty)} at ${show(row.displayPrice)}`;
  return { expected: `${id} shows new shares only above the NBB of ${show(bid)}`, actual, order };
}

const isShownAboveBid = property({
  clause: "ssr.display",
  title: "Under the price test a short sale is newly displayed only above the NBB",
  deed: "displayed new shares of a short sale at or below the NBB while the price test was on",
  invariant: true,
  on: "book",
  judge(orders, step) {
    let verdict: Verdict;
    for (const order of orders) {
      // What is known of a market that this event has not touched is of an earlier event.
      if (order.market.testedSince === undefined || order.market.touchedAt !== step.index) continue;
      verdict = showsAboveBid(order, step) ?? verdict;
      if (typeof verdict === "object") break;
    }
    return verdict;
  },
});

const othersTradeAtBid = property({
  clause: "ssr.exempt",
  title: "The price test does not hold back a long or short exempt sale",
  deed: "kept a sale that the price test does not bind from trading at or below the NBB",
  on: "arrival",
  judge(arrival, step) {
    const { order } = arrival;
    const { market, terms } = order;
    if (order.side !== "sell" || isShort(order) || market.testedSince === undefined || !market.calm) return undefined;
    const { high } = market.before.buy;
    if (step.trades.some(({ taker, price }) => taker === order.id && price <= high)) return heldIf(high < Infinity);
    const bid = isProbe(arrival, step) && plainOffer(arrival);
    if (!bid || bid.limit > high) return undefined;
    return {
      expected: `${shouldTake(order, bid)}, as it is marked ${terms.side === "sell" ? "long" : "short exempt"}`,
      actual: `${order.id} leaves ${sharesPhrase(spareOf(arrival, step))} untraded`,
      order,
    };
  },
});

export const PRICE_TEST: readonly Property[] = [tradesAboveBid, isShownAboveBid, othersTradeAtBid];
