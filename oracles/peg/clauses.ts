import { BOE } from "../book/clauses.js";
import type { Clause } from "../clause.js";

export const PEG_CLAUSES: readonly Clause[] = [
  {
    id: "peg.primary",
    rule: "A primary peg to buy follows the NBB, plus its offset, and is displayed unless it says otherwise.",
    citation: BOE,
    published: true,
    needs: ["primary-peg"],
    readings: [
      "`pegReference` may put the away quote, or the venue's own, in the place of the NBBO.",
      "That setting does not move MDOs, Market Maker Pegs or midpoint pegs in the pilot's test groups, for which a filing names the NBBO.",
      "Under `oddLots: aggregate` the venue's own bid is the best price at or above which a round lot is displayed in all.",
    ],
    settings: ["pegReference", "oddLots"],
  },
  {
    id: "peg.market",
    rule: "A market peg to buy follows the NBO, plus its offset, and is always hidden.",
    citation: BOE,
    published: true,
    needs: ["market-peg"],
    settings: ["pegReference", "oddLots"],
  },
  {
    id: "peg.midpoint",
    rule: "A midpoint peg follows the midpoint of the NBBO and is always hidden.",
    citation: BOE,
    published: true,
    readings: [
      "`no-lock` does not trade while the NBBO is locked.",
      "`alternate` is at the lower of the midpoint and one tick above the NBB.",
      "On a plain book, `midpointOffTick` says how a midpoint is rounded to the engine's declared `tick`.",
    ],
    needs: ["midpoint-peg"],
    settings: ["pegReference", "oddLots", "midpointOffTick"],
  },
  {
    id: "peg.supplemental",
    rule: "A supplemental peg to buy rests hidden at the NBB and trades only there, with an arriving routable sell that the supplemental pegs can fill completely.",
    readings: [
      "It is a day order, never takes, and does not trade while the NBBO is locked.",
      "A routable FOK order counts as routable; an order with a minimum does not.",
    ],
    needs: ["supplemental-peg"],
    settings: ["pegReference", "oddLots"],
  },
];
