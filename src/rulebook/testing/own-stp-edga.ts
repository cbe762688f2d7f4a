import { defineRulebook, fc, property, type Terms } from "bookcheck";

const FLAW = process.env.FLAW === "1";
const stp = (t: Terms) => t.instructions?.stp === "cancel-newest";
const self = (a: Terms, b: Terms) => a.firm !== undefined && a.firm === b.firm && stp(a) && stp(b);
export default defineRulebook({
  id: "stp-cn",
  extends: "edga-2025",
  clauses: [
    {
      id: "stp.cancel-newest",
      rule: "An STP order that would trade with its own firm's STP order is cancelled.",
      needs: ["stp"],
    },
  ],
  instructions: {
    stp: fc
      .constantFrom("AAAA", "BBBB")
      .map((firm): Partial<Terms> => ({ firm, instructions: { stp: "cancel-newest" } })),
  },
  rules: (inherited) => {
    const hit = new WeakSet<object>();
    return {
      stopsAt(p, market) {
        if (self(p.taker.terms, p.maker.terms) && !(FLAW && p.maker.hidden)) {
          hit.add(p.taker);
          return true;
        }
        return inherited.stopsAt(p, market);
      },
      dispose(order, sweep, market) {
        if (hit.has(order) && order.open > 0) market.remove(order, "stp.cancel-newest");
        else inherited.dispose(order, sweep, market);
      },
    };
  },
  properties: [
    property({
      clause: "stp.cancel-newest",
      title: "No firm trades with itself",
      on: "trade",
      judge: ({ maker, taker }) =>
        self(maker.terms, taker.terms)
          ? { expected: "no self trade", actual: `${taker.id} takes ${maker.id}` }
          : stp(taker.terms) && stp(maker.terms)
            ? "held"
            : undefined,
    }),
  ],
});
