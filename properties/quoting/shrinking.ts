import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import { sideOf } from "../../oracles/market/events.js";
import { plus, roundDown, roundUp } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import { CENT, DOLLAR, type Price } from "../../oracles/market/price.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit, tenOClockPlus, withSecurities } from "../shrink/edits.js";
import type { Pass } from "../shrink/removals.js";
import { hasOddBand } from "./blame.js";

/** Moves a case into an ordinary stock in the middle of the day, and its quotes by as much as the percentages differ. */
export const plainerBand = (scope: Scope): Pass =>
  function* (session) {
    const { rulebook } = scope;
    const quote = session.events.findLast((event) => event.type === "order" && event.obligation);
    if (scope.securities || quote?.type !== "order" || !hasOddBand(session, rulebook)) return;
    const trigger = rulebook.clauses.has("quoting.percent-trigger") && { pauseTrigger: "10" };
    const stock = withSecurities(session, (security) => ({ ...omit(security, "tier", "previousClose"), ...trigger }));
    const plain = mapEvents(stock, (event, index) => ({ ...event, time: tenOClockPlus(index) }));
    const side = sideOf(quote.side);
    const [from, to] = [session, plain].map(({ start, events }) => {
      const exchange = new Exchange(rulebook, start);
      for (const event of events) exchange.apply(event);
      const market = exchange.markets.get(quote.symbol) as Market;
      const reference = market.away[side] ?? market.lastSale ?? 0;
      return percentOf(reference, market.rules.band(reference, market).designatedPercentage).down;
    }) as [Price, Price];
    for (const round of [roundUp, roundDown]) {
      const moved = (price: Price) => round(side, plus(side, price, from - to), price < DOLLAR ? 100 : CENT);
      yield mapEvents(plain, (event) =>
        event.type === "order" && event.obligation && event.price ? { ...event, price: moved(event.price) } : event,
      );
    }
  };
