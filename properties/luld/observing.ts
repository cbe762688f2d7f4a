import { SIDES, type Side } from "../../oracles/market/events.js";
import type { Observer, Watcher } from "../evidence/observer.js";
import { restrain } from "../evidence/placement.js";
import { type Rank, rankOf } from "../evidence/ranks.js";

/** By the side that it holds back, in that side's ranks. Infinity where there is none. */
export type Bands = Readonly<Record<Side, Rank>>;

declare module "../evidence/market.js" {
  interface ObservedMarket {
    /** The latest price bands, and those before them. */
    bands?: { readonly now: Bands; readonly before: Bands };
  }
}

const NO_BANDS: Bands = { buy: Infinity, sell: Infinity };

/** Follows the price bands, and says of each order that an engine may hold it at its band. */
export function watchBands(observer: Observer): Watcher | undefined {
  if (!observer.clauses.has("luld.trade")) return undefined;
  return {
    arrived({ order, accepted }) {
      if (!accepted && order.market.bands) order.bound = order.market.bands.now[order.side];
    },
    news(event) {
      if (event.type === "order" || event.type === "replace") {
        const order = observer.order(event.id);
        if (order?.market.bands) restrain(order, order.market.bands.now[order.side]);
      }
      if (event.type !== "bands") return;
      const market = observer.market(event.symbol);
      if (!market) return;
      const [buy, sell] = SIDES.map((side) => {
        const band = side === "buy" ? event.upper : event.lower;
        return band === null ? Infinity : rankOf(side, band);
      }) as [Rank, Rank];
      const now = { buy, sell };
      market.bands = { now, before: market.bands?.now ?? NO_BANDS };
      for (const order of observer.orders.values()) if (order.market === market) restrain(order, now[order.side]);
      market.shake();
    },
  };
}
