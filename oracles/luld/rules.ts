import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import { SIDES, type Side } from "../market/events.js";
import { above } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import { tighter } from "../nms/bounds.js";
import type { Amendment } from "../rulebook.js";
import type { Bound, TradeCheck } from "../rules.js";
import { LULD_CLAUSES } from "./clauses.js";

declare module "../engine/market.js" {
  interface Market {
    /** By the side that it holds back: the upper band for buys, and the lower for sells. */
    priceBands?: Readonly<Record<Side, Price | null>>;
  }
}

const CLAUSES = { trade: "luld.trade", display: "luld.display", reprice: "luld.reprice" };

/** For a buy, the upper band. */
export const bandFor = (side: Side, market: Market): Price | null => market.priceBands?.[side] ?? null;

/** luld.trade */
const isWithinBands: TradeCheck = ({ price }, market) =>
  SIDES.every((side) => !above(side, price, bandFor(side, market) ?? price));

/** luld.display, luld.reprice: a buy pays no more than the upper band, and rests no higher. */
function boundOf({ side }: Order, market: Market): Bound | undefined {
  const band = bandFor(side, market);
  return band === null ? undefined : { limit: band, resting: market.downToTick(side, band), clauses: CLAUSES };
}

/** luld.reprice: the orders that a new band has passed are moved as the book next settles. */
function setBands(upper: Price | null, lower: Price | null, market: Market): void {
  market.priceBands = { buy: upper, sell: lower };
  market.hasHadBounds = true;
  for (const side of SIDES) {
    const band = bandFor(side, market);
    if (band !== null) for (const order of market.book[side].orders(band)) market.watched.add(order);
  }
}

export const LULD: Amendment = {
  clauses: LULD_CLAUSES,
  trade: { "luld.trade": isWithinBands },
  rules: (inherited) => ({
    observe: (event, market) => {
      if (event.type === "bands") setBands(event.upper, event.lower, market);
      inherited.observe(event, market);
    },

    bound: (order, market) => {
      const [own, other] = [boundOf(order, market), inherited.bound(order, market)];
      return own ? tighter(order, own, other) : other;
    },

    noteTrade: (pairing, market) => {
      inherited.noteTrade(pairing, market);
      const { taker, maker, price } = pairing;
      if (SIDES.some((side) => price === bandFor(side, market))) market.decided("luld.trade", taker, maker);
    },
  }),
};
