import { opposite } from "../market/events.js";
import { atOrAbove } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Market } from "./market.js";
import { type Order, type Pairing, PRIORITY } from "./order.js";

/** Pairs a taker with the maker's shares next in line, if their prices meet and no clause forbids the trade. */
export function pair(taker: Order, maker: Order, reach: Price, market: Market): Pairing | undefined {
  const price = market.rules.tradePrice(taker, maker, reach, market);
  if (price === undefined) return undefined;
  const size = market.venue.settings.reserveRefill === "in-place" ? maker.open : maker.nextInLine;
  const pairing = { taker, maker, price, size, shown: maker.shown > 0 };
  return allows(pairing, market) ? pairing : undefined;
}

function allows(pairing: Pairing, market: Market): boolean {
  const { trade } = market.venue.rulebook;
  for (const clause in trade) {
    if (trade[clause]?.(pairing, market) === false) {
      market.decided(clause, pairing.taker, pairing.maker);
      return false;
    }
  }
  return true;
}

/**
 * Shows `visit` each resting order that a taker may meet, in priority order, until it returns false.
 * A reserve order comes up twice, the second time only if its displayed part has gone.
 * An order that `visit` adds to `refilled` comes up again behind the other displayed shares at its price.
 */
export function walkMakers(
  taker: Order,
  reach: Price,
  market: Market,
  visit: (maker: Order) => boolean,
  refilled: readonly Order[] = [],
): void {
  const side = opposite(taker.side);
  const each = (orders: readonly Order[], test: (order: Order) => boolean) =>
    orders.every((order) => !test(order) || visit(order));
  let revisited = 0;
  const eachRefilled = () => {
    while (revisited < refilled.length) if (!visit(refilled[revisited++] as Order)) return false;
    return true;
  };
  let atReach: readonly Order[] = [];
  const book = market.book[side];
  for (let depth = 0, level = book.level(0); level; level = book.level(++depth)) {
    if (!atOrAbove(taker.side, reach, level.price)) break;
    if (!each(level.orders, goesFirst) || !eachRefilled()) return;
    if (!each(level.orders, goesBeforeReserves) || !each(level.orders, hasOnlyReserve)) return;
    if (level.price === reach) atReach = level.orders;
    else if (!each(level.orders, goesAfterReserves)) return;
  }
  // Discretion trades at the taker's reach, so it goes behind all else that is ranked there but the last class.
  if (market.watched.size === 0) return;
  const stretching = market
    .select((order) => order.side === side && hasDiscretion(order) && !atOrAbove(taker.side, reach, order.ranked))
    .sort((a, b) => market.rules.discretionPriority(a) - market.rules.discretionPriority(b) || a.stamp - b.stamp);
  if (stretching.every((order) => visit(order) && (!hasOnlyReserve(order) || visit(order))) && eachRefilled()) {
    each(atReach, goesAfterReserves);
  }
}

const goesFirst = (order: Order) => order.priority <= PRIORITY.displayed;
const goesBeforeReserves = (order: Order) => !goesFirst(order) && order.priority < PRIORITY.reserve;
const goesAfterReserves = (order: Order) => order.priority > PRIORITY.reserve;
const hasOnlyReserve = (order: Order) => order.display !== null && order.shown === 0 && order.open > 0;

/** Whether a resting order can reach beyond its ranked price at all. */
export const hasDiscretion = (order: Order): boolean =>
  order.state === "resting" && (order.terms.discretion > 0 || order.terms.kind === "mdo");
