import type { Clause } from "../clause.js";

const published = { published: true, needs: ["ssr"] };
const RULE_201 = "SEC Regulation SHO, Rule 201(b)(1)";

export const SSR_CLAUSES: readonly Clause[] = [
  {
    ...published,
    id: "ssr.execute",
    rule: "While the price test is on, a short sale, even an ISO, trades only above the NBB, except for shares that trade at a display price which was above the NBB when they were first shown there.",
    citation: RULE_201,
    readings: [
      "With no NBB there is no test.",
      "Any price above the NBB will do, such as a midpoint. A bid's discretion meets a short sale one tick above the NBB.",
      "Shares in reserve are not exempt, and an arriving buy passes over them. Under `reserveRefill: in-place` that goes for the whole of an order that has a reserve.",
      "The test holds in a crossed market too. The SEC's staff allow an exception there, so no property demands it.",
    ],
  },
  {
    ...published,
    id: "ssr.display",
    rule: "While the price test is on, a short sale is not newly displayed at or below the NBB.",
    citation: RULE_201,
    readings: ["A refill is a new display, and so is a replace that loses its place."],
  },
  {
    ...published,
    id: "ssr.exempt",
    rule: "The price test does not bind a long sale, or one that is marked short exempt.",
    citation: RULE_201,
  },
  {
    ...published,
    id: "ssr.reprice",
    rule: "What is left of a short sale priced at or below the NBB, hidden or not, rests one tick above the NBB instead of sliding, or is cancelled if it asks to be.",
    citation: "BATS short-sale filing, March 2011; Direct Edge short-sale FAQ, January 2011",
    readings: [
      "Only pegs and orders with `slide: multiple` move back, as the NBB falls or the test ends. A peg ignores `slide`.",
      "Hidden orders, refills and discretion are kept above a rising NBB. A refill moves the whole order.",
      "When the test begins, a slid short sale is ranked at its display price, and shares that are not exempt move above the NBB.",
      "Such an order is not routed, and what is left of a market order is cancelled.",
    ],
  },
  {
    ...published,
    id: "ssr.replace",
    rule: "While the price test is on, a replace that marks a sale short exempt, or takes that mark off, loses the order its place.",
    citation: "SR-CboeEDGX-2023-012",
    needs: ["ssr", "replace-terms"],
  },
];
