// A new kind of peg, with a flaw to find:
//   npx bookcheck fuzz --rulebook node_modules/bookcheck/examples/rulebooks/step-peg.ts --time 10s
import { defineRulebook, formatPrice, type Market, type Order, opposite, type Price, plus, property } from "bookcheck";

const STEP_PEG = "x-step-peg";

function stepPrice({ side }: Order, market: Market): Price | undefined {
  const [bid, offer] = [market.nbbo[side], market.nbbo[opposite(side)]];
  if (bid === null || offer === null) return undefined;
  // The flaw: Math.min holds a buy back, but pushes a sell on. `capped(side, ...)` would serve both.
  return market.downToTick(side, Math.min(plus(side, bid, market.tick(bid)), market.tickBelow(side, offer)));
}

export default defineRulebook({
  id: "step-peg",
  extends: "edgx-2015",
  clauses: [
    { id: "step.price", rule: "A Step Peg to buy is hidden one tick above the NBB, but always below the NBO." },
  ],
  kinds: { [STEP_PEG]: { clause: "step.price" } },

  rules: (inherited) => ({
    isHidden: (terms) => terms.kind === STEP_PEG || inherited.isHidden(terms),
    peggedPrice: (order, market) =>
      order.terms.kind === STEP_PEG ? stepPrice(order, market) : inherited.peggedPrice(order, market),
  }),

  properties: [
    property({
      clause: "step.price",
      title: "A Step Peg never reaches the far side of the NBBO",
      deed: "let a Step Peg reach the far side of the NBBO",
      on: "sighting",
      judge({ order, rank, nbbo }) {
        // A sell's rank is its price negated, so two ranks on opposite sides add up to zero where they lock.
        const far = nbbo[opposite(order.side)].low;
        if (order.kind !== STEP_PEG || far === -Infinity) return undefined;
        if (rank + far < 0) return "held";
        const [quote, price] = [far, rank].map((each) => formatPrice(Math.abs(each)));
        return { expected: `${order.id} stays short of ${quote}`, actual: `it is at ${price}`, order };
      },
    }),
  ],

  scenarios: [
    {
      aims: ["step.price"],
      play(script) {
        script.quoteAt(-3, 3);
        script.bid({ kind: STEP_PEG });
        // The spread closes to two ticks, one or none.
        script.quoteAt(0, script.random.between(0, 2));
        script.hit(script.at(-1));
      },
    },
  ],
});
