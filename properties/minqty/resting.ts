import { bestOtherReach, isOffered } from "../evidence/misses.js";
import type { ObservedOrder } from "../evidence/order.js";
import { sharesPhrase, traded, untraded } from "../evidence/phrases.js";
import type { Property } from "../evidence/property.js";
import { isExact, NONE, show } from "../evidence/ranks.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { Miss, ObservedTrade, Step } from "../evidence/step.js";
import { isMisused, minimumOf, unlessDropped } from "./properties.js";

// EDGX 11.6(h), once an order has posted.

/** The clause that makes an order of this size enough, or not enough. */
function decidedBy(order: ObservedOrder, size: number, left: number): string {
  const former = order.former?.minQty;
  const minimum = minimumOf(order, left);
  if (former !== undefined && size >= Math.min(former, left) !== size >= minimum) return "replace.min-qty";
  const shrunk = size < (order.terms.minQty ?? 0);
  return order.filled > 0 && (size < minimum || shrunk) ? "minqty.remainder" : "minqty.resting";
}

function needsOneLargeOrder(fill: ObservedTrade, step: Step): Ruling {
  const { maker, taker } = fill;
  const minimum = minimumOf(maker, maker.open);
  if (minimum === 0 || taker.doubtful) return undefined;
  // Whether an incoming order counts by its whole size or by what is left of it is a reading.
  const size = taker.open + taker.tradedIn(step.index);
  const clause = decidedBy(maker, size, maker.open);
  if (size >= minimum) return { held: [clause] };
  // An engine may take a replace's size for the open size, and no book has yet told.
  if (taker.replacedAt === step.index && taker.terms.qty >= minimum) return undefined;
  const expected = `${maker.id} trades only with an order of ${minimum} shares or more`;
  return {
    expected,
    actual: traded(fill),
    deed: `traded a resting order whose minimum is ${minimum} with an order of only ${sharesPhrase(size)}`,
    order: maker,
    blame: [clause, "minqty.resting"],
  };
}

/** Whether the arrival surely reached it, with nothing else locking it that could have cost it its turn. */
function wasReached({ order, arrival }: Miss): boolean {
  if (order.kind !== "limit" || !isExact(order.ranked) || !isOffered(arrival, order.ranked.low)) return false;
  const { far } = order.bookSide;
  const rival = far.bestPlain();
  const plain = rival && rival !== arrival.order ? rival.limit : NONE;
  const lockedBefore = !!rival && rival === arrival.order && order.crossed !== undefined;
  return !lockedBefore && order.ranked.low + Math.max(plain, bestOtherReach(far)) < 0;
}

function takesOneLargeOrder(miss: Miss): Ruling {
  const { order, spare, arrival } = miss;
  if (order.terms.minQty === undefined || !wasReached(miss)) return undefined;
  const expected = `${order.id} trades with ${arrival.order.id} at ${show(order.ranked.low)}`;
  if (isMisused(order)) {
    return {
      expected: `${expected}, as a displayed order has no minimum`,
      deed: "held a displayed order to a minimum quantity, which only a hidden or IOC order may have",
      actual: untraded(miss),
      order,
      blame: ["minqty.eligible"],
    };
  }
  const minimum = minimumOf(order, order.open);
  if (minimum === 0) return undefined;
  const clause = decidedBy(order, spare, order.open);
  if (spare < minimum) return { held: [clause, "minqty.resting"] };
  return {
    expected: `${expected}, as ${spare} shares meet its minimum of ${minimum}`,
    deed: `did not trade a resting order whose minimum is ${minimum} with an arriving order of ${spare} shares`,
    actual: untraded(miss),
    order,
    blame: [clause],
  };
}

export const RESTING_MINIMUM: readonly Property[] = [
  ...sharing("trade", needsOneLargeOrder, {
    "minqty.resting": "A posted order trades only with a single order that meets its minimum",
    "minqty.remainder": "The minimum holds after a partial fill",
    "replace.min-qty": "A raised minimum holds",
  }),
  ...sharing("miss", takesOneLargeOrder, {
    "minqty.resting": "A posted order trades with an incoming order that meets its minimum",
    "minqty.remainder": "With fewer shares left than its minimum, the minimum is the shares left",
    "minqty.eligible": "A displayed order keeps to no minimum",
    "replace.min-qty": "A lowered minimum lets smaller orders trade",
  }),
].map(unlessDropped);
