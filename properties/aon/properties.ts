import { isOffered } from "../evidence/misses.js";
import { sharesRemoved } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { untraded } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import { isExact, show } from "../evidence/ranks.js";
import type { Step } from "../evidence/step.js";

const isAllOrNone = ({ terms, doubtful, asked }: ObservedOrder): boolean =>
  terms.allOrNone === true && !doubtful && !asked;

/** Judged at an order's first trade in an answer, by all of its trades there. */
function fillsWholly(order: ObservedOrder, step: Step): Verdict {
  const { id, open } = order;
  if (!isAllOrNone(order) || order.tradedIn(step.index) > 0) return undefined;
  const filled = step.trades.reduce(
    (shares, { maker, taker, qty }) => shares + (maker === id || taker === id ? qty : 0),
    0,
  );
  if (filled >= open) return "held";
  // Self-trade prevention may make an order smaller just before it fills.
  if (order.terms.firm !== undefined && filled + sharesRemoved(step, "cancelled", id) === open) return undefined;
  return { expected: `${id} fills all ${open} shares or none`, actual: `it fills ${filled}`, order };
}

const whole = property({
  clause: "aon.whole",
  title: "An all-or-none order that takes fills wholly",
  deed: "filled part of an all-or-none order",
  invariant: true,
  on: "trade",
  judge: ({ taker }, step) => fillsWholly(taker, step),
});

const resting = property({
  clause: "aon.resting",
  title: "A resting all-or-none order is filled wholly or passed over",
  deed: "filled part of a resting all-or-none order",
  invariant: true,
  on: "trade",
  judge: ({ maker }, step) => fillsWholly(maker, step),
});

const taken = property({
  clause: "aon.resting",
  title: "A resting all-or-none order trades with an arriving order that is large enough",
  deed: "did not trade a resting all-or-none order with an arriving order that had enough shares left",
  on: "miss",
  judge(miss) {
    const { order, arrival, spare } = miss;
    if (!isAllOrNone(order) || order.kind !== "limit" || order.terms.retailProgram) return undefined;
    if (!isExact(order.ranked) || !isOffered(arrival, order.ranked.low) || order.market.inTestGroup) return undefined;
    // A stop may have come to rest only after the arrival had passed.
    if (spare < order.open || order.terms.stopPrice !== undefined) return heldIf(spare < order.open);
    const expected = `${order.id} trades its ${order.open} shares with ${arrival.order.id} at ${show(order.ranked.low)}`;
    return { expected, actual: untraded(miss), order };
  },
});

export const ALL_OR_NONE: readonly Property[] = [whole, resting, taken];
