import { memoized } from "./memoized.js";
import { Exact, type Price } from "./price.js";

/** A percentage, as a decimal string. */
export type Percent = string;

const shares = memoized((percent: Percent) =>
  memoized((price: Price) => {
    const share = new Exact(price).times(percent).div(100);
    return { down: share.floor().toNumber(), up: share.ceil().toNumber() };
  }),
);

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
