import type { Side } from "../../oracles/market/events.js";
import { CENT, DOLLAR, formatPrice, type Price } from "../../oracles/market/price.js";

/**
 * A price as one side of the book sees it: itself for a buy, negated for a sell. Higher is then more aggressive on
 * both sides, so a rule written for buys serves sells too, and `-rank` is the same price seen from the other side.
 */
export type Rank = number;

/** Everything that could be true, both ends included. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

/** The rank of a quote that is not there. */
export const NONE: Rank = -Infinity;
export const UNKNOWN: Range = { low: NONE, high: Infinity };
export const EMPTY: Range = { low: Infinity, high: NONE };

export const FINE_TICK: Price = 100;
export const HALF_CENT: Price = CENT / 2;
export const NICKEL: Price = 5 * CENT;

export const rankOf = (side: Side, price: Price): Rank => (side === "buy" ? price : -price);
export const exactly = (value: number): Range => ({ low: value, high: value });
export const isExact = (range: Range): boolean => range.low === range.high;
export const within = (value: number, range: Range): boolean => range.low <= value && value <= range.high;

/** The least range that holds both. It is `a` itself where that will do, so that identity tells of a change. */
export function hull(a: Range, b: Range): Range {
  if (a.low <= b.low && a.high >= b.high) return a;
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };
}

export const capped = (range: Range, cap: Rank): Range =>
  range.high <= cap ? range : { low: Math.min(range.low, cap), high: cap };

/** The tick outside the pilot's test groups. */
export const tickAt = (rank: Rank): Price => (Math.abs(rank) >= DOLLAR ? CENT : FINE_TICK);
export const roundDown = (rank: Rank, step: Price): Rank => Math.floor(rank / step) * step;
export const roundUp = (rank: Rank, step: Price): Rank => Math.ceil(rank / step) * step;

/** The range widened to whole ticks, since an engine may round either way. */
export const toTicks = ({ low, high }: Range): Range => ({
  low: roundDown(low, tickAt(low)),
  high: roundUp(high, tickAt(high)),
});

export const show = (rank: Rank): string => (Number.isFinite(rank) ? formatPrice(Math.abs(rank)) : "any price");

export function showRange({ low, high }: Range): string {
  if (low === high) return show(low);
  return Math.abs(low) < Math.abs(high) ? `${show(low)} to ${show(high)}` : `${show(high)} to ${show(low)}`;
}

/** "10.05 or less" for a buy's cap, "10.05 or more" for a sell's. */
export const showCap = (rank: Rank): string => `${show(rank)} or ${rank > 0 ? "less" : "more"}`;
