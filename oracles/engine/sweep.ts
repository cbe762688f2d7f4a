import type { Market } from "./market.js";
import type { Order, Pairing } from "./order.js";
import { pair, walkMakers } from "./pairing.js";

export interface Fill {
  readonly pairing: Pairing;
  readonly qty: number;
}

/** What an arriving order would do to the book. The shares have moved, but nothing is reported yet. */
export interface Sweep {
  readonly fills: readonly Fill[];
  /** Trades that it could have had, and chose not to take. */
  readonly declined: readonly Pairing[];
}

/** Moves the shares of one trade, displayed shares first. */
export function fill(pairing: Pairing, market: Market): Fill {
  const { taker, maker } = pairing;
  const done = { pairing, qty: Math.min(taker.open, pairing.size) };
  market.rules.beforeFill(done, market);
  taker.open -= done.qty;
  maker.open -= done.qty;
  taker.shown = Math.max(0, taker.shown - done.qty);
  if (pairing.shown) maker.shown = Math.max(0, maker.shown - done.qty);
  return done;
}

export function report(done: Fill, market: Market): void {
  const { pairing, qty } = done;
  const { taker, maker, price } = pairing;
  market.venue.reports.push({ type: "trade", maker: maker.id, taker: taker.id, price, qty });
  if (market.venue.notes) market.rules.noteTrade(pairing, market);
  if (maker.open === 0) market.drop(maker);
  if (taker.open === 0) market.drop(taker);
  market.rules.afterTrade(done, market);
}

/**
 * Takes from the book for an order that is not on it. The sweep is undone unless `keep` accepts it: what a fill
 * sets off, such as a QDP period, bears on the later fills, so only a trial shows what an order can get.
 */
export function sweep(taker: Order, market: Market, keep: (sweep: Sweep) => boolean): Sweep {
  const { rules, qdpUntil } = market;
  const reach = rules.reach(taker, market);
  const fills: Fill[] = [];
  const declined: Pairing[] = [];
  const shownBefore: number[] = [];
  const refilled: Order[] = [];
  const refillsAtOnce = market.venue.settings.reserveRefill === "each-slice";
  const take = (pairing: Pairing) => {
    const { maker } = pairing;
    shownBefore.push(maker.shown);
    fills.push(fill(pairing, market));
    if (!refillsAtOnce || !pairing.shown || maker.shown > 0 || maker.open === 0 || taker.open === 0) return;
    maker.shown = maker.fullDisplay;
    refilled.push(maker);
  };
  const meet = (maker: Order) => {
    const pairing = pair(taker, maker, reach, market);
    if (!pairing) return true;
    if (rules.stopsAt(pairing, market)) return false;
    if (rules.takes(pairing, market)) take(pairing);
    else declined.push(pairing);
    return taker.open > 0;
  };
  walkMakers(taker, reach, market, meet, refilled);
  const result = { fills, declined };
  if (keep(result)) {
    for (const order of refilled) market.sendToBack(order);
    return result;
  }
  for (const { pairing, qty } of fills.toReversed()) {
    taker.open += qty;
    pairing.maker.open += qty;
    pairing.maker.shown = shownBefore.pop() as number;
  }
  market.qdpUntil = qdpUntil;
  return { fills: [], declined };
}
