import type { Clause } from "../clause.js";

const needs = ["luld"];

export const LULD_CLAUSES: readonly Clause[] = [
  {
    id: "luld.trade",
    rule: "No trade is above the upper price band or below the lower one.",
    citation: "Limit Up-Limit Down Plan, as its website describes it",
    published: true,
    readings: ["A trade may be at a band.", "The bands are those of the latest `bands` event, at any time of day."],
    needs,
  },
  {
    id: "luld.display",
    rule: "Except during a halt, no bid is displayed above the upper band.",
    readings: ["A bid below the lower band is displayed as usual, though it cannot trade there."],
    needs,
  },
  {
    id: "luld.reprice",
    rule: "A buy priced above the upper band is ranked and displayed at that band, or cancelled if it asks to be: as it arrives, when the band falls and when a halt ends.",
    readings: [
      "An order that has slid lower stays there, and an arriving one slides if the band would lock the away offer.",
      "The band caps discretion too.",
      "Such an order is not routed, and what is left of a market order is cancelled.",
      "Only pegs and orders with `slide: multiple` move back as the band rises, and a Market Maker Peg only once it is due to be priced anew. A peg ignores `slide`.",
      "Displayed limit orders move with the slid orders, and take new stamps in the order of their old ones.",
    ],
    needs,
  },
];
