import type { Clause } from "../clause.js";

const filed = (paragraph: string) => ({ citation: `EDGA 11.21${paragraph}`, filedIn: ["edga-2016"] });
const published = { citation: "The SEC's Tick Size Pilot Plan", published: true };

export const PILOT_CLAUSES: readonly Clause[] = [
  {
    ...filed(", preamble and (c)"),
    id: "pilot.scope",
    rule: "The pilot's rules hold only while it runs, in the three test groups, and in the control group only where they say so.",
    readings: [
      "The published dates are 2016-10-03 to 2018-09-28, and `pilotGroup` is the group on the session's date.",
    ],
  },
  {
    ...filed("(a)(2), (a)(4)"),
    id: "pilot.quote-increment",
    rule: "In a test group no order is accepted, ranked or shown off the $0.05 step, except at the midpoint or in a retail program.",
    readings: ["The filing quotes this for Test Group One. For Two and Three it comes from the published Plan."],
    filedFor: ["G1"],
    refuses: true,
  },
  {
    ...filed("(a)(4)"),
    id: "pilot.retail",
    rule: "Retail-program orders may be accepted and ranked in steps finer than $0.05.",
    readings: [
      "They are market orders, or hidden limit orders in $0.001 steps, in the test groups only, and they trade only with each other.",
      "Of the other pilot clauses only `pilot.discretion`, `pilot.hidden-midpoint` and `pilot.collar` bind them.",
      "In Test Groups Two and Three a trade off the step must improve on the quote by $0.005 or more, as the published Plan has it. We take that quote to be the NBBO on the maker's side, and ask for no improvement where there is none.",
    ],
    permission: true,
    needs: ["retail-program"],
  },
  {
    ...filed("(a)(4)"),
    id: "pilot.g1-trading",
    rule: "Test Group One may still trade at any increment that Rule 11.6(i) allows.",
    readings: ["That includes the half cent of `edge.half-tick`."],
    permission: true,
    needs: ["post-only", "hidden"],
  },
  {
    ...published,
    id: "pilot.trade-increment",
    rule: "In Test Groups Two and Three a trade is on the $0.05 step or at the midpoint.",
    needs: [["midpoint-peg", "hidden", "sliding"]],
  },
  {
    ...published,
    id: "pilot.trade-at",
    rule: "In Test Group Three, at the price of an away quote, only shares displayed at that price may be the maker.",
    readings: [
      "An ISO, a taker whose whole size is 5,000 shares or $100,000 at the trade price, and a crossed NBBO are exempt. These details come from a secondary account, and the Plan's other exceptions are not modelled.",
      "Either away quote counts.",
    ],
    needs: [["hidden", "reserve"]],
  },
  {
    ...filed("(c)(1)"),
    id: "pilot.collar",
    rule: "In testing whether a market buy is more than 5% above the NBO, its execution price is first rounded down to $0.05.",
    readings: [
      "That shows only in a trade off the step, which here takes a retail-program market order in Test Group One.",
    ],
    needs: ["market", "retail-program"],
  },
  {
    ...filed("(c)(2)"),
    id: "pilot.market-peg-swap",
    rule: "In Test Groups One and Two a market peg takes an arriving Post Only order that locks it without taking, unless another kind of order is ahead of the peg.",
    readings: ["The rest of the Post Only order then posts or is cancelled as usual."],
    needs: ["market-peg", "post-only"],
  },
  {
    ...filed("(c)(2)"),
    id: "pilot.market-peg-g3",
    rule: "Test Group Three does not accept market pegs.",
    refuses: true,
    needs: ["market-peg"],
  },
  {
    ...filed("(c)(3)"),
    id: "pilot.midpoint-entry",
    rule: "In a test group a midpoint peg's limit must be on the $0.05 step, and it may not use the alternate peg.",
    readings: ["Both are rejected."],
    needs: ["midpoint-peg"],
  },
  {
    ...filed("(c)(3)"),
    id: "pilot.midpoint-price",
    rule: "In a test group a midpoint peg trades at the midpoint, on the step or not, or at a better price that is on the step.",
    readings: ["Better means better for the order."],
    needs: ["midpoint-peg"],
  },
  {
    ...filed("(c)(4)"),
    id: "pilot.discretion",
    rule: "Orders with discretion are not accepted in any test group, nor in the control group.",
    readings: ["That includes MDOs."],
    refuses: true,
    needs: [["discretion", "mdo"]],
  },
  {
    ...filed("(c)(5)"),
    id: "pilot.hidden-midpoint",
    rule: "In Test Group Three a hidden bid priced above the midpoint is ranked at the midpoint.",
    readings: [
      "It first trades on arrival as usual, and then follows the midpoint both ways, up to its own price. This takes the place of `nms.hidden-lock`.",
      "With no midpoint it is at the lower of its price and the away offer.",
    ],
    needs: ["hidden"],
  },
  {
    ...filed("(c)(6)"),
    id: "pilot.mm-peg-rounding",
    rule: "In a test group a Market Maker Peg to buy is rounded up to $0.05, and one to sell is rounded down.",
    needs: ["mm-peg"],
  },
  {
    ...filed("(c)(7)"),
    id: "pilot.supplemental-g3",
    rule: "Test Group Three does not accept supplemental pegs.",
    refuses: true,
    needs: ["supplemental-peg"],
  },
  {
    ...filed("(c)(8)"),
    id: "pilot.slide",
    rule: "In Test Group Three a slid bid is shown one tick below the NBO and ranked at the midpoint.",
    readings: [
      "The midpoint is that of the NBBO once the bid shows. It is kept current, between the bid's display price and its locking price.",
      "With no midpoint the bid is ranked at its display price. The display does not follow a falling NBO.",
    ],
    needs: ["sliding"],
  },
  {
    ...filed("(c)(8)"),
    id: "pilot.slide-cancel",
    rule: "In Test Group Three a bid that slides only once is cancelled if the NBBO widens while a hidden offer rests at the price that it would move to.",
    readings: [
      "Widening is the away offer rising above the locking price, and hidden orders are seen before they are re-priced.",
    ],
    needs: ["sliding", "hidden"],
  },
];
