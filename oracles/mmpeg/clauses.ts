import type { Clause } from "../clause.js";

export const MM_PEG_CLAUSES: readonly Clause[] = [
  {
    id: "mmpeg.price",
    rule: "A Market Maker Peg to buy is priced the Designated Percentage below the NBB, or below the last sale when there is no NBB.",
    citation: "EDGA 11.21(c)(6)",
    filedIn: ["edga-2016"],
    readings: [
      "This holds in every security, and for each side by itself.",
      "The price is rounded up to a tick, so it stays inside the band.",
      "The wide percentages apply before 9:30.",
    ],
    needs: ["mm-peg"],
  },
  {
    id: "mmpeg.reprice",
    rule: "A Market Maker Peg is priced anew once it is the Defined Limit or more from its reference, or `mmPegInnerPoints` or more inside the Designated Percentage, and otherwise stays.",
    settings: ["mmPegInnerPoints"],
    needs: ["mm-peg"],
  },
  {
    id: "mmpeg.eligible",
    rule: "A Market Maker Peg is a displayed day order from a firm registered in the security, and is rejected or cancelled if its price would pass its limit.",
    needs: ["mm-peg"],
  },
];
