import { BOE } from "../book/clauses.js";
import type { Clause } from "../clause.js";

export const GTD_CLAUSES: readonly Clause[] = [
  {
    id: "gtd.expire",
    rule: "A good-till-date order is a day order until its expiry time, and is then cancelled, even if it is a stop that still waits.",
    citation: BOE,
    published: true,
    readings: [
      "The reply to the first event at or after that time reports the cancel, which comes before the event.",
      "The order is rejected unless it has a time that is later than now. So is an expiry time on any other order, and `gtd` on a peg that must be a day order.",
      "A replace cannot change the time, and the close ends the order if it comes first.",
      "An expiry happens in a halt too, and starts no QDP period.",
    ],
    needs: ["gtd"],
  },
];
