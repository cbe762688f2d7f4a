import { BOE } from "../book/clauses.js";
import type { Clause } from "../clause.js";

export const NMS_CLAUSES: readonly Clause[] = [
  {
    id: "nms.tick",
    rule: "Quotations move in steps of $0.01 from $1.00 up, and of $0.0001 below.",
    citation: "EDGX 11.20(d)(2)",
    filedIn: ["edgx-2015"],
    readings: [
      "Any order whose price, stop, offset or discretion is off its step is rejected.",
      "Discretion uses the tick of the order's price, and an offset the tick of the quote followed at entry.",
      "Under `offsetOffTick: round` any offset is taken, and the pegged price is rounded down to a tick.",
    ],
    settings: ["offsetOffTick"],
  },
  {
    id: "nms.trade-through",
    rule: "Only an ISO may buy at a price above the away offer.",
    readings: [
      "Under `crossedMarket: collar`, while the away bid is above the away offer, a buy may pay the greater of $0.05 and 0.5% above that offer, by taking or by discretion. What is left still slides or is routed.",
    ],
    settings: ["crossedMarket"],
    confirmed:
      "Rule 611 of Regulation NMS has a trading centre guard against trading through protected quotations, and excepts ISOs. It has other exceptions, such as a crossed market.",
  },
  {
    id: "nms.slide",
    rule: "A displayed bid that would lock or cross the away offer is ranked at that offer and shown one tick lower, or cancelled if it asks to be.",
    citation: `${BOE}; BATS notice on price sliding, January 2013`,
    published: true,
    readings: [
      "When the away offer rises, `once` is shown and ranked at the price that it locked and then stays; `multiple` keeps moving toward its limit.",
      "For as long as the away offer is at or under its display price, it is ranked at its display price.",
      "An ISO posts at its limit, and an order that did not slide holds its price.",
    ],
  },
  {
    id: "nms.hidden-lock",
    rule: "A hidden bid is moved down to the away offer rather than ranked above it.",
    readings: [
      "A limit order does not move back up; a peg does.",
      "Under `hiddenCancelBack: cancel`, a hidden order or peg with `slide: cancel` is cancelled if its remainder would cross the away offer on arrival. It may lock that offer, and once it rests it is moved as any other is.",
    ],
    needs: ["hidden"],
    settings: ["hiddenCancelBack"],
    confirmed:
      "Cboe's BOE specification lets a hidden order ask to be cancelled if it cannot be booked without a change of price, which is `hiddenCancelBack: cancel`.",
  },
  {
    id: "nms.route",
    rule: "What is left of a routable buy whose limit meets the away offer is routed whole.",
    readings: ["A FOK order is not routed, and a market order only if the away offer is inside its collar."],
    needs: ["routing"],
  },
  {
    id: "nms.halt",
    rule: "During a halt nothing trades or is re-priced, orders and replaces are rejected, and cancels still work.",
    needs: ["halts"],
    confirmed: "Cboe's BOE specification lists a halt among its reasons for rejecting an order.",
  },
  {
    id: "nms.close",
    rule: "The close cancels every open order, and later orders are rejected.",
    confirmed:
      "Cboe's BOE specification ends a day order with the regular session. It has other orders that last longer.",
  },
];
