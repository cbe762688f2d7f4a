import type { BookRow } from "../../oracles/market/answers.js";
import type { ObservedMarket } from "../evidence/market.js";
import type { Observer, Watcher } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { restrain } from "../evidence/placement.js";
import { NONE } from "../evidence/ranks.js";
import type { Step } from "../evidence/step.js";

declare module "../evidence/market.js" {
  interface ObservedMarket {
    /** The event at which the short-sale price test came on, while it is on. */
    testedSince?: number;
  }
}
declare module "../evidence/order.js" {
  interface ObservedOrder {
    /** A short sale's row in the book of the event before this one, and how much of it had filled by then. */
    stood?: { readonly before: number; readonly row: BookRow; readonly filled: number };
  }
}

export const isShort = ({ terms }: ObservedOrder): boolean => terms.side === "sell-short";

/** Where a short sale stood as this event began, if the engine showed that. */
export const stoodAt = ({ stood }: ObservedOrder, { index }: Step): ObservedOrder["stood"] =>
  stood?.before === index ? stood : undefined;

/** Follows the price test. While it is on, an engine may move a short sale whenever the NBB may have moved. */
export function watchPriceTest(observer: Observer): Watcher | undefined {
  if (!observer.clauses.has("ssr.execute")) return undefined;
  const tested = new Set<ObservedMarket>();
  return {
    began() {
      const { index } = observer;
      for (const market of tested) {
        const shorts = [...market.sell.others].filter(isShort);
        for (const order of shorts) {
          const { row, filled, listedAt } = order;
          if (row && listedAt === index - 1) order.stood = { before: index, row, filled };
          restrain(order, NONE);
        }
        if (shorts.length > 0) observer.touch(market).observe(true);
      }
    },
    arrived({ order, accepted }) {
      if (!accepted && isShort(order) && tested.has(order.market)) order.bound = NONE;
    },
    news(event) {
      if (event.type === "order" || event.type === "replace") {
        const order = observer.order(event.id);
        // An engine may also move an order to the back of its queue for a new mark.
        if (order && tested.has(order.market) && (isShort(order) || (event.type === "replace" && event.side))) {
          restrain(order, NONE);
          order.market.observe();
        }
      }
      const market = event.type === "ssr" && observer.market(event.symbol);
      if (!market) return;
      market.testedSince = event.active ? (market.testedSince ?? observer.index) : undefined;
      if (event.active) tested.add(market);
      else tested.delete(market);
      for (const order of event.active ? observer.orders.values() : [])
        if (order.market === market && isShort(order)) restrain(order, NONE);
      market.shake();
    },
  };
}
