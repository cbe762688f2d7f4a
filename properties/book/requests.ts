import { hasReport, sharesRemoved } from "../evidence/observer.js";
import { sharesPhrase } from "../evidence/phrases.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { Discrepancy, Step } from "../evidence/step.js";
import { flawIn } from "../evidence/terms.js";

const valid = property({
  clause: "book.valid",
  title: "A bad order is rejected",
  on: "arrival",
  judge({ order, reused, refused, replacing }) {
    if (replacing || !(reused || order.doubtful)) return undefined;
    const flaw = reused ? "an id that was used before" : flawIn(order.terms, order.market.lot);
    if (flaw === undefined) return undefined;
    return refused
      ? "held"
      : {
          expected: `${order.id} is rejected for ${flaw}`,
          actual: "it is accepted",
          deed: `accepted an order that should be rejected for ${flaw}`,
          order,
        };
  },
});

const cancel = property({
  clause: "book.cancel",
  title: "A cancel removes that order alone",
  on: "event",
  judge(event, step) {
    if (event.type !== "cancel") return undefined;
    const { id } = event;
    const order = step.order(id);
    if (!order && !hasReport(step, "rejected", id)) {
      return {
        expected: `the cancel is rejected, as ${id} is not open`,
        actual: "it is not rejected",
        deed: "did not reject a cancel of an order that was not open",
      };
    }
    if (step.timed) return heldIf(!order);
    if (order && sharesRemoved(step, "cancelled", id) === 0) {
      return {
        expected: `${id} is cancelled, with ${sharesPhrase(order.open)} open`,
        actual: "it is not",
        deed: "did not cancel an open order when asked to",
        order,
        invariant: order.market.calm && !order.mayHaveFewer,
      };
    }
    return bystander(id, step) ?? "held";
  },
});

/** A cancel may move pegs, and so unsettle other orders, only in a book that has some. */
function bystander(id: string, step: Step): Discrepancy | undefined {
  for (const report of step.answer.reports) {
    const order = report.type === "cancelled" && report.id !== id ? step.order(report.id) : undefined;
    if (order?.bookSide.allPlain && order.bookSide.far.allPlain && order.market.trading) {
      return {
        expected: `only ${id} is cancelled`,
        actual: `${order.id} is cancelled`,
        deed: "cancelled an order that the cancel did not name",
        order,
        invariant: true,
      };
    }
  }
  return undefined;
}

const replace = property({
  clause: "book.replace",
  title: "A replace applies to an open order, with its size as the new total",
  on: "replace",
  judge({ request: { id, qty }, order, accepted }, step) {
    if (!accepted && !hasReport(step, "rejected", id)) {
      return {
        expected: `the replace of ${id} is accepted or rejected`,
        actual: "neither is reported",
        deed: "neither accepted nor rejected a replace",
        order,
      };
    }
    if (!order)
      return accepted
        ? {
            expected: `the replace is rejected, as ${id} is not open`,
            actual: "it is accepted",
            deed: "accepted a replace of an order that was not open",
          }
        : "held";
    if (!accepted) {
      const gone = !step.timed && order.market.trading && sharesRemoved(step, "cancelled", id) > 0;
      return gone
        ? {
            expected: `a rejected replace leaves ${id} as it was`,
            actual: "it is cancelled",
            deed: "rejected a replace, and cancelled the order too",
            order,
            invariant: true,
          }
        : undefined;
    }
    if (qty === undefined || order.open === 0 || order.mayBeGone || qty > order.filled) return "held";
    return {
      expected: `${id} is cancelled, having filled ${order.filled} of ${qty}`,
      actual: "it stays open",
      deed: "kept an order open after a replace cut its size to no more than had filled",
      order,
    };
  },
});

const sharesAddUp = property({
  clause: "book.quantity",
  title: "Shares that leave an order were open",
  on: "event",
  judge: (_, { answer }) => heldIf(answer.reports.some((report) => "qty" in report)),
});

/** Shares that go astray in a cancel or a replace are that request's fault first. */
function astray(discrepancy: Discrepancy, { event: { type }, trades }: Step): Ruling {
  const request = trades.length === 0 && (type === "cancel" || type === "replace");
  return { ...discrepancy, blame: [request ? `book.${type}` : "book.quantity"] };
}

export const REQUESTS: readonly Property[] = [
  valid,
  cancel,
  replace,
  sharesAddUp,
  ...sharing("discrepancy", astray, {
    "book.cancel": "A cancel changes nothing else",
    "book.replace": "A replace changes only what it asks to",
    "book.quantity": "Nothing appears or vanishes unreported",
  }),
];
