import type { BookRow } from "../../oracles/market/answers.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { ANY_NBBO, widened } from "./nbbo.js";
import type { ObservedOrder } from "./order.js";
import { highestReach, marketMakerBand } from "./pegs.js";
import { saleFor } from "./percentages.js";
import {
  EMPTY,
  exactly,
  hull,
  NICKEL,
  NONE,
  type Rank,
  rankOf,
  roundDown,
  roundUp,
  tickAt,
  toTicks,
  UNKNOWN,
} from "./ranks.js";
import { isPeg } from "./terms.js";

// Where a resting order may stand: ranges that widen as the market moves, and narrow when the engine shows its book.

const tickBelow = (rank: Rank): Rank => roundDown(rank - 1, tickAt(rank - 1));

/** Whether an order on the other side may be within its limit, so that an engine may rank it short of that. */
function meetsBook(order: ObservedOrder): boolean {
  const far = order.bookSide.far;
  if (far.crowded || order.limit + (far.bestPlain()?.limit ?? NONE) >= 0) return true;
  for (const other of far.others) if (order.limit + highestReach(other) >= 0) return true;
  return false;
}

function standsAtLimit(order: ObservedOrder): boolean {
  const { terms, market } = order;
  if (order.kind !== "limit" || order.doubtful || terms.stopPrice !== undefined) return false;
  if (order.limit > order.bound) return false;
  if (order.limit >= -order.bookSide.far.away || (order.hidden && market.group === "G3")) return false;
  if (!terms.retailProgram && !market.onTick(order.limit)) return false;
  return !((((market.national || order.hidden) && terms.postOnly) || hasSizeCondition(terms)) && meetsBook(order));
}

function hasPlainTerms({ terms, market }: ObservedOrder): boolean {
  if (terms.discretion || hasSizeCondition(terms) || terms.retailProgram) return false;
  // Trade-at keeps a reserve from trading at an away price.
  return terms.maxFloor === undefined || market.group !== "G3";
}

/** Puts an arriving order's remainder on the book. `movable` says that it may keep a price that it had before. */
export function post(order: ObservedOrder, movable: boolean): void {
  const { terms, bookSide } = order;
  order.pinned = !movable && standsAtLimit(order);
  const slice = Math.max(terms.maxFloor ?? Infinity, order.former?.maxFloor ?? 0);
  const most = order.hidden && !order.doubtful ? 0 : Math.min(order.mostOpen, slice);
  const sure = order.kind === "limit" && !order.doubtful && terms.stopPrice === undefined;
  // Whether a reserve that traded on arrival, or was replaced, shows a whole Max Floor is the engine's choice.
  const least = Math.min(
    most,
    terms.maxFloor !== undefined && (order.filled > 0 || order.replacedAt > 0) ? 1 : order.open,
  );
  // Some venues never display an order that has a size condition.
  order.setShowing(sure && !hasSizeCondition(terms) ? least : 0, order.doubtful ? order.mostOpen : most);
  order.absent = false;
  if (order.showsAtMost > 0) bookSide.leftTheStep ||= !sure || order.limit % NICKEL !== 0;
  if (order.pinned) {
    order.ranked = order.shown = exactly(order.limit);
  } else {
    if (!movable) order.shown = EMPTY;
    const slides =
      sure && !order.hidden && !terms.iso && order.limit >= -bookSide.far.away && order.limit <= order.bound;
    order.slidAt = slides && !movable ? -bookSide.far.away : undefined;
    loosen(order, movable || order.replacedAt > 0);
    follow(order);
  }
  bookSide.add(order, order.pinned && hasPlainTerms(order));
}

/** The away quote, the last sale, the trading state or the hour has changed. */
export function loosen(order: ObservedOrder, elects: boolean): void {
  const awayOffer = -order.bookSide.far.away;
  if (order.limit >= awayOffer) order.pinned = false;
  if (order.slidAt !== awayOffer) order.slidAt = undefined;
  if (order.pinned || (isPeg(order.kind) && !order.doubtful)) return;
  const { terms } = order;
  const waits = terms.stopPrice !== undefined && !order.doubtful && !elects && order.shown.high === NONE;
  if (waits) return;
  const slides = !terms.iso && !order.doubtful && order.market.onTick(order.limit);
  const most = slides ? Math.min(order.limit, tickBelow(awayOffer)) : toTicks(exactly(order.limit)).high;
  order.shown = { low: NONE, high: Math.max(order.shown.high, order.asked?.kind ? Infinity : most) };
  if (terms.stopPrice !== undefined || order.doubtful) mayShow(order);
  order.ranked = { low: NONE, high: order.doubtful ? Infinity : order.limit };
}

/** The state of the market may hold an order to this rank, and an engine need not move it back afterwards. */
export function restrain(order: ObservedOrder, bound: Rank): void {
  order.bound = Math.min(order.bound, bound);
  if (order.limit <= order.bound) return;
  order.slidAt = order.crossed = undefined;
  order.bookSide.unpin(order);
  loosen(order, false);
  follow(order);
}

function mayShow(order: ObservedOrder): void {
  order.absent = false;
  if (order.hidden && !order.doubtful) return;
  order.setShowing(0, order.kind === "market" && !order.isPostableMarketOrder ? 0 : order.mostOpen);
}

/** The NBBO may have changed. */
export function follow(order: ObservedOrder): void {
  const { market } = order;
  order.seen = widened(order.seen, market.nbbo);
  if (order.pinned) return;
  order.ranked = { low: NONE, high: order.doubtful ? Infinity : order.limit };
  if (!isPeg(order.kind)) return;
  mayShow(order);
  if (order.kind === "mm-peg") order.band = hull(order.band, marketMakerBand(order));
  if (order.showsAtMost === 0) return;
  order.shown = { low: NONE, high: Math.max(order.shown.high, Math.min(order.limit, highestDisplay(order))) };
}

function highestDisplay({ market, bookSide, side, kind, band, terms }: ObservedOrder): Rank {
  const best = market.nbbo[side].high;
  if (kind !== "mm-peg") return best + Math.max(0, rankOf(side, terms.offset ?? 0));
  return Math.min(roundUp(band.high, market.tick(band.high)), Math.max(best, saleFor(bookSide).high));
}

/** Gives up what was known of an order's price, after events that it did not follow. */
export function forget(order: ObservedOrder): void {
  order.pinned = false;
  order.slidAt = order.crossed = undefined;
  order.seen = ANY_NBBO;
  order.band = UNKNOWN;
  order.shown = hull(order.shown, exactly(order.limit));
  loosen(order, true);
  follow(order);
}

/** Takes the engine's word for where an order stands, and tells whether that is news. */
export function placeAt(order: ObservedOrder, row: BookRow): boolean {
  const rank = rankOf(order.side, row.price);
  const shown = row.displayPrice === null ? null : rankOf(order.side, row.displayPrice);
  const shares = shown === null ? 0 : row.displayQty;
  const known =
    order.ranked.low === rank &&
    order.ranked.high === rank &&
    order.showsAtLeast === shares &&
    order.showsAtMost === shares &&
    (shown === null || (order.shown.low === shown && order.shown.high === shown));
  order.absent = false;
  if (known) return false;
  if (rank !== order.limit || shown !== (order.hidden ? null : rank)) order.bookSide.unpin(order);
  order.hidden = shown === null;
  order.bookSide.leftTheStep ||= shown !== null && shown % NICKEL !== 0;
  order.ranked = exactly(rank);
  order.shown = shown === null ? EMPTY : exactly(shown);
  order.setShowing(shares, shares);
  return true;
}

/** The engine's book leaves out an order that may wait. */
export function placeOffBook(order: ObservedOrder): void {
  order.absent = true;
  order.row = undefined;
  order.shown = EMPTY;
  order.setShowing(0, 0);
}
