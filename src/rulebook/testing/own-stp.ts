// Self-trade prevention (cancel the taker) as a rulebook of one's own.
import { defineRulebook, fc } from "bookcheck";

const self = ({ taker, maker }) => taker.terms.instructions?.stp && maker.terms.instructions?.stp;
const blocked = new WeakSet();
export default defineRulebook({
  id: "stp",
  extends: "price-time",
  clauses: [{ id: "stp.taker", rule: "A taker that meets its own firm's order is cancelled.", needs: ["stp"] }],
  instructions: { stp: fc.constant({ firm: "x", instructions: { stp: true } }) },
  rules: (inherited) => ({
    stopsAt: (p, m) => (self(p) ? !!blocked.add(p.taker) : inherited.stopsAt(p, m)),
    place: (o, m) => (blocked.has(o) ? undefined : inherited.place(o, m)),
  }),
});
