import { SECOND, type Time } from "../../oracles/market/time.js";
import { hasReport, type Observer, sharesRemoved, type Watcher } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import type { Step } from "../evidence/step.js";

/** Some engines keep expiry times, or look at them, only to the second. */
export const COARSEST = SECOND;

export const expiryOf = ({ terms }: ObservedOrder): Time => terms.expireTime ?? Infinity;

const dueIn = new WeakMap<Step, readonly ObservedOrder[]>();
const NONE_DUE: readonly ObservedOrder[] = [];

/** The orders that were open before this event, and whose time has come by it. */
export const due = (step: Step): readonly ObservedOrder[] => dueIn.get(step) ?? NONE_DUE;

export function watchExpiries(observer: Observer): Watcher | undefined {
  if (!observer.clauses.has("gtd.expire")) return undefined;
  const running = new Set<ObservedOrder>();
  let next = Infinity;

  /** It may have gone before anything else in the answer, so nothing is owed to its place or its price. */
  function mayBeGone(order: ObservedOrder): void {
    observer.timed = true;
    observer.recall(order);
    order.bookSide.unpin(order);
    order.setShowing(0, order.showsAtMost);
    order.market.shake();
  }

  return {
    began({ time }) {
      dueIn.delete(observer);
      // An engine that keeps coarser time may cancel an order a little early.
      for (const report of running.size > 0 ? observer.answer.reports : []) {
        const order = report.type === "cancelled" ? observer.order(report.id) : undefined;
        if (order && time < expiryOf(order) && expiryOf(order) - time < COARSEST && !isAsked(observer, order))
          mayBeGone(order);
      }
      if (time < next) return;
      const orders: ObservedOrder[] = [];
      next = Infinity;
      for (const order of running) {
        if (observer.order(order.id) !== order) running.delete(order);
        else {
          next = Math.min(next, expiryOf(order));
          if (expiryOf(order) <= time) orders.push(order);
        }
      }
      dueIn.set(observer, orders);
      for (const order of orders)
        if (order.pinned || sharesRemoved(observer, "cancelled", order.id) > 0) mayBeGone(order);
    },

    posted(order) {
      if (order.terms.expireTime === undefined) return;
      running.add(order);
      next = Math.min(next, expiryOf(order));
    },

    removed: (order) => void running.delete(order),
  };
}

/** Whether the event is a request about the order that the engine carried out, and so explains its cancellation. */
const isAsked = (step: Step, { id }: ObservedOrder) =>
  "id" in step.event && step.event.id === id && !hasReport(step, "rejected", id);
