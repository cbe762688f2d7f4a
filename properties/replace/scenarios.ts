import { anyReplace } from "../generators/moves.js";
import { anyMark } from "../generators/orders.js";
import type { Scenario } from "../generators/scenario.js";
import type { SomeTerms } from "../generators/script.js";

export const REPLACE_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["replace.terms", "replace.max-floor", "replace.min-qty", "book.replace"],
    play(s) {
      s.quoteAt(-3, 3);
      const kinds = [
        {},
        {},
        { maxFloor: s.lot },
        { hidden: true },
        { hidden: true, minQty: 2 * s.lot },
        { stopPrice: s.at(1) },
      ];
      const terms = { price: s.at(0), qty: 3 * s.lot, ...s.random.pick(kinds) };
      const id = s.order(anyMark(s, s.side), terms);
      s.bid(terms);
      if (s.random.percent(40)) s.offer({ price: s.at(2) });
      s.random.times(2, 4, () => {
        anyReplace(s, id, 80);
        if (s.random.percent(60)) s.hit(s.at(0), s.lot * s.random.between(1, 2));
      });
    },
  },
  {
    // One change at a time, and then an order that shows whether it took effect.
    aims: ["replace.terms", "replace.max-floor", "replace.min-qty"],
    play(s) {
      const { random, lot } = s;
      const price = s.at(0);
      const withMinimum: SomeTerms = { hidden: true, minQty: 2 * lot };
      const changes: [terms: SomeTerms, change: SomeTerms][] = [
        [{ hidden: true }, { minQty: 2 * lot }],
        [withMinimum, { minQty: random.pick([lot, 3 * lot]) }],
        [withMinimum, { minQtyMode: "each" }],
        [{}, { maxFloor: lot }],
        [{ maxFloor: lot }, { maxFloor: 2 * lot }],
        [{}, { hidden: true }],
        [{ hidden: true }, { hidden: false }],
        [{}, { side: s.side === "buy" ? "sell" : random.pick(["sell-short", "sell-short-exempt"]) }],
        [s.side === "buy" ? {} : { side: "sell-short" }, { side: s.side }],
        [{}, { kind: "market" }],
        [{}, { kind: random.pick(["primary-peg", "midpoint-peg"]) }],
      ];
      s.quoteAt(-2, 2);
      s.replace(s.bid({ price: s.at(-1), qty: 2 * lot }), random.pick([{ qty: lot }, { price: s.at(-2) }]));
      random.times(1, 3, () => {
        const [terms, change] = random.pick(changes);
        const id = s.bid({ price, qty: 4 * lot, ...terms });
        s.replace(id, change);
        const behind = s.bid({ price, hidden: terms.hidden });
        random.times(1, 2, () => s.hit(price, random.pick([lot, lot, 2 * lot])));
        for (const each of [id, behind].filter((each) => s.find(each))) s.cancel(each);
      });
    },
  },
];
