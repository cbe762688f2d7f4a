import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { ObservedSide } from "./book-side.js";
import { SEARCH_LIMIT } from "./ladder.js";
import type { Observer } from "./observer.js";
import type { ObservedOrder } from "./order.js";
import { highestReach } from "./pegs.js";
import { NONE, type Rank, roundUp } from "./ranks.js";
import type { Arrival, Step } from "./step.js";

/** Whether the engine took it as a limit order that has no cause to decline a trade, any minimum or FOK aside. */
export function isWilling({ order, accepted, reused, routed, cancelled, hindered }: Arrival): boolean {
  const { terms, market } = order;
  if (!accepted || reused || hindered || routed > 0 || order.doubtful || !market.trading) return false;
  if (order.limit > order.bound) return false;
  if (terms.postOnly || terms.retailProgram || terms.stopPrice !== undefined || terms.discretion) return false;
  // The engine may cancel a day order for reasons of its own, or in place of rejecting it.
  if (order.rests && cancelled > 0) return false;
  if (market.national) return order.kind === "limit" && market.onTick(order.limit);
  const national = terms.iso || terms.routable || terms.obligation || terms.slide === "multiple";
  return !national && (order.kind === "limit" || order.kind === "market");
}

/** Shares that the arrival had no trade for. */
export const spareOf = ({ order, size }: Arrival, step: Step): number => size - order.tradedIn(step.index);

/** The least that a resting order must pay to trade with this one, in the resting side's ranks. */
export function neededFor({ limit, bound, bookSide, market }: ObservedOrder): Rank {
  const { away } = bookSide.far;
  return Math.max(-limit, -bound, roundUp(away, market.tick(away)));
}

/** Whether a resting order at this rank is within the arrival's reach, and locked by nothing displayed. */
export const isOffered = (arrival: Arrival, rank: Rank): boolean =>
  rank >= neededFor(arrival.order) && rank + arrival.shownBeside < 0;

/** The best plain order that the arrival could have taken and did not. */
export function plainOffer(arrival: Arrival): ObservedOrder | undefined {
  const best = arrival.order.bookSide.far.bestPlain();
  return best && isOffered(arrival, best.limit) ? best : undefined;
}

/** Shares of plain orders that the arrival could have taken and did not, counted until there are enough. */
export function plainShares(arrival: Arrival, enough: number): number {
  const { displayed, hidden } = arrival.order.bookSide.far;
  let shares = 0;
  let searched = 0;
  for (const ladder of [displayed, hidden]) {
    for (let depth = 0, level = ladder.top(); level && isOffered(arrival, level.rank); level = ladder.top(++depth)) {
      for (let order = level.first; order; order = order.behind) {
        shares += order.open;
        if (shares >= enough || ++searched > SEARCH_LIMIT) return shares;
      }
    }
  }
  return shares;
}

/** The most that any order on this side that is not plain may pay. */
export function bestOtherReach(bookSide: ObservedSide): Rank {
  let best = bookSide.crowded ? Infinity : NONE;
  for (const order of bookSide.others) best = Math.max(best, highestReach(order));
  return best;
}

/** Whether it is an ordinary order with shares to spare, so that what it left alone was not for sale. */
export function isProbe(arrival: Arrival, step: Step): boolean {
  const { terms } = arrival.order;
  return spareOf(arrival, step) > 0 && terms.tif !== "fok" && !hasSizeCondition(terms) && isWilling(arrival);
}

export function witnessMisses(observer: Observer, arrival: Arrival): void {
  const { bookSide, market } = arrival.order;
  // One that passed over a plain order too says nothing about the others.
  if (bookSide.far.allPlain || !market.calm || !isProbe(arrival, observer) || plainOffer(arrival)) return;
  // An engine that lets a replace of the size keep its place has no cause to match the order again.
  if (observer.event.type === "replace" && observer.event.price === undefined) return;
  const needed = neededFor(arrival.order);
  const spare = spareOf(arrival, observer);
  for (const order of bookSide.far.others) {
    if (!order.absent && needed < order.bound) observer.witness("miss", { order, arrival, needed, spare });
  }
}
