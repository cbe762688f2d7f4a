import { dispose } from "../engine/arrival.js";
import type { Market } from "../engine/market.js";
import { byStamp, type Order, type Placement } from "../engine/order.js";
import { isImmediate, opposite, SIDES } from "../market/events.js";
import { above, atOrAbove, capped } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Amendment } from "../rulebook.js";
import type { Bound, Rules } from "../rules.js";
import { requote } from "./quotes.js";
import { isRoutable } from "./rules.js";
import { awayLimit, followSlid, locksAway, slide } from "./slide.js";

// How an order is kept within the price that the rule `bound` gives it. Price bands and the short-sale test share this.

declare module "../engine/order.js" {
  interface Order {
    /** The clause that holds it short of its own price, if it is to move back. */
    heldBy?: string;
  }
}
declare module "../engine/market.js" {
  interface Market {
    /** Set by a family once it has given any order here a bound. Until then no step looks for one. */
    hasHadBounds?: boolean;
  }
}

/** Of two bounds on one order, the one that allows less. */
export const tighter = ({ side }: Order, bound: Bound, other: Bound | undefined): Bound =>
  other && atOrAbove(side, bound.limit, other.limit) ? other : bound;

const passes = ({ side }: Order, price: Price, bound: Bound | undefined): bound is Bound =>
  bound !== undefined && above(side, price, bound.limit);

const asksToBeCancelled = ({ terms, pegged }: Order) => terms.slide === "cancel" && !pegged;

const movesBack = ({ terms, pegged }: Order) => pegged || terms.slide === "multiple";

function noteHeld(order: Order, { clauses }: Bound, market: Market): void {
  if (!order.hidden) market.placed(clauses.display, order);
  market.placed(clauses.reprice, order);
}

function cancel(order: Order, { clauses }: Bound, market: Market): void {
  if (!order.hidden) market.decided(clauses.display, order);
  market.remove(order, clauses.reprice);
}

/** A displayed limit order that is past its bound, or has slid from a price that is, goes to the bound. */
function moveDown(order: Order, bound: Bound, market: Market): void {
  const price = bound.resting;
  order.lockingPrice = undefined;
  order.heldBy = movesBack(order) ? bound.clauses.reprice : undefined;
  if (order.ranked === price && order.display === price) return;
  noteHeld(order, bound, market);
  market.reprice(order, { ranked: price, display: price });
}

/** One that was held goes toward its limit as far as its bound now lets it, and slides if it meets the away offer. */
function moveBack(order: Order, clause: string, bound: Bound | undefined, market: Market): void {
  const limit = order.terms.price as Price;
  const isStillHeld = passes(order, limit, bound);
  const price = isStillHeld ? bound.resting : limit;
  if (!above(order.side, capped(order.side, price, awayLimit(order, market)), order.ranked)) return;
  const slides = locksAway(order, price, market);
  const placement = slides ? slide(order, market) : { ranked: price, display: price };
  if (!placement) return;
  order.heldBy = isStillHeld && !slides ? bound.clauses.reprice : undefined;
  order.unsliding = true;
  market.placed(clause, order);
  market.reprice(order, placement);
}

function followBound(order: Order, market: Market): void {
  const bound = market.rules.bound(order, market);
  if (!passes(order, order.lockingPrice ?? order.ranked, bound)) {
    if (order.heldBy !== undefined) moveBack(order, order.heldBy, bound, market);
  } else if (asksToBeCancelled(order)) {
    cancel(order, bound, market);
  } else {
    moveDown(order, bound, market);
  }
}

/** The displayed limit orders move with the slid ones. Bids go first, since an offer's bound may hang on the NBB. */
function followBounds(market: Market): void {
  const orders = market
    .select((order) => order.state === "resting" && !order.hidden && !order.pegged)
    .filter((order) => order.lockingPrice ?? order.heldBy ?? market.rules.bound(order, market))
    .sort(byStamp);
  const { lastStamp } = market.venue;
  followSlid(market);
  for (const side of SIDES) {
    for (const order of orders) if (order.side === side && order.state === "resting") followBound(order, market);
    requote(market);
  }
  // All that have moved are stamped in the order of their old stamps.
  for (const order of orders) if (order.state === "resting" && order.stamp > lastStamp) market.reprice(order, order);
}

function holding(inherited: Rules): Partial<Rules> {
  return {
    ownPrice: (order, market) =>
      capped(order.side, inherited.ownPrice(order, market), market.rules.bound(order, market)?.limit),

    stretch: (order, market) =>
      capped(order.side, inherited.stretch(order, market), market.rules.bound(order, market)?.limit),

    tradePrice: (taker, maker, reach, market) => {
      const [own, makers] = [market.rules.bound(taker, market), market.rules.bound(maker, market)];
      if (passes(maker, reach, makers) && atOrAbove(maker.side, inherited.stretch(maker, market), reach))
        market.decided(makers.clauses.reprice, taker, maker);
      // A maker's discretion meets a bounded taker where that would rest.
      const meetsAtBound = reach === own?.limit && above(taker.side, maker.ranked, reach);
      return inherited.tradePrice(taker, maker, meetsAtBound ? own.resting : reach, market);
    },

    dispose: (order, sweep, market) => {
      const bound = market.rules.bound(order, market);
      const price = inherited.ownPrice(order, market);
      if (!passes(order, price, bound)) return inherited.dispose(order, sweep, market);
      const reached = market.book[opposite(order.side)].orders(price);
      const barred = reached.find((maker) => passes(order, maker.ranked, bound));
      if (barred) market.decided(bound.clauses.trade, order, barred);
      if (order.terms.kind === "market") market.remove(order, bound.clauses.reprice);
      else if (asksToBeCancelled(order) && !isImmediate(order.terms.tif)) cancel(order, bound, market);
      else if (!isRoutable(order, market)) inherited.dispose(order, sweep, market);
      else {
        // It is not routed, so it is disposed of as on a book that does not route.
        if (locksAway(order, price, market)) market.decided(bound.clauses.reprice, order);
        dispose(order, sweep, market);
      }
    },

    place: (order, market): Placement | undefined => {
      const bound = market.rules.bound(order, market);
      const { heldBy } = order;
      const isPast = bound !== undefined && passes(order, inherited.ownPrice(order, market), bound);
      const placement = inherited.place(order, market);
      if (!placement) return undefined;
      if (!isPast || placement.ranked !== bound.limit || placement.lockingPrice !== undefined) {
        if (heldBy !== undefined && above(order.side, placement.ranked, order.ranked)) market.placed(heldBy, order);
        order.heldBy = undefined;
        return placement;
      }
      order.heldBy = movesBack(order) ? bound.clauses.reprice : undefined;
      if (order.state !== "resting" || order.ranked !== bound.resting) noteHeld(order, bound, market);
      return { ranked: bound.resting, display: order.hidden ? null : bound.resting };
    },

    follow: (order, market) => {
      const bound = asksToBeCancelled(order) ? market.rules.bound(order, market) : undefined;
      if (passes(order, order.ranked, bound)) cancel(order, bound, market);
      else inherited.follow(order, market);
    },

    watches: (order) => order.heldBy !== undefined || inherited.watches(order),

    followQuotes: (market) => {
      if (market.hasHadBounds && market.watched.size > 0) followBounds(market);
      inherited.followQuotes(market);
    },
  };
}

/** A rulebook takes this once, with the first family that gives a `bound`. That family watches the orders that may move. */
export const HOLDING: Amendment = { rules: holding };
