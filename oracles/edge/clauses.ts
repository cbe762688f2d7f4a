import { BOE } from "../book/clauses.js";
import type { Clause } from "../clause.js";

export const EDGE_CLAUSES: readonly Clause[] = [
  {
    id: "edge.priority",
    rule: "At one price the queue runs: displayed orders, hidden limit orders, hidden pegs and MDOs, midpoint pegs, reserves, MDO discretion, other discretion, supplemental pegs.",
    readings: [
      "Within a class of discretion an arriving order meets the earlier order first, whatever their ranked prices.",
    ],
    needs: [["hidden", "market-peg", "midpoint-peg", "supplemental-peg"]],
  },
  {
    id: "edge.post-only",
    rule: "A Post Only buy takes only if its limit is under $1.00 or beats the trade price by the take fee plus the make rebate.",
    readings: [
      "On arrival and on un-sliding, the rest is cancelled if it would lock or cross a displayed order, or cross one that it declined. It may lock a hidden order.",
      "It must be a day limit order with no discretion or routing.",
      "Where the fees are inverted, so that their sum is zero or less, it takes even at its own limit.",
    ],
    settings: ["takeFee", "makeRebate", "postOnlyReplace"],
    needs: ["post-only"],
    confirmed:
      "An example from Direct Edge has a Post Only order take at its own limit while EDGA's fees were inverted.",
  },
  {
    id: "edge.half-tick",
    rule: "A bid that is ranked but not shown at the price of a displayed offer cannot be the maker there; from $1.00 up it trades half a cent lower.",
    readings: ["The displayed offer must be some order other than the taker, and the bid may still take."],
    needs: ["post-only", ["hidden", "midpoint-peg"]],
  },
  {
    id: "edge.collar",
    rule: "A market buy pays at most the greater of $0.50 and 5% above the NBO at its arrival, and the rest is cancelled.",
    readings: ["With no NBO it is rejected, or cancelled if it is a stop that has just been elected."],
    settings: ["oddLots"],
    needs: ["market"],
  },
  {
    id: "edge.discretion",
    rule: "A bid with discretion will trade that far above its price, using no more of it than it must.",
    citation: BOE,
    published: true,
    readings: [
      "Only a day limit order that is not Post Only may have it, and it never reaches above the away offer.",
      "From $1.00 up, discretion that an order states does not itself set a price in fractions of a cent. It may still meet a midpoint.",
    ],
    needs: ["discretion"],
  },
  {
    id: "edge.stop",
    rule: "A buy stop stays off the book until a later sale prints at or above its stop price, and then arrives.",
    readings: [
      "Any sale outside a halt counts. Stops arrive in the order of their entry, and the book settles after each.",
      "Under `stopTrigger: regular-sale` only a regular-way sale counts. Under `own-trade` only the venue's own trades do, and the stops arrive once the event that traded has settled.",
      "Under `stopOnEntry: elect` a new stop arrives at once if the last such sale or trade has reached it.",
    ],
    settings: ["stopTrigger", "stopOnEntry"],
    needs: ["stop"],
    confirmed:
      "Cboe's BOE specification has stop orders that a sale elects. Its choice of sales is `stopTrigger: regular-sale`.",
  },
];
