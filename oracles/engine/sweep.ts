import type { Market } from "./market.js";
import type { Order, Pairing } from "./order.js";
import { pair, walkMakers } from "./pairing.js";

export interface Fill {
  readonly pairing: Pairing;
  readonly qty: number;
}

/** Shares that leave an order in place of a trade. If some are left, its total falls too, and it keeps its place. */
export interface Removal {
  readonly order: Order;
  readonly qty: number;
  readonly clause: string;
}

/** What an arriving order would do to the book. The shares have moved, but nothing is reported yet. */
export interface Sweep {
  readonly fills: readonly Fill[];
  /** Trades that it could have had, and chose not to take. */
  readonly declined: readonly Pairing[];
  /** What it would remove in place of trades, each after so many of the fills. */
  readonly removals?: readonly (Removal & { readonly after: number })[];
  /** What it would have done, if that did not stand. */
  readonly undone?: Sweep;
}

/** Moves the shares of one trade, displayed shares first. */
function fill(pairing: Pairing, market: Market): Fill {
  const { taker, maker } = pairing;
  const done = { pairing, qty: Math.min(taker.open, pairing.size) };
  market.rules.beforeFill(done, market);
  taker.open -= done.qty;
  maker.open -= done.qty;
  taker.shown = Math.max(0, taker.shown - done.qty);
  if (pairing.shown) maker.shown = Math.max(0, maker.shown - done.qty);
  return done;
}

function report(done: Fill, market: Market): void {
  const { pairing, qty } = done;
  const { taker, maker, price } = pairing;
  market.venue.reports.push({ type: "trade", maker: maker.id, taker: taker.id, price, qty });
  if (market.venue.notes) market.rules.noteTrade(pairing, market);
  if (maker.open === 0) market.drop(maker);
  if (taker.open === 0) market.drop(taker);
  market.rules.afterTrade(done, market);
}

function takeOff({ order, qty }: Removal): void {
  order.open -= qty;
  order.shown = Math.min(order.shown, order.open);
}

function reportRemoval({ order, qty, clause }: Removal, market: Market): void {
  market.decided(clause, order);
  market.venue.reports.push({ type: "cancelled", id: order.id, qty });
  if (order.open === 0) market.drop(order);
  else order.terms = { ...order.terms, qty: order.terms.qty - qty };
}

/** Makes and reports one trade, or does what prevents it. */
export function execute(pairing: Pairing, market: Market): void {
  const removals = market.rules.prevent(pairing, market);
  if (!removals) report(fill(pairing, market), market);
  for (const removal of removals ?? []) {
    takeOff(removal);
    reportRemoval(removal, market);
  }
}

/** Reports what a sweep did, in the order in which it did so. */
export function reportSweep({ fills, removals = [] }: Sweep, market: Market): void {
  let told = 0;
  for (const removal of removals) {
    while (told < removal.after) report(fills[told++] as Fill, market);
    reportRemoval(removal, market);
  }
  while (told < fills.length) report(fills[told++] as Fill, market);
}

/**
 * Takes from the book for an order that is not on it. The sweep is undone unless `keep` accepts it: what a fill
 * sets off, such as a QDP period, bears on the later fills, so only a trial shows what an order can get.
 * While `keep` runs, all the shares that the taker has not traded count as open.
 */
export function sweep(taker: Order, market: Market, keep: (sweep: Sweep) => boolean): Sweep {
  const { rules, qdpUntil } = market;
  const reach = rules.reach(taker, market);
  const fills: Fill[] = [];
  const declined: Pairing[] = [];
  const removals: (Removal & { after: number })[] = [];
  const before: Pick<Order, "open" | "shown">[] = [];
  const met: Order[] = [];
  const refilled: Order[] = [];
  const refillsAtOnce = market.venue.settings.reserveRefill === "each-slice";
  const size = taker.open;
  let untraded = size;
  const trade = (pairing: Pairing) => {
    const { maker } = pairing;
    const done = fill(pairing, market);
    fills.push(done);
    untraded -= done.qty;
    if (!refillsAtOnce || !pairing.shown || maker.shown > 0 || maker.open === 0 || taker.open === 0) return;
    maker.shown = maker.fullDisplay;
    refilled.push(maker);
  };
  const take = (pairing: Pairing) => {
    met.push(pairing.maker);
    before.push({ open: pairing.maker.open, shown: pairing.maker.shown });
    const instead = rules.prevent(pairing, market);
    if (!instead) return trade(pairing);
    for (const removal of instead) {
      takeOff(removal);
      removals.push({ ...removal, after: fills.length });
    }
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
  const result = { fills, declined, removals };
  const left = taker.open;
  taker.open = untraded;
  if (keep(result)) {
    taker.open = left;
    for (const order of refilled) market.sendToBack(order);
    return result;
  }
  taker.open = size;
  for (const maker of met.toReversed()) Object.assign(maker, before.pop());
  market.qdpUntil = qdpUntil;
  return { fills: [], declined, undone: result };
}
