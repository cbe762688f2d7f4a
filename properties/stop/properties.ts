import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { sharesRemoved } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { sharesPhrase, traded } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import { show } from "../evidence/ranks.js";
import type { ObservedTrade, Step } from "../evidence/step.js";
import { electedIn, isOutOfReach, stopOf } from "./waiting.js";

const waitsFor = ({ id, terms }: ObservedOrder) =>
  `${id} waits, as no trade or sale has reached its stop price of ${show(terms.stopPrice ?? 0)}`;

/** A new size moves no price. So it elects nothing in any design, and makes no order trade that was already resting. */
function isOnlyResized({ id, terms, market }: ObservedOrder, step: Step): boolean {
  const { event, timed, trades } = step;
  if (event.type !== "replace" || event.id !== id || timed || market.quoted || hasSizeCondition(terms)) return false;
  const isMoved = event.price !== undefined || event.stopPrice !== undefined || event.kind !== undefined;
  return (
    !isMoved &&
    trades[0]?.taker === id &&
    trades.every(({ maker }) => !hasSizeCondition(step.order(maker)?.terms ?? {}))
  );
}

function tradesTooSoon(order: ObservedOrder, fill: ObservedTrade, step: Step): Verdict {
  const stop = stopOf(order);
  if (!stop || stop.mayBeElected) return undefined;
  const invariant = isOutOfReach(order, stop) || isOnlyResized(order, step);
  return { expected: waitsFor(order), actual: traded(fill), order, invariant };
}

/** What is left of an elected order that may not rest. */
function overstays(fill: ObservedTrade, step: Step): Verdict {
  const { taker } = fill;
  const { tif } = taker.terms;
  if (!stopOf(taker) || (tif !== "ioc" && tif !== "fok") || taker.tradedIn(step.index) > 0) return undefined;
  const { id, open } = taker;
  const taken = step.trades.reduce((shares, trade) => shares + (trade.taker === id ? trade.qty : 0), 0);
  if (taken >= open) return "held";
  if (tif === "fok")
    return { expected: `${id} fills all ${open} shares or none`, actual: `it fills ${taken}`, order: taker };
  if (sharesRemoved(step, "cancelled", id) + sharesRemoved(step, "routed", id) > 0) return "held";
  return {
    expected: `the rest of ${id}, ${sharesPhrase(open - taken)}, is cancelled`,
    actual: "it is not",
    order: taker,
  };
}

const propertiesOf = (clause: string, electedBy: string): Property[] => [
  property({
    clause,
    title: `A stop does not trade until ${electedBy} reaches its price`,
    deed: "let a stop order trade before any trade or sale had reached its stop price",
    on: "trade",
    judge: (fill, step) => tradesTooSoon(fill.taker, fill, step) ?? tradesTooSoon(fill.maker, fill, step),
  }),
  property({
    clause,
    title: `A stop stays off the book until ${electedBy} reaches its price`,
    deed: "put a stop order on the book before any trade or sale had reached its stop price",
    on: "book",
    judge(orders) {
      const order = orders.find((each) => stopOf(each)?.mayBeElected === false);
      return order && { expected: waitsFor(order), actual: "it is on the book", order };
    },
  }),
  property({
    clause,
    title: `A stop arrives when ${electedBy} reaches its price`,
    deed: "left a stop order waiting after its stop price had been reached",
    on: "book",
    judge(_, step) {
      let arrived = false;
      for (const [order, price] of electedIn(step)) {
        arrived ||= !order.absent;
        if (order.absent && order.market.calm && order.tradedIn(step.index) === 0)
          return { expected: `${order.id} arrives, as ${show(price)} elects it`, actual: "it still waits", order };
      }
      return heldIf(arrived);
    },
  }),
  property({
    clause,
    title: `A stop that ${electedBy} elects keeps its time in force`,
    deed: "did not hold an elected stop to its IOC or FOK instruction",
    invariant: true,
    on: "trade",
    judge: overstays,
  }),
];

export const STOPS: readonly Property[] = [
  ...propertiesOf("book.stop", "a trade"),
  ...propertiesOf("edge.stop", "a sale"),
];
