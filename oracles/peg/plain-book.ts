import { capped, plus, roundDown } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import { bestQuote, followedBy, requote } from "../nms/quotes.js";
import { follow, observe } from "../nms/rules.js";
import type { Amendment } from "../rulebook.js";

/** On a plain book the away quote is only a price for pegs to follow. It protects nothing, and moves no other order. */
export const QUOTES_TO_FOLLOW: Amendment = {
  events: ["quote"],
  rules: (inherited) => ({
    bestQuote,
    follow,
    observe: (event, market) => {
      if (event.type === "quote") observe(event, market);
    },
    watches: (order) => order.pegged || inherited.watches(order),
    place: (order, market) => {
      if (!order.pegged) return inherited.place(order, market);
      const ranked = market.rules.ownPrice(order, market);
      return { ranked, display: order.hidden ? null : ranked };
    },
    followQuotes: (market) => {
      requote(market);
      for (const order of market.selectInTurn(({ pegged }) => pegged)) market.rules.follow(order, market);
    },
  }),
};

/** A plain book has no tick rule, so a peg's price is rounded only to a tick that the engine declares. */
export const ON_DECLARED_TICK: Amendment = {
  rules: (inherited) => ({
    peggedPrice: (order, market) => {
      const price = inherited.peggedPrice(order, market);
      const { rulebook, settings } = market.venue;
      const tick = rulebook.declaredTick;
      if (price === undefined || tick === undefined) return price;
      const { side, terms } = order;
      if (terms.kind !== "midpoint-peg") return roundDown(side, price, tick);
      const quotes = followedBy(order, market) as Record<typeof side, Price>;
      const exact = Math.floor((quotes.buy + quotes.sell) / 2);
      const way = { passive: side, down: "buy", up: "sell", exact: undefined, unstated: undefined } as const;
      const roundedAs = way[settings.midpointOffTick];
      const midpoint = roundedAs ? roundDown(roundedAs, exact, tick) : exact;
      return terms.midpoint === "alternate" ? capped(side, midpoint, plus(side, quotes[side], tick)) : midpoint;
    },
  }),
};

/** A supplemental peg trades only with routable orders, and a plain book has none. */
export const WITHOUT_ROUTING: Amendment = { repeals: ["peg.supplemental"], withdraws: ["supplemental-peg"] };
