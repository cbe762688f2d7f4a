import { formatClock } from "../../oracles/market/time.js";
import { sharesRemoved } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { traded } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import type { ObservedTrade, Step } from "../evidence/step.js";
import { COARSEST, due, expiryOf } from "./expiries.js";

const isKnown = ({ doubtful, asked }: ObservedOrder) => !doubtful && !asked;

function tradesLate(order: ObservedOrder, fill: ObservedTrade, { event }: Step): Verdict {
  if (order.terms.expireTime === undefined || !isKnown(order)) return undefined;
  // A trade between resting orders may be a timer's, at any time since the last event.
  const lateBy = (fill.onArrival ? event.time : order.market.hours.before) - expiryOf(order);
  if (lateBy <= 0) return undefined;
  const expected = `${order.id} does not trade after ${formatClock(expiryOf(order))}`;
  return { expected, actual: traded(fill), order, invariant: lateBy > COARSEST };
}

const neverTradesLate = property({
  clause: "gtd.expire",
  title: "A good-till-date order does not trade after its time",
  deed: "let a good-till-date order trade after its expiry time",
  on: "trade",
  judge: (fill, step) => tradesLate(fill.maker, fill, step) ?? tradesLate(fill.taker, fill, step),
});

const isCancelled = property({
  clause: "gtd.expire",
  title: "A good-till-date order is cancelled once its time has passed",
  deed: "did not cancel a good-till-date order when its expiry time passed",
  on: "event",
  judge({ time }, step) {
    let expired = false;
    for (const order of due(step)) {
      const { id } = order;
      if (sharesRemoved(step, "cancelled", id) > 0) expired = true;
      else if (
        time > expiryOf(order) &&
        isKnown(order) &&
        !step.trades.some(({ maker, taker }) => maker === id || taker === id)
      ) {
        const expected = `${id} is cancelled, as it expired at ${formatClock(expiryOf(order))}`;
        return { expected, actual: "it is not", order };
      }
    }
    return heldIf(expired);
  },
});

const lastsUntilItsTime = property({
  clause: "gtd.expire",
  title: "A good-till-date order lasts until its time",
  deed: "cancelled a good-till-date order before its expiry time",
  on: "event",
  judge({ type, time }, step) {
    for (const report of type === "clock" ? step.answer.reports : []) {
      const order = report.type === "cancelled" ? step.order(report.id) : undefined;
      // In the national market, a timer can set off much else that cancels an order.
      if (order?.terms.expireTime === undefined || order.market.quoted || !isKnown(order)) continue;
      if (time < expiryOf(order))
        return {
          expected: `${order.id} stays until ${formatClock(expiryOf(order))}`,
          actual: "it is cancelled",
          order,
        };
    }
    return undefined;
  },
});

export const EXPIRY: readonly Property[] = [neverTradesLate, isCancelled, lastsUntilItsTime];
