import type { Market } from "../engine/market.js";
import { byStamp, type Order } from "../engine/order.js";
import type { MarketEvent } from "../market/events.js";
import { atOrAbove } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Settings } from "../market/settings.js";
import { type Amendment, governingClause } from "../rulebook.js";
import { STOP_CLAUSES } from "./clauses.js";

const stopClause = ({ venue }: Market): string => governingClause(venue.rulebook, "stopPrice") ?? "book.stop";

/** A book that hears of no sales has only its own trades to go by. */
export const triggerOf = ({ venue }: Market): Settings["stopTrigger"] =>
  venue.rulebook.events.has("sale") ? venue.settings.stopTrigger : "own-trade";

export const isReached = ({ side, terms }: Order, price: Price | null): boolean =>
  price !== null && terms.stopPrice !== undefined && atOrAbove(side, price, terms.stopPrice);

/** The stops that have been elected and have yet to arrive. It lasts only until the book has settled. */
interface Election {
  /** Those elected since a stop last arrived, which have no place in the queue yet. */
  readonly fresh: Set<Order>;
  readonly queue: Set<Order>;
  arriving: boolean;
}

const elections = new WeakMap<Market, Election>();

function elect(price: Price, market: Market): void {
  market.triggerPrice = price;
  for (const order of market.select((each) => each.awaitsElection && isReached(each, price))) {
    const election = elections.get(market) ?? { fresh: new Set(), queue: new Set(), arriving: false };
    elections.set(market, election);
    election.fresh.add(order);
  }
}

/** The book settles after each stop arrives. A set is gone through to its end, even as it grows. */
function bringInElected(market: Market): void {
  const election = elections.get(market);
  if (!election || election.arriving) return;
  const { fresh, queue } = election;
  const enqueue = () => {
    for (const order of [...fresh].sort(byStamp)) queue.add(order);
    fresh.clear();
  };
  election.arriving = true;
  enqueue();
  for (const order of queue) {
    if (order.state !== "waiting") continue;
    market.decided(stopClause(market), order);
    market.watched.delete(order);
    order.elected = true;
    order.state = "arriving";
    market.rules.arrive(order, market);
    market.rules.settle(market);
    enqueue();
  }
  elections.delete(market);
}

function electingPrice(event: MarketEvent, market: Market): Price | undefined {
  if (event.type !== "sale" || market.state === "halted") return undefined;
  const trigger = triggerOf(market);
  return trigger === "sale" || (trigger === "regular-sale" && event.regular !== false) ? event.price : undefined;
}

export const STOP: Amendment = {
  clauses: STOP_CLAUSES,
  rules: (inherited) => ({
    admit: (id, terms, market, replaced) => {
      const order = inherited.admit(id, terms, market, replaced);
      if (!replaced && market.venue.settings.stopOnEntry === "elect")
        order.elected = isReached(order, market.triggerPrice);
      return order;
    },

    arrive: (order, market) => {
      const isNew = market.venue.reports.at(-1)?.type === "accepted";
      if (order.elected && isNew) market.decided(stopClause(market), order);
      if (order.awaitsElection) market.park(order);
      else inherited.arrive(order, market);
    },

    keepsStamp: (changed, order, terms, market) =>
      (order.awaitsElection && stopClause(market) === "book.stop") ||
      inherited.keepsStamp(changed, order, terms, market),

    afterTrade: (fill, market) => {
      inherited.afterTrade(fill, market);
      if (triggerOf(market) === "own-trade") elect(fill.pairing.price, market);
    },

    observe: (event, market) => {
      inherited.observe(event, market);
      const price = electingPrice(event, market);
      if (price === undefined) return;
      elect(price, market);
      bringInElected(market);
    },

    settle: (market) => {
      inherited.settle(market);
      bringInElected(market);
    },
  }),
};
