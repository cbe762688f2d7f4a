import type { Side } from "./events.js";
import type { Price } from "./price.js";

// Rules are written for buy orders, in these words, and sells mirror them: "above" means more aggressive.

/** Whether `price` is more aggressive than `other`: higher for a buy, lower for a sell. */
export const above = (side: Side, price: Price, other: Price): boolean =>
  side === "buy" ? price > other : price < other;

export const atOrAbove = (side: Side, price: Price, other: Price): boolean => !above(side, other, price);

/** The price, held down to the cap if there is one. */
export const capped = (side: Side, price: Price, cap: Price | null | undefined): Price =>
  cap != null && above(side, price, cap) ? cap : price;

export const higher = (side: Side, price: Price, other: Price): Price => (above(side, other, price) ? other : price);

/** The price made more aggressive by an amount. */
export const plus = (side: Side, price: Price, amount: Price): Price =>
  side === "buy" ? price + amount : price - amount;

export const minus = (side: Side, price: Price, amount: Price): Price => plus(side, price, -amount);

/** How much more aggressive `price` is than `other`. */
export const excess = (side: Side, price: Price, other: Price): Price =>
  side === "buy" ? price - other : other - price;

/** Rounds to the step, away from the other side of the market. */
export const roundDown = (side: Side, price: Price, step: Price): Price =>
  (side === "buy" ? Math.floor(price / step) : Math.ceil(price / step)) * step;

/** Rounds to the step, toward the other side of the market. */
export const roundUp = (side: Side, price: Price, step: Price): Price =>
  roundDown(side === "buy" ? "sell" : "buy", price, step);

/** The limit of an order that has none. */
export const unlimited = (side: Side): Price => plus(side, 0, Number.POSITIVE_INFINITY);
