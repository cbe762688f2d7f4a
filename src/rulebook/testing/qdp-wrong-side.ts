import { defineRulebook, MILLISECOND } from "bookcheck";
export default defineRulebook({
  id: "qdp-cancel-5ms",
  extends: "edga-2025",
  parameters: { qdpDurationNs: 5 * MILLISECOND },
  amends: ["qdp.cancel"],
  clauses: [
    {
      id: "qdp.cancel",
      rule: "Cancelling the best displayed bid below a round lot starts or restarts a QDP period.",
      needs: ["mdo", "qdp"],
    },
  ],
  rules: (inherited) => ({
    cancel(order, market) {
      const { side, display } = order;
      const wasBest = display !== null && display === market.book[side].bestShown(1);
      inherited.cancel(order, market);
      if (wasBest && !market.book[side].shows(market.roundLot, display))
        market.rules.protect(side === "buy" ? "sell" : "buy", market);
    },
  }),
});
