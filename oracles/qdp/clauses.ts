import type { Clause } from "../clause.js";

const filed = { citation: "EDGA 11.8(e)(10)", filedIn: ["edga-2025"], needs: ["mdo", "qdp"] };

export const QDP_CLAUSES: readonly Clause[] = [
  {
    ...filed,
    id: "qdp.trigger",
    rule: "A trade that leaves the venue's best displayed bid below a round lot starts or restarts the QDP period for buy MDOs in that security.",
    readings: [
      "It starts at once: before the same arriving order trades further, and before any refill.",
      "All displayed shares count, pegged ones too, whether they made or took.",
      "The bid need not be the NBB, or have been a round lot before the trade. A restart has the same condition.",
    ],
  },
  {
    ...filed,
    id: "qdp.cancel",
    rule: "Cancelling the best displayed bid restarts a QDP period that is running.",
    readings: [
      "It takes a `cancel` event that leaves less than a round lot at that price, and it never starts a period.",
    ],
    settings: ["qdpCancel"],
    contradictedBy: { qdpCancel: "none" },
  },
  {
    ...filed,
    id: "qdp.ranked-only",
    rule: "During the period an MDO with QDP uses no discretion and trades only at its ranked price.",
    readings: [
      "That goes for resting and arriving orders, and leaves MDOs without QDP alone.",
      "It may also trade at a price that is better for itself.",
    ],
  },
  {
    ...filed,
    id: "qdp.duration",
    rule: "The QDP period lasts two milliseconds from its latest start.",
    readings: ["At exactly 2 ms it is over."],
  },
  {
    ...filed,
    id: "qdp.defaults",
    rule: "Unless it says otherwise, an MDO to buy with QDP is hidden and sits one tick below the NBB.",
    readings: ["The tick is that of the current NBB, and each of the two defaults is overridden by itself."],
  },
];
