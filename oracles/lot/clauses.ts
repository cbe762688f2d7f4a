import type { Clause } from "../clause.js";

const filed = { citation: "EDGA 11.6(s)(1)", filedIn: ["edga-2025"] };

export const LOT_CLAUSES: readonly Clause[] = [
  {
    ...filed,
    id: "lot.size",
    rule: "A security's round lot is the size that its listing market assigns, wherever the rules speak of one.",
    readings: [
      "The published sizes are 100, 40, 10 and 1. They are set twice a year, so none follows from today's price.",
    ],
    needs: [["quoting", "primary-peg", "market-peg", "midpoint-peg", "mdo"]],
  },
  {
    ...filed,
    id: "lot.protected",
    rule: "An order for a round lot can be a protected quotation.",
    readings: [
      "So a displayed round lot sets the NBBO, and fewer shares do not.",
      "Under `oddLots: aggregate`, odd lots at several prices add up to a round lot at the worst of those prices.",
    ],
    needs: [["primary-peg", "market-peg", "midpoint-peg", "mdo"]],
    settings: ["oddLots"],
  },
];
