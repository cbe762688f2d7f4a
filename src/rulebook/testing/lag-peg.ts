// A kind, an instruction and a setting at once. With FLAW set, the logic ignores the setting.
import { defineRulebook, dollars, fc, plus } from "bookcheck";

export default defineRulebook({
  id: "lag",
  extends: "price-time+peg",
  clauses: [
    { id: "lag.price", rule: "A Lag Peg to buy is a cent or two below the NBB.", settings: ["x-lag"] },
    { id: "lag.most", rule: "An order trades with none that is larger than its `most`.", needs: ["most"] },
  ],
  kinds: { "x-lag-peg": { clause: "lag.price", takes: ["offset"] } },
  settings: { "x-lag": { type: ["0.01", "0.02"], meaning: "How far a Lag Peg is behind" } },
  instructions: {
    most: { terms: fc.integer({ min: 1, max: 5 }).map((most) => ({ instructions: { most } })), notWith: ["fok"] },
  },
  trade: {
    "lag.most": ({ taker, maker }) => maker.hidden || maker.open <= (taker.terms.instructions?.most ?? Infinity),
  },
  rules: (inherited) => ({
    peggedPrice(order, market) {
      const price = inherited.peggedPrice(order, market);
      if (order.terms.kind !== "x-lag-peg" || price === undefined) return price;
      return plus(order.side, price, -dollars(process.env.FLAW ? "0.01" : market.venue.settings["x-lag"]));
    },
  }),
});
