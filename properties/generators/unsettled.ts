import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { type Event, SIDES } from "../../oracles/market/events.js";
import { type Expected, expectedOf } from "../judge/expected.js";

/**
 * Whether an event goes where neither the filings nor our readings say what must happen. Two honest engines
 * could part there, so the suite neither generates such an event nor shrinks toward one.
 */
export function isUnsettled(event: Event, exchange: Exchange): boolean {
  if (event.type === "quote" || event.type === "sale") {
    return (event.type === "sale" ? [event.price] : [event.bid, event.ask]).some(
      (price) => price !== null && price <= 0,
    );
  }
  if (event.type === "order") {
    const { discretion, minQty, retailProgram, stopPrice, postOnly, kind } = event;
    if (discretion && (event.iso || minQty !== undefined || retailProgram || discretion >= (event.price ?? 0)))
      return kind !== "mdo";
    if (minQty !== undefined && event.routable && (postOnly || event.iso || (kind ?? "limit") !== "limit")) return true;
    if (minQty === undefined && event.minQtyMode !== undefined) return true;
    return retailProgram === true && (postOnly === true || stopPrice !== undefined);
  }
  const order = event.type === "replace" && exchange.venue.orders.get(event.id);
  if (!order) return false;
  if (order.elected || (event.kind === "market" && event.price !== undefined)) return true;
  if (event.maxFloor !== undefined && order.terms.maxFloor !== undefined && order.open <= order.shown) return true;
  if (event.minQty === undefined) return false;
  const { settings, rulebook } = exchange.venue;
  if (!rulebook.features.has("min-qty")) return true;
  return (
    settings.minQtyMisuse === "ignore" &&
    (order.terms.minQty === undefined || event.minQty > (event.qty ?? order.terms.qty))
  );
}

const isSlid = (order: Order) => order.lockingPrice !== undefined;

const isOffStep = (market: Market) =>
  SIDES.some((side) => (market.away[side] ?? 0) % market.tick(market.away[side] ?? 0) !== 0);

/**
 * Plays an event, and gives undefined if its outcome hung on a point that the rules leave open. All such points are
 * in sliding, and show only once the event has been played, so the exchange is then of no further use.
 */
export function playIfSettled(exchange: Exchange, event: Event): Expected | undefined {
  const symbol =
    "symbol" in event ? event.symbol : "id" in event ? exchange.venue.orders.get(event.id)?.terms.symbol : undefined;
  const market = symbol === undefined ? undefined : exchange.markets.get(symbol);
  const slid = market?.select(isSlid).map((order) => ({ order, display: order.display })) ?? [];
  const expected = expectedOf(exchange, event);
  const { notes } = expected;
  if (!market || (slid.length === 0 && !notes.some(({ clause }) => clause === "nms.slide"))) return expected;
  if (isOffStep(market) && (slid.length > 0 || market.select(isSlid).length > 0)) return undefined;

  const noted = (clause: string, id?: string) =>
    notes.some((note) => note.clause === clause && (id === undefined || note.orders.includes(id)));
  const othersMoved = (id: string) => notes.some(({ latent, orders }) => latent && orders[0] !== id);
  // Whether an order that slides on arrival in Test Group Three is stamped before or after those that it moves.
  const arriving = event.type === "order" || event.type === "replace" ? event.id : undefined;
  const slidIn = arriving !== undefined && noted("nms.slide", arriving) && noted("pilot.slide");
  if (
    slidIn &&
    (noted("edge.post-only", arriving) ||
      slid.some(({ order }) => order.id !== arriving && noted("nms.slide", order.id)))
  ) {
    return undefined;
  }
  // When a Post Only order is tested among other moves, and whether a mere return to its locking price counts.
  const tested = slid.filter(
    ({ order }) =>
      order.terms.postOnly && order.state === "done" && noted("nms.slide", order.id) && order.id !== arriving,
  );
  if (tested.some(({ order, display }) => order.display === display || othersMoved(order.id))) return undefined;
  // Whether a retail-program order, which a slid order could not trade with, cancels it.
  return noted("pilot.slide-cancel") && market.select(({ terms }) => terms.retailProgram).length > 0
    ? undefined
    : expected;
}
