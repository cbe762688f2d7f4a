import type { Clause } from "../clause.js";

const filed = { citation: "EDGX 11.6(h)", filedIn: ["edgx-2017"], needs: ["min-qty", "hidden"] };
const onArrival = { ...filed, needs: ["min-qty", ["hidden", "ioc"]] };

export const MIN_QTY_CLAUSES: readonly Clause[] = [
  {
    ...filed,
    id: "minqty.eligible",
    rule: "A minimum quantity may go only on a hidden or IOC order, of any lot size.",
    citation: "EDGX 11.6(h), 11.8(b)(3)",
    readings: [
      "On any other order, or above the order's size, it is rejected or ignored as `minQtyMisuse` says.",
      "Under `minQtyRests: drop` any order may have one.",
    ],
    settings: ["minQtyMisuse", "minQtyRests"],
    needs: ["min-qty"],
    contradictedBy: { minQtyRests: "drop" },
  },
  {
    ...onArrival,
    id: "minqty.aggregate",
    rule: "By default an arriving order with a minimum trades if the orders that it can take add up to the minimum, and otherwise trades nothing.",
  },
  {
    ...onArrival,
    id: "minqty.each",
    rule: "In `each` mode an arriving order takes orders in priority until it meets one smaller than its minimum, and the rest posts or is cancelled.",
    readings: ["An order's size is the part of it that is next in line, displayed or reserve."],
  },
  {
    ...filed,
    id: "minqty.locking-price",
    rule: "An order whose minimum is not met, and whose limit would cross resting orders, is ranked at the locking price.",
    readings: [
      "This is for an `aggregate` order that filled nothing and for an `each` remainder. A peg's pegged price stands for its limit.",
      "The best crossed order's ranked price, rounded down to a tick, caps it from then on.",
    ],
    settings: ["minQtyRests"],
    contradictedBy: { minQtyRests: "drop" },
  },
  {
    ...filed,
    id: "minqty.resting",
    rule: "A resting order with a minimum trades only with a single incoming order that is large enough.",
    readings: [
      "What counts is the part of the incoming order that is left.",
      "A resting order counts as incoming during the event that re-prices it. If it has a minimum of its own, it needs a single maker that large.",
      "Under `minQtyRests: drop` the minimum binds only as the order arrives. If it is not met, the order is cancelled where it would otherwise post and trade at once.",
    ],
    settings: ["minQtyRests"],
    contradictedBy: { minQtyRests: "drop" },
  },
  {
    ...filed,
    id: "minqty.cede",
    rule: "An order that only its minimum keeps from trading with an order that it locks gives up its priority.",
    readings: ["Any order behind it may trade first."],
    settings: ["minQtyRests"],
    contradictedBy: { minQtyRests: "drop" },
  },
  {
    ...filed,
    id: "minqty.remainder",
    rule: "The minimum still holds after a partial fill, and shrinks to the shares that are left when they are fewer.",
    settings: ["minQtyRests"],
    contradictedBy: { minQtyRests: "drop" },
  },
  {
    ...onArrival,
    id: "minqty.no-route",
    rule: "An order with a minimum is never routed.",
    readings: ["`routable` is ignored on it."],
    needs: [...onArrival.needs, "routing"],
  },
];
