import { postOnlyClause } from "../engine/arrival.js";
import type { Market } from "../engine/market.js";
import type { Order, Pairing, Placement } from "../engine/order.js";
import { pair, walkMakers } from "../engine/pairing.js";
import { above, atOrAbove } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Rules } from "../rules.js";
import { requote } from "./quotes.js";

/** The away offer, brought down to a tick if it is off the step. */
export function awayLimit({ side }: Order, market: Market): Price | null {
  const away = market.awayContra(side);
  return away === null ? null : market.downToTick(side, away);
}

/** Whether an order shown at this price would lock or cross the away offer. */
export function locksAway({ side }: Order, price: Price, market: Market): boolean {
  const away = market.awayContra(side);
  return away !== null && atOrAbove(side, price, away);
}

/** nms.slide, on arrival. Undefined if the order asks to be cancelled, or no price is left to show it at. */
export function slide(order: Order, market: Market): Placement | undefined {
  const lockingPrice = awayLimit(order, market) as Price;
  const display = market.tickBelow(order.side, lockingPrice);
  if (order.terms.slide === "cancel" || display <= 0) return undefined;
  market.placed("nms.slide", order);
  return { ranked: market.rules.rankSlid(order, display, lockingPrice, market), display, lockingPrice };
}

/** Whether the away offer has risen above the price that a slid order would have locked. */
export function isReleased(order: Order, market: Market): boolean {
  const away = awayLimit(order, market);
  return away === null || above(order.side, away, order.lockingPrice as Price);
}

export const unslide: Rules["unslide"] = (order, market) => {
  if (!isReleased(order, market)) return order;
  if (order.terms.slide === "once") return { display: order.lockingPrice as Price };
  const limit = order.terms.price as Price;
  return locksAway(order, limit, market) ? slide(order, market) : { display: limit };
};

export const rankSlid: Rules["rankSlid"] = (order, display, lockingPrice, market) =>
  locksAway(order, display, market) ? display : lockingPrice;

/**
 * Re-prices the slid orders around the recomputing of the NBBO: what they show bears on the NBBO,
 * and in the pilot the NBBO bears on their rank.
 */
export function followSlid(market: Market): void {
  const { rules } = market;
  const slid = market.selectInTurn((order) => order.lockingPrice !== undefined);
  const moved = slid.filter((order) => {
    const next = rules.unslide(order, market);
    if (next === undefined) market.remove(order, "nms.slide");
    else if (next.display !== order.display) market.post(order, { ...next, ranked: next.display as Price });
    else return false;
    return true;
  });
  requote(market);
  for (const order of slid) {
    if (order.state !== "resting") continue;
    const { lockingPrice } = order;
    const display = order.display as Price;
    const ranked = lockingPrice === undefined ? display : rules.rankSlid(order, display, lockingPrice, market);
    if (ranked === order.ranked && !moved.includes(order)) continue;
    order.unsliding ||= moved.includes(order) || above(order.side, ranked, order.ranked);
    market.placed("nms.slide", order);
    market.reprice(order, { ranked, display, lockingPrice });
  }
}

/** A Post Only order that has moved toward its limit faces the test that it faced on arrival. */
export function cancelUnslidPostOnly(market: Market): boolean {
  // The later stamp would be the taker, so it goes first.
  for (const order of market.selectInTurn((each) => each.unsliding).reverse()) {
    order.unsliding = false;
    if (order.terms.postOnly && !market.rules.mayPost(order, order, declinedBy(order, market), market)) {
      market.remove(order, postOnlyClause(market));
      return true;
    }
  }
  return false;
}

function declinedBy(order: Order, market: Market): Pairing[] {
  const reach = market.rules.reach(order, market);
  const declined: Pairing[] = [];
  walkMakers(order, reach, market, (maker) => {
    const pairing = pair(order, maker, reach, market);
    if (pairing && !market.rules.takes(pairing, market)) declined.push(pairing);
    return true;
  });
  return declined;
}
