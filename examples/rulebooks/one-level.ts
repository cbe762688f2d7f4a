// A new instruction, with a flaw to find:
//   npx bookcheck fuzz --rulebook node_modules/bookcheck/examples/rulebooks/one-level.ts --time 10s
import { defineRulebook, fc, property, type Terms } from "bookcheck";

const isOneLevel = (terms: Terms) => terms.instructions?.oneLevel === true;

export default defineRulebook({
  id: "one-level",
  extends: "edgx-2015",
  clauses: [
    {
      id: "one-level.price",
      rule: "A One Level order is IOC, and takes at a single price.",
      needs: ["oneLevel", "ioc"],
    },
  ],
  instructions: { oneLevel: fc.constant<Partial<Terms>>({ tif: "ioc", instructions: { oneLevel: true } }) },

  entry: { "one-level.price": ({ terms }) => !isOneLevel(terms) || terms.tif === "ioc" },

  rules: (inherited) => ({
    // The flaw: an order with discretion is let through, as if it could always match the best price.
    // It trades at the taker's own limit instead, which is a second price.
    stopsAt: (pairing, market) => {
      const { taker, maker } = pairing;
      const isBehind = maker.ranked !== market.book[maker.side].best && maker.terms.discretion === 0;
      return (isOneLevel(taker.terms) && isBehind) || inherited.stopsAt(pairing, market);
    },
  }),

  properties: [
    property({
      clause: "one-level.price",
      title: "A One Level order never takes at two prices",
      deed: "let a One Level order take at more than one price",
      on: "arrival",
      judge: ({ order }, { answer }) => {
        const taken = answer.reports.flatMap((each) =>
          each.type === "trade" && each.taker === order.id ? each.price : [],
        );
        const prices = new Set(taken).size;
        if (!isOneLevel(order.terms) || prices === 0) return undefined;
        return prices === 1 ? "held" : { expected: `${order.id} takes at one price`, actual: `it takes at ${prices}` };
      },
    }),
  ],
});
