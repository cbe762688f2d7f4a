import { isImmediate } from "../market/events.js";
import { memoized } from "../market/memoized.js";
import { governingClause, type Rulebook } from "../rulebook.js";
import type { Market } from "./market.js";
import type { Order } from "./order.js";
import { execute, reportSweep, type Sweep, sweep } from "./sweep.js";

const latestFirst = memoized((checks: Rulebook["entry"]) => Object.entries(checks).reverse());

/** The clause under which an order is refused, if any. The latest amendment is the most specific, so it speaks first. */
export function refusal(order: Order, market: Market, replaced?: Order): string | undefined {
  for (const [clause, check] of latestFirst(market.venue.rulebook.entry)) {
    if (check(order, market, replaced) === false) return clause;
  }
  return undefined;
}

/** An accepted order trades what it can, and the rest is routed, cancelled or posted. */
export function arrive(order: Order, market: Market): void {
  const { rules } = market;
  order.ranked = rules.ownPrice(order, market);
  const taken = sweep(order, market, (trial) => rules.keeps(order, trial, market));
  reportSweep(taken, market);
  for (const peg of rules.takersOf(order, market)) {
    if (order.open === 0) break;
    execute({ taker: peg, maker: order, price: peg.ranked, size: order.open, shown: false }, market);
  }
  if (order.open > 0) rules.dispose(order, taken, market);
}

/** What becomes of the shares that did not trade on arrival. */
export function dispose(order: Order, taken: Sweep, market: Market): void {
  const { rules } = market;
  const { kind, tif, postOnly } = order.terms;
  market.decided("book.limit-price", order);
  if (kind === "market" || isImmediate(tif)) {
    market.remove(order, isImmediate(tif) ? `book.${tif}` : "book.market");
    return;
  }
  const placement = rules.place(order, market);
  if (placement === undefined)
    market.remove(order, governingClause(market.venue.rulebook, "slide") ?? "book.limit-price");
  else if (postOnly && !rules.mayPost(order, placement, taken.declined, market))
    market.remove(order, postOnlyClause(market));
  else market.post(order, placement);
}

export const postOnlyClause = (market: Market): string =>
  governingClause(market.venue.rulebook, "postOnly") ?? "book.post-only";
