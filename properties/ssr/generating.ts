import { isShort } from "../../oracles/ssr/rules.js";
import type { Generating } from "../family.js";
import type { Script } from "../generators/script.js";

export function setPriceTest(script: Script, active: boolean): void {
  script.send({ type: "ssr", symbol: script.symbol, active });
}

export const SELL_MARKS = ["sell", "sell-short", "sell-short-exempt"] as const;

export const SSR_GENERATING: Generating = {
  // While the test is on, the sales of every scenario are often short.
  adjust(order, { market, random }) {
    if (market.priceTest && order.side === "sell" && random.percent(50))
      order.side = random.percent(85) ? "sell-short" : "sell-short-exempt";
  },

  moves: (script, palette) => [
    [palette.has("ssr") ? 4 : 0, () => setPriceTest(script, !script.market.priceTest || script.random.percent(40))],
  ],

  // Whether a sale that is marked short where it stands, at or below the NBB, keeps the exemption of a displayed order.
  isUnsettled(event, { venue, markets }) {
    const order = event.type === "replace" && event.side === "sell-short" ? venue.orders.get(event.id) : undefined;
    if (order?.side !== "sell" || isShort(order) || order.display === null) return false;
    const market = markets.get(order.terms.symbol);
    return order.display <= (market?.nbbo.buy ?? 0) && venue.rulebook.clauses.has("ssr.execute");
  },
};
