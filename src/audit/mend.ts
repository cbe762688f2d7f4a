import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { opposite } from "../../oracles/market/events.js";
import { atOrAbove } from "../../oracles/market/mirror.js";

/** Such an order stands at its limit in the order of its arrival, so its open size is all that there is to know. */
function isPlain(order: Order, market: Market): boolean {
  const { kind, tif, stopPrice, price } = order.terms;
  const staysPut = order.ranked === price && !market.rules.watches(order);
  return kind === "limit" && tif === "day" && stopPrice === undefined && staysPut;
}

/**
 * Makes the reference hold an order with the open size that the engine's reports leave it. False if those reports do
 * not say enough, or if the reference would never let the order rest there.
 */
export function mend(order: Order, open: number, market: Market): boolean {
  if (!isPlain(order, market)) return false;
  order.open = open;
  order.shown = order.hidden ? 0 : open;
  if (order.state === "resting") return true;
  const contra = market.book[opposite(order.side)].best;
  if (contra !== undefined && atOrAbove(order.side, order.ranked, contra)) return false;
  if (order.state === "arriving") {
    const placement = market.rules.place(order, market);
    if (!placement) return false;
    market.post(order, placement);
  } else {
    order.state = "resting";
    market.book[order.side].add(order);
  }
  market.venue.orders.set(order.id, order);
  return isPlain(order, market);
}
