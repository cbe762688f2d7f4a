import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { ObservedOrder } from "../evidence/order.js";
import { traded } from "../evidence/phrases.js";
import type { Property } from "../evidence/property.js";
import { rankOf, show } from "../evidence/ranks.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { ObservedTrade, Step } from "../evidence/step.js";

/** A refill gives a reserve a new place, at a moment that the ledger does not know. */
const keepsItsPlace = (order: ObservedOrder): boolean => order.terms.maxFloor === undefined || order.filled === 0;

const blameFor = (a: ObservedOrder, b: ObservedOrder) => [
  a.replacedAt + b.replacedAt > 0 && "book.replace",
  "book.priority",
];

/** Why an order belongs behind another, as far as that is sure. */
function behind(ahead: ObservedOrder, order: ObservedOrder): string {
  if (!ahead.plain || !order.plain) return "has lower priority";
  if (ahead.limit > order.limit) return "has a worse price";
  if (order.hidden && !ahead.hidden) return "is hidden at the same price";
  return order.replacedAt > 0 ? "was replaced, and belongs behind it" : "joined the queue later";
}

/** A plain order that surely stands ahead of the maker. */
function aheadOf({ maker, price }: ObservedTrade): ObservedOrder | undefined {
  const best = maker.bookSide.bestPlain();
  if (!best || best === maker) return undefined;
  if (best.limit > Math.max(rankOf(maker.side, price), maker.pinned ? maker.limit : -Infinity)) return best;
  if (!maker.plain || best.limit !== maker.limit) return undefined;
  if (maker.hidden && best.showsAtLeast > 0) return best;
  const first = maker.level?.first;
  return first && first !== maker && keepsItsPlace(first) ? first : undefined;
}

function takesInTurn(fill: ObservedTrade, step: Step): Ruling {
  const { maker, taker } = fill;
  const { postOnly, retailProgram } = taker.terms;
  if (!fill.onArrival || postOnly || hasSizeCondition(taker.terms) || retailProgram) return undefined;
  if (taker.doubtful || maker.doubtful || (step.timed && taker.replacedAt === step.index)) return undefined;
  const ahead = aheadOf(fill);
  if (!ahead) {
    const { displayed, hidden } = maker.bookSide;
    const rival = maker.behind ?? displayed.top(maker.hidden ? 0 : 1) ?? hidden.top(maker.hidden ? 1 : 0);
    return maker.plain && rival ? { held: ["book.priority"] } : undefined;
  }
  // A displayed order that locks it takes its place in line away.
  if (ahead.limit + taker.bookSide.bestShown() >= 0) return undefined;
  const expected = `${ahead.id} at ${show(ahead.limit)} trades before ${maker.id}`;
  return {
    expected,
    actual: traded(fill),
    deed: `passed over a resting order to trade with one that ${behind(ahead, maker)}`,
    order: ahead,
    blame: blameFor(ahead, maker),
  };
}

/** An order that the book lists after this one, though it belongs before. */
function overtaken(order: ObservedOrder, next: ObservedOrder | undefined): ObservedOrder | undefined {
  if (order.ahead && order.ahead.place > order.place && keepsItsPlace(order.ahead)) return order.ahead;
  if (next?.bookSide !== order.bookSide || next.asked || order.asked) return undefined;
  if (next.ranked.low > order.ranked.low) return next;
  return order.plain && next.plain && order.hidden && !next.hidden && order.limit === next.limit ? next : undefined;
}

function listsInTurn(orders: readonly ObservedOrder[]): Ruling {
  for (const order of orders) {
    const ahead = overtaken(order, orders[order.place]);
    if (!ahead) continue;
    const expected = `${ahead.id} stands before ${order.id}`;
    return {
      expected,
      actual: `the book lists ${order.id} first`,
      deed: `queued a resting order behind one that ${behind(ahead, order)}`,
      order: ahead,
      blame: blameFor(ahead, order),
    };
  }
  return undefined;
}

export const PRIORITY: readonly Property[] = [
  ...sharing("trade", takesInTurn, {
    "book.priority": "Better prices trade first, then displayed shares, then earlier orders",
    "book.replace": "A replaced order trades from the place that the change leaves it",
  }),
  ...sharing("book", listsInTurn, {
    "book.priority": "The book lists orders in priority",
    "book.replace": "A replaced order is listed in the place that the change leaves it",
  }),
];
