import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { DepthLevel } from "../../oracles/market/answers.js";
import type { Side } from "../../oracles/market/events.js";
import { excess } from "../../oracles/market/mirror.js";
import { formatPrice, type Price } from "../../oracles/market/price.js";
import type { Rules } from "../../oracles/rules.js";
import type { PlantedFault } from "../faults/fault.js";
import { runIn, stateFor, withRules } from "../faults/planting.js";

type Showing = Partial<Pick<Order, "display" | "shown">>;

/** The depth as it would be if the resting orders showed something else. Matching is not touched. */
const asIfShowing =
  (inherited: Rules, wrong: (order: Order) => Showing | false | undefined): Rules["depth"] =>
  (side, market) => {
    const orders = market.book[side].orders();
    const right = orders.map(({ display, shown }) => ({ display, shown }));
    for (const order of orders) Object.assign(order, wrong(order));
    const levels = inherited.depth(side, market);
    for (const [index, order] of orders.entries()) Object.assign(order, right[index]);
    return levels;
  };

const counting = (wrong: (order: Order) => Showing | false) =>
  withRules((inherited) => ({ depth: asIfShowing(inherited, wrong) }));

const listing = (change: (levels: DepthLevel[], market: Market) => DepthLevel[]) =>
  withRules((inherited) => ({ depth: (side, market) => change(inherited.depth(side, market), market) }));

/** After a replace of one term, the depth goes on showing the order as it was. */
const missingReplace = (term: "qty" | "price") =>
  withRules((inherited) => {
    const stale = new WeakMap<Order, (order: Order) => Showing>();
    return {
      replace: (order, request, market) => {
        const { display, shown, terms } = order;
        inherited.replace(order, request, market);
        const next = market.venue.orders.get(order.id);
        if (next?.state !== "resting" || next.terms[term] === terms[term]) return;
        const lag = shown - next.shown;
        if (term === "price") stale.set(next, () => ({ display }));
        else if (lag > 0) stale.set(next, (now) => ({ shown: now.shown + lag }));
      },
      depth: asIfShowing(inherited, (order) => stale.get(order)?.(order)),
    };
  });

function keepingEmptyLevels(inherited: Rules): Partial<Rules> {
  const emptied = stateFor<Market, Record<Side, Set<Price>>>(() => ({ buy: new Set(), sell: new Set() }));
  return {
    cancel: (order, market) => {
      if (order.state === "resting" && order.display !== null) emptied(market)[order.side].add(order.display);
      inherited.cancel(order, market);
    },
    depth: (side, market) => {
      const levels = inherited.depth(side, market);
      for (const price of emptied(market)[side]) {
        if (levels.some((level) => level.price === price)) continue;
        const place = levels.findIndex((level) => excess(side, price, level.price) > 0);
        levels.splice(place < 0 ? levels.length : place, 0, { symbol: market.security.symbol, side, price, qty: 0 });
      }
      return levels;
    },
  };
}

/** The depth still counts the shares of orders that are off the book. */
function withGhosts(inherited: Rules, ghosts: (market: Market) => readonly Order[]): Rules["depth"] {
  return (side, market) => {
    const gone = ghosts(market).filter((order) => order.side === side);
    for (const order of gone) market.book[side].add(order);
    const levels = inherited.depth(side, market);
    for (const order of gone) market.book[side].remove(order);
    return levels;
  };
}

function missingExpiries(inherited: Rules): Partial<Rules> {
  const expired = stateFor<Market, Order[]>(() => []);
  return {
    expire: (market) => {
      const resting = market.select(({ state }) => state === "resting");
      inherited.expire(market);
      expired(market).push(...resting.filter(({ state }) => state === "done"));
    },
    depth: withGhosts(inherited, expired),
  };
}

function missingDecrements(inherited: Rules): Partial<Rules> {
  const lag = new WeakMap<Order, number>();
  return {
    keeps: (order, sweep, market) => {
      const stands = inherited.keeps(order, sweep, market);
      for (const { order: maker, qty } of stands ? (sweep.removals ?? []) : [])
        if (maker !== order && maker.terms.maxFloor === undefined) lag.set(maker, (lag.get(maker) ?? 0) + qty);
      return stands;
    },
    depth: asIfShowing(inherited, (order) => ({ shown: order.shown + (lag.get(order) ?? 0) })),
  };
}

const ofDepth = (rulebook: string, faults: readonly Omit<PlantedFault, "rulebook" | "clause">[]) =>
  runIn(
    rulebook,
    faults.map((fault) => ({ ...fault, clause: "book.depth" })),
  );

export const DEPTH_FAULTS = [
  ...ofDepth("price-time", [
    {
      id: "depth-ignores-partial-fills",
      mistake: "A level's size is lowered only when an order leaves it.",
      plant: counting(({ terms, hidden }) => !hidden && terms.maxFloor === undefined && { shown: terms.qty }),
    },
    {
      id: "depth-shows-hidden-orders",
      mistake: "The depth counts hidden orders.",
      plant: counting(({ hidden, ranked, open }) => hidden && { display: ranked, shown: open }),
    },
    {
      id: "depth-shows-reserves",
      mistake: "The depth counts all of a reserve order, and not only its displayed part.",
      plant: counting(({ terms, open }) => terms.maxFloor !== undefined && { shown: open }),
    },
    {
      id: "depth-keeps-empty-level",
      mistake: "A level whose last order is cancelled stays in the depth, with no shares.",
      plant: withRules(keepingEmptyLevels),
    },
    {
      id: "depth-lists-offers-backwards",
      mistake: "Both sides of the depth are sorted from the highest price down.",
      plant: listing((levels) => levels.sort((a, b) => b.price - a.price)),
    },
    {
      id: "depth-sorts-prices-as-text",
      mistake: "The depth's prices are sorted as text, so 9.99 is above 10.00.",
      plant: listing((levels) =>
        levels.sort((a, b) => (formatPrice(a.price) < formatPrice(b.price) === (a.side === "buy") ? 1 : -1)),
      ),
    },
    {
      id: "depth-misses-size-decrease",
      mistake: "A replace that lowers the size in place does not reach the depth.",
      plant: missingReplace("qty"),
    },
    {
      id: "depth-misses-price-replace",
      mistake: "After a replace of the price, the depth has the order at its old one.",
      plant: missingReplace("price"),
    },
    {
      id: "depth-holds-32-levels",
      mistake: "The depth ends after 32 levels.",
      plant: listing((levels) => levels.slice(0, 32)),
    },
  ]),
  ...ofDepth("nsx-2010", [
    {
      id: "depth-shows-ranked-price",
      alsoFair: ["nms.slide"],
      mistake: "The depth has a slid order at its ranked price, where it locks the away quote.",
      plant: counting(({ display, ranked }) => display !== null && { display: ranked }),
    },
    {
      id: "depth-leaves-out-odd-lots",
      mistake: "A level of less than a round lot is left out of the depth.",
      plant: listing((levels, { roundLot }) => levels.filter(({ qty }) => qty >= roundLot)),
    },
  ]),
  ...ofDepth("edgx-2015", [
    {
      id: "depth-keeps-waiting-pegs",
      mistake: "A displayed peg that waits off the book while the NBBO is crossed stays in the depth.",
      plant: withRules((inherited) => ({
        depth: withGhosts(inherited, (market) => market.select(({ pegged, state }) => pegged && state === "waiting")),
      })),
    },
  ]),
  ...ofDepth("price-time+gtd", [
    {
      id: "depth-misses-expiries",
      mistake: "An order that its timer cancels stays in the depth.",
      plant: withRules(missingExpiries),
    },
  ]),
  ...ofDepth("price-time+stp", [
    {
      id: "depth-misses-decrements",
      mistake: "The shares that prevention takes from a maker that stays are not taken from the depth.",
      plant: withRules(missingDecrements),
    },
  ]),
];
