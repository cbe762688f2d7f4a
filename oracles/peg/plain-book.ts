import { bestQuote, requote } from "../nms/quotes.js";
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

/** A supplemental peg trades only with routable orders, and a plain book has none. */
export const WITHOUT_ROUTING: Amendment = { repeals: ["peg.supplemental"], withdraws: ["supplemental-peg"] };
