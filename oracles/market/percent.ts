import { memoized } from "./memoized.js";
import { Exact, type Price } from "./price.js";

/** A percentage, as a decimal string. */
export type Percent = string;

const shares = memoized((percent: Percent) => {
  const [numerator, denominator] = new Exact(percent).div(100).toFraction().map(Number) as [number, number];
  return (price: Price) => {
    const product = price * numerator;
    // Whole numbers are exact up to 2^53, and far quicker than decimals.
    if (Number.isInteger(price) && Number.isSafeInteger(product) && product >= 0 && Number.isSafeInteger(denominator)) {
      const rest = product % denominator;
      const down = (product - rest) / denominator;
      return { down, up: rest === 0 ? down : down + 1 };
    }
    const share = new Exact(price).times(percent).div(100);
    return { down: share.floor().toNumber(), up: share.ceil().toNumber() };
  };
});

/**
 * A percentage of a price, rounded both ways to the micro-dollar. A whole amount is at most the exact share
 * when it is at most `down`, and at least the exact share when it is at least `up`.
 */
export const percentOf = (price: Price, percent: Percent): { readonly down: Price; readonly up: Price } =>
  shares(percent)(price);

const differences = memoized((percent: Percent) =>
  memoized((points: Percent) => new Exact(percent).minus(points).toFixed()),
);

export const lessPoints = (percent: Percent, points: Percent): Percent => differences(percent)(points);
