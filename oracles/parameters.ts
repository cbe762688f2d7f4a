import type { Percent } from "./market/percent.js";
import { dollars, type Price } from "./market/price.js";
import { MILLISECOND } from "./market/time.js";

/** How far from its reference a market maker's quote may be: at entry, and while it rests. */
export interface Band {
  readonly designatedPercentage: Percent;
  readonly definedLimit: Percent;
}

/** The figures in the rules. Prices are micro-dollars: write them as `dollars("0.005")`. */
export interface Parameters {
  readonly maxQty: number;
  /** The tick from $1.00 up, and below. */
  readonly tick: Price;
  readonly subDollarTick: Price;
  /** A market order trades no further from the NBBO than the greater of these. */
  readonly collarAmount: Price;
  readonly collarPercent: Percent;
  readonly qdpDurationNs: number;
  /** The Tick Size Pilot's first and last days, its tick, and the tick of retail-program orders. */
  readonly pilotFrom: string;
  readonly pilotTo: string;
  readonly pilotTick: Price;
  readonly retailTick: Price;
  /** A taker of either size is exempt from trade-at. */
  readonly blockShares: number;
  readonly blockValue: Price;
  readonly tier1: Band;
  /** Tier 1 just after the open and just before the close. */
  readonly tier1Wide: Band;
  readonly tier2: Band;
  readonly tier2SubDollar: Band;
  /** What NSX takes off the pause trigger, and the trigger it assumes while none is in effect or exists. */
  readonly triggerLess: Band;
  readonly triggerOutOfEffect: Percent;
  readonly triggerAbsent: Percent;
}

export const PARAMETERS: Parameters = {
  maxQty: 999_999,
  tick: dollars("0.01"),
  subDollarTick: dollars("0.0001"),
  collarAmount: dollars("0.50"),
  collarPercent: "5",
  qdpDurationNs: 2 * MILLISECOND,
  pilotFrom: "2016-10-03",
  pilotTo: "2018-09-28",
  pilotTick: dollars("0.05"),
  retailTick: dollars("0.001"),
  blockShares: 5_000,
  blockValue: dollars("100000"),
  tier1: { designatedPercentage: "8", definedLimit: "9.5" },
  tier1Wide: { designatedPercentage: "20", definedLimit: "21.5" },
  tier2: { designatedPercentage: "28", definedLimit: "29.5" },
  tier2SubDollar: { designatedPercentage: "30", definedLimit: "31.5" },
  triggerLess: { designatedPercentage: "2", definedLimit: "0.5" },
  triggerOutOfEffect: "22",
  triggerAbsent: "32",
};
