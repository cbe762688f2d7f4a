import { Decimal } from "decimal.js";
import { memoized } from "./memoized.js";

/** Whole micro-dollars. Every price below $1,000,000 is exact, and comparing two costs one instruction. */
export type Price = number;

export const DOLLAR: Price = 1_000_000;
export const CENT: Price = 10_000;
/** Prices on the wire stay below this. */
export const PRICE_CEILING: Price = 1_000_000 * DOLLAR;

/** Our own constructor, so that a host program's `Decimal.set` cannot change a verdict. */
export const Exact = Decimal.clone({ defaults: true, precision: 40 });

const DECIMAL = /^-?\d{1,20}(\.\d{1,20})?$/;

/** Whether the text is a plain decimal: digits with an optional sign and fraction, and no exponent. */
export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** Reads a decimal string. Undefined if it is none, is finer than a micro-dollar, or is too large to hold exactly. */
export const parsePrice: (text: string) => Price | undefined = memoized((text) => {
  if (!isDecimal(text)) return undefined;
  const micros = new Exact(text).times(DOLLAR).toNumber();
  return Number.isSafeInteger(micros) && new Exact(text).decimalPlaces() <= 6 ? micros + 0 : undefined;
});

/** Reads a decimal string that must be a price, such as a constant: `dollars("10.05")`. */
export function dollars(text: string): Price {
  const price = parsePrice(text);
  if (price === undefined) throw new RangeError(`${JSON.stringify(text)} is not a decimal with at most six places`);
  return price;
}

/** Prints a price with two decimals, or as many more as it needs. */
export const formatPrice: (price: Price) => string = memoized((price) => {
  const amount = new Exact(price).div(DOLLAR);
  return amount.toFixed(Math.max(2, amount.decimalPlaces()));
});
