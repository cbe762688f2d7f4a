import type { Filing } from "./filing.js";

export const EDGA_2016: Filing = {
  rulebook: "edga-2016",
  title: "EDGA Rule 11.21: order handling in the Tick Size Pilot (2016)",
  unquoted:
    "11.21(a)(1), (3) and (5) to (7), which hold the rules of Test Groups Two and Three; (b); and the remaining policies",
  paragraphs: [
    {
      number: "11.21, preamble",
      says: "The rule lasts as long as the pilot does, extensions included.",
      clauses: ["pilot.scope"],
    },
    {
      number: "11.21(a)(2)",
      says: "The system displays, quotes and trades a pilot security only as the Plan and this rule allow, unless the Plan makes an exception. Paragraph (c) says how each type of order is handled.",
      clauses: ["pilot.quote-increment", "pilot.trade-increment", "pilot.trade-at"],
      unchecked:
        "The filing does not quote the Plan, so the rules for trading in Test Groups Two and Three are checked as published, and not as filed.",
    },
    {
      number: "11.21(a)(4)",
      says: "In Test Group One, orders are accepted, ranked and displayed only in steps of $0.05. Those priced at the midpoint and those of a retail program may be finer, and trades may still be at any increment that Rule 11.6(i) allows.",
      clauses: ["pilot.quote-increment", "pilot.retail", "pilot.g1-trading"],
      unchecked: "The paragraph also covers indications of interest, which the protocol cannot send.",
    },
    {
      number: "11.21(a), former policy .03, and (b), former policy .11",
      says: "Each limited the rule to the time of the pilot.",
      unchecked: "The filing deletes both, and says the same in the preamble.",
    },
    {
      number: "11.21(c)",
      says: "What follows holds in the three test groups, and in the control group only where it says so.",
      clauses: ["pilot.scope"],
    },
    {
      number: "11.21(c)(1)",
      says: "To see whether a market buy would pay more than 5% over the national best offer, its price is first rounded down to $0.05.",
      clauses: ["pilot.collar"],
    },
    {
      number: "11.21(c)(2)",
      says: "In Test Groups One and Two, a Market Peg takes an arriving Post Only order that locks it and does not take. It does not if another kind of order has priority over it, and the Post Only order then posts or is cancelled. Test Group Three refuses Market Pegs at any price.",
      clauses: ["pilot.market-peg-swap", "pilot.market-peg-g3"],
    },
    {
      number: "11.21(c)(3)",
      says: "A midpoint peg is entered only in steps of $0.05. It trades at the midpoint, on the step or off it, or at a better price that is on the step. It may not peg one tick inside its own side of the market instead.",
      clauses: ["pilot.midpoint-entry", "pilot.midpoint-price"],
    },
    {
      number: "11.21(c)(4)",
      says: "Orders with a discretionary range are refused in every group, the control group too.",
      clauses: ["pilot.discretion"],
    },
    {
      number: "11.21(c)(5)",
      says: "In Test Group Three, a hidden order priced beyond the midpoint is moved back to it.",
      clauses: ["pilot.hidden-midpoint"],
    },
    {
      number: "11.21(c)(6)",
      says: "A Market Maker Peg to buy stands the Designated Percentage below the national best bid, or below the last sale if there is none, and is rounded up to $0.05.",
      clauses: ["mmpeg.price", "pilot.mm-peg-rounding"],
    },
    {
      number: "11.21(c)(7)",
      says: "Test Group Three refuses Supplemental Pegs at any price.",
      clauses: ["pilot.supplemental-g3"],
    },
    {
      number: "11.21(c)(8)",
      says: "In Test Group Three, a bid that slides is ranked at the midpoint and shown one tick under the national best offer. One that slides only once is cancelled if the market widens while a hidden offer rests at the price that it would move to.",
      clauses: ["pilot.slide", "pilot.slide-cancel"],
    },
  ],
};
