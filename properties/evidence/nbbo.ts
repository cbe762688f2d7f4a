import { opposite, type Side } from "../../oracles/market/events.js";
import { FINE_TICK, hull, isExact, NONE, type Range, roundDown, roundUp, UNKNOWN } from "./ranks.js";

/**
 * Every NBBO that an honest engine could hold, each side in its own ranks. The low end counts the away quote and
 * single round lots that are not pegged; the high end counts every displayed share but those of MDOs.
 */
export type Nbbo = Readonly<Record<Side, Range>>;

export const ANY_NBBO: Nbbo = { buy: UNKNOWN, sell: UNKNOWN };

export function widened(a: Nbbo, b: Nbbo): Nbbo {
  if (a === b) return a;
  const buy = hull(a.buy, b.buy);
  const sell = hull(a.sell, b.sell);
  return buy === a.buy && sell === a.sell ? a : { buy, sell };
}

/** Surely two-sided, and neither locked nor crossed. Venues differ too much in other markets to judge a peg there. */
export const isClear = ({ buy, sell }: Nbbo): boolean => buy.low > NONE && sell.low > NONE && buy.high + sell.high < 0;

export const isCertain = ({ buy, sell }: Nbbo): boolean => isExact(buy) && isExact(sell);

/** The midpoint in a side's ranks. An engine may round one that needs more than four decimals. */
export function midpointOf(nbbo: Nbbo, side: Side): Range {
  if (!isClear(nbbo)) return UNKNOWN;
  const own = nbbo[side];
  const far = nbbo[opposite(side)];
  return {
    low: roundDown((own.low - far.high) / 2, FINE_TICK),
    high: roundUp((own.high - far.low) / 2, FINE_TICK),
  };
}
