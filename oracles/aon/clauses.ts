import type { Clause } from "../clause.js";

export const AON_CLAUSES: readonly Clause[] = [
  {
    id: "aon.whole",
    rule: "An all-or-none order fills completely in one event or does not trade.",
    readings: [
      "As it arrives it may add up several makers. It meets them in priority, and does not search for another set that would fill it.",
      "If it does not fill, a day order posts at its limit, even across the book.",
      "It is rejected with a reserve or a minimum quantity, it is never routed, and a replace cannot add or remove the instruction.",
    ],
    needs: ["aon"],
  },
  {
    id: "aon.resting",
    rule: "A resting all-or-none order trades only with one arriving order that has enough shares left, and the others pass over it.",
    readings: [
      "A lock or cross that it is part of stands, despite `book.uncrossed` and `book.marketable`.",
      "A replace that loses its place arrives, and so does an elected stop. An order that the market re-prices does not.",
      "If it is displayed, it counts toward the venue's quote as any other order does.",
    ],
    needs: ["aon"],
  },
];
