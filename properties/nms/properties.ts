import type { Terms } from "../../oracles/market/events.js";
import { CENT, DOLLAR } from "../../oracles/market/price.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { show, tickAt } from "../evidence/ranks.js";
import { rejectedFor } from "../evidence/rejections.js";

// EDGX 11.20(d)(2). It speaks of quotations, so an engine may round an order, or rank a hidden one, as it likes.

const quotesAreOnTick = property({
  clause: "nms.tick",
  title: "Quotations are in cents from $1.00 up and in hundredths of a cent below",
  on: "sighting",
  judge({ order, rank, shown, taker }) {
    const displayedAtLimit = taker && order.kind === "limit" && order.hidden === false && rank === order.limit;
    const quote = displayedAtLimit ? rank : shown;
    if (quote === null || quote === undefined || quote % tickAt(quote) === 0) return undefined;
    const expected = `a quotation in steps of ${show(tickAt(quote))}`;
    return {
      expected,
      actual: `${order.id} is displayed at ${show(quote)}`,
      deed: `displayed a quotation at ${show(quote)}, off the tick of ${show(tickAt(quote))}`,
      order,
    };
  },
});

const isFinelyPriced = ({ price }: Terms): boolean => price !== undefined && price < DOLLAR && price % CENT !== 0;

const ordersOnTickAreTaken = property({
  clause: "nms.tick",
  title: "An order is judged by the tick of its own price",
  on: "arrival",
  judge(arrival, step) {
    const { order } = arrival;
    const { terms, limit, market } = order;
    if (order.kind !== "limit" || order.hidden || order.doubtful || arrival.reused) return undefined;
    if (market.inTestGroup || !market.trading || !order.rests) return undefined;
    if (limit % tickAt(limit) !== 0) return heldIf(arrival.refused);
    if (arrival.accepted) return heldIf(isFinelyPriced(terms) && order.plain);
    // A listed security that refuses fine prices is more likely being held to the pilot.
    if (terms.discretion || hasSizeCondition(terms) || market.security.pilotGroup) return undefined;
    if (!rejectedFor(isFinelyPriced, arrival, step)) return undefined;
    return {
      expected: `${show(limit)} is on the tick below 1.00`,
      actual: `${order.id} is rejected`,
      deed: `rejected an order at ${show(limit)}, which is on the tick for prices below $1.00`,
      order,
    };
  },
});

export const TICK: readonly Property[] = [quotesAreOnTick, ordersOnTickAreTaken];
