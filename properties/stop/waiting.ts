import { type Event, SIDES, type Side } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import type { ObservedMarket } from "../evidence/market.js";
import type { Observer, Watcher } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { loosen } from "../evidence/placement.js";
import { NONE, type Rank, rankOf } from "../evidence/ranks.js";
import type { Step } from "../evidence/step.js";

/** What is known of an open stop's election. */
export interface Stop {
  /** The stop price that is easiest to reach, of all that it has been given. */
  lowest: Rank;
  /** Each limit that it has had. */
  readonly limits: Set<Price | undefined>;
  /** A trade or a sale has reached it, or the last one before its entry had. */
  mayBeElected: boolean;
  /** The event in which the engine's declared trigger first reached it, and the price that did. */
  elected?: { readonly index: number; readonly price: Price };
}

/** One security's stops, and the prices that could have set them off. */
class Stops {
  readonly open = new Map<ObservedOrder, Stop>();
  /** The last trade, and the last sale: of any sort, outside a halt, and regular way as well. */
  readonly last: { trade?: Price; sale?: Price; open?: Price; regular?: Price } = {};
  /** By side, the furthest that any limit, quote or sale has gone. An engine might elect stops by such prices too. */
  readonly furthest: Record<Side, Rank> = { buy: NONE, sell: NONE };

  note(price: Price | null | undefined): void {
    if (price == null) return;
    for (const side of SIDES) this.furthest[side] = Math.max(this.furthest[side], rankOf(side, price));
  }

  /** A stop's own limit is a price in the market only once something could have elected it. */
  noteLimit({ side }: ObservedOrder, { lowest, limits }: Stop): void {
    if (this.furthest[side] >= lowest) for (const limit of limits) this.note(limit);
  }
}

const known = new WeakMap<ObservedMarket, Stops>();

function stopsIn(market: ObservedMarket): Stops {
  let stops = known.get(market);
  if (!stops) {
    stops = new Stops();
    stops.note(market.security.previousClose);
    known.set(market, stops);
  }
  return stops;
}

const stopRank = ({ side, terms }: ObservedOrder): Rank => rankOf(side, terms.stopPrice as Price);

/** Undefined for an order that is no stop, or of which nothing can be said. */
export function stopOf(order: ObservedOrder): Stop | undefined {
  if (order.terms.stopPrice === undefined || order.doubtful || order.asked) return undefined;
  return stopsIn(order.market).open.get(order);
}

/** Whether no price of any sort has come as far as a stop, so that no design could have elected it. */
export function isOutOfReach(order: ObservedOrder, stop: Stop): boolean {
  const stops = stopsIn(order.market);
  for (const [other, each] of stops.open) if (other !== order) stops.noteLimit(other, each);
  return stops.furthest[order.side] < stop.lowest;
}

const triggerOf = ({ national }: ObservedMarket, { settings }: Step) => (national ? settings.stopTrigger : "own-trade");

export function watchStops(observer: Observer): Watcher | undefined {
  if (!observer.clauses.has("book.stop") && !observer.clauses.has("edge.stop")) return undefined;

  function reach(market: ObservedMarket, price: Price, surely: boolean): void {
    const stops = stopsIn(market);
    stops.note(price);
    for (const [order, stop] of stops.open) {
      if (observer.order(order.id) !== order) stops.open.delete(order);
      else if (rankOf(order.side, price) >= stop.lowest) {
        // A timer's trade may have come before the stop did.
        const isLater = !observer.timed && rankOf(order.side, price) >= stopRank(order);
        if (surely && isLater) stop.elected ??= { index: observer.index, price };
        mayArrive(order, stop);
      }
    }
  }

  function mayArrive(order: ObservedOrder, stop: Stop): void {
    stop.mayBeElected = true;
    loosen(order, true);
  }

  function enter(order: ObservedOrder | undefined): void {
    if (order?.terms.stopPrice === undefined) return;
    const { open, last } = stopsIn(order.market);
    const stop = open.get(order) ?? { lowest: Infinity, limits: new Set(), mayBeElected: false };
    open.set(order, stop);
    stop.limits.add(order.terms.price);
    stop.lowest = Math.min(stop.lowest, stopRank(order));
    stop.mayBeElected ||= Object.values(last).some((price) => rankOf(order.side, price) >= stop.lowest);
  }

  function news(event: Event): void {
    const order = event.type === "order" || event.type === "replace" ? observer.order(event.id) : undefined;
    const market = order?.market ?? ("symbol" in event ? observer.markets.get(event.symbol ?? "") : undefined);
    if (!market) return;
    const stops = stopsIn(market);
    if (order) {
      if (order.terms.stopPrice === undefined) stops.note(order.terms.price);
      else enter(order);
    } else if (event.type === "quote") {
      stops.note(event.bid);
      stops.note(event.ask);
    } else if (event.type === "sale") {
      const isOpen = market.state !== "halted";
      const isRegular = isOpen && event.regular !== false;
      stops.last.sale = event.price;
      if (isOpen) stops.last.open = event.price;
      if (isRegular) stops.last.regular = event.price;
      const trigger = triggerOf(market, observer);
      reach(market, event.price, trigger === "sale" ? isOpen : trigger === "regular-sale" && isRegular);
    }
  }

  return {
    news,
    traded(market, price) {
      stopsIn(market).last.trade = price;
      reach(market, price, triggerOf(market, observer) === "own-trade");
    },
    posted(order) {
      const stop = order.terms.stopPrice === undefined ? undefined : stopsIn(order.market).open.get(order);
      if (stop?.mayBeElected) mayArrive(order, stop);
    },
    removed(order) {
      const stops = known.get(order.market);
      const stop = stops?.open.get(order);
      if (stop) stops?.noteLimit(order, stop);
      stops?.open.delete(order);
    },
  };
}

/** The stops that the engine's declared trigger has elected in this event, and that are still open. */
export function* electedIn(step: Step): Iterable<[ObservedOrder, Price]> {
  if (step.trades.length === 0 && step.event.type !== "sale") return;
  for (const order of step.orders.values()) {
    const elected = stopOf(order)?.elected;
    if (elected?.index === step.index) yield [order, elected.price];
  }
}
