import { defineRulebook, fc } from "bookcheck";

const isAon = (t) => t.instructions?.aon === true;
export default defineRulebook({
  id: "aon",
  extends: "price-time",
  clauses: [{ id: "aon.whole", rule: "An all-or-none order trades whole or not at all.", needs: ["aon"] }],
  instructions: { aon: fc.constant({ instructions: { aon: true } }) },
  trade: { "aon.whole": ({ taker, maker }) => !isAon(maker.terms) || taker.open >= maker.open },
  rules: (inherited) => ({
    keeps: (order, sweep, market) => (!isAon(order.terms) || order.open === 0) && inherited.keeps(order, sweep, market),
    cancelStranded: () => false,
  }),
});
