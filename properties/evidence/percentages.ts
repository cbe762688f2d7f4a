import { memoized } from "../../oracles/market/memoized.js";
import { DOLLAR, Exact } from "../../oracles/market/price.js";
import type { Time } from "../../oracles/market/time.js";
import type { ObservedSide } from "./book-side.js";
import type { ObservedMarket } from "./market.js";
import { hull, NONE, type Range, type Rank } from "./ranks.js";

declare module "./market.js" {
  interface ObservedMarket {
    triggerBand: Band | undefined;
  }
}

const SCALE = 10n ** 20n;

export class Percent {
  private readonly scaled: bigint;
  /** The last answer for each side: a reference changes far less often than it is asked about. */
  private readonly references = [0, 0];
  private readonly edges = [0, 0];

  constructor(readonly text: string) {
    this.scaled = BigInt(new Exact(text).times(SCALE.toString()).toFixed(0));
  }

  /** The least aggressive whole micro-dollar that is no more than this far from the reference. */
  edge(reference: Rank): Rank {
    if (!Number.isFinite(reference)) return reference;
    const slot = reference > 0 ? 0 : 1;
    if (this.references[slot] !== reference) {
      this.references[slot] = reference;
      this.edges[slot] = reference - Number((BigInt(Math.floor(Math.abs(reference))) * this.scaled) / (100n * SCALE));
    }
    return this.edges[slot] as Rank;
  }
}

/** A Designated Percentage with its Defined Limit. */
export interface Band {
  readonly designated: Percent;
  readonly limit: Percent;
}

/** The narrowest and the widest band that an honest engine may be applying. */
export interface Bands {
  readonly narrow: Band;
  readonly wide: Band;
}

const band = (designated: string, limit: string): Band => ({
  designated: new Percent(designated),
  limit: new Percent(limit),
});

export const TIER_1 = band("8", "9.5");
const TIER_1_WIDE = band("20", "21.5");
const TIER_2 = band("28", "29.5");
const TIER_2_SUB_DOLLAR = band("30", "31.5");

/** NSX 11.8(a)(1)(B)(iv) and (v): the trigger less two points, and less half a point. */
export const triggerBand = memoized(
  (trigger: string): Band => band(new Exact(trigger).minus(2).toFixed(), new Exact(trigger).minus("0.5").toFixed()),
);

const TRIGGERS_OFF = triggerBand("22");
const NO_TRIGGER = triggerBand("32");

function byTrigger(market: ObservedMarket, since: Time): Bands {
  const own = market.triggerBand ?? NO_TRIGGER;
  if (market.hours.triggers(since).surely) return { narrow: own, wide: own };
  const narrower = own.designated.edge(1000 * DOLLAR) > TRIGGERS_OFF.designated.edge(1000 * DOLLAR);
  return narrower ? { narrow: own, wide: TRIGGERS_OFF } : { narrow: TRIGGERS_OFF, wide: own };
}

/** The stock's "price" may be the reference, the previous close or the last sale. */
function byPrice({ security, sale }: ObservedMarket, reference: Range): Bands {
  const ends = [Math.abs(reference.low), Math.abs(reference.high)];
  if (ends.includes(Infinity)) return { narrow: TIER_2, wide: TIER_2_SUB_DOLLAR };
  if (security.previousClose !== undefined) ends.push(security.previousClose);
  return {
    narrow: Math.max(sale.high, ...ends) >= DOLLAR ? TIER_2 : TIER_2_SUB_DOLLAR,
    wide: Math.min(sale.low, ...ends) < DOLLAR ? TIER_2_SUB_DOLLAR : TIER_2,
  };
}

/** The bands that may have applied at any time from `since` until now. Undefined if the rulebook has none we know. */
export function bandsFor(market: ObservedMarket, reference: Range, since: Time): Bands | undefined {
  if (market.clauses.has("quoting.percent-trigger")) return byTrigger(market, since);
  if (!market.clauses.has("quoting.percent-tiers")) return undefined;
  if (market.security.tier === 2) return byPrice(market, reference);
  const { possibly, surely } = market.hours.midday(since);
  return { narrow: possibly ? TIER_1 : TIER_1_WIDE, wide: surely ? TIER_1 : TIER_1_WIDE };
}

/** The last sale in a side's ranks: empty if there has been none. */
export function saleFor({ side, market: { sale } }: ObservedSide): Range {
  return side === "buy" ? sale : { low: -sale.high, high: -sale.low };
}

/** The NBB, else the last sale. Empty if there is neither. */
export function referenceFor(bookSide: ObservedSide, best: Range): Range {
  if (best.low > NONE) return best;
  return best.high === NONE ? saleFor(bookSide) : hull(best, saleFor(bookSide));
}
