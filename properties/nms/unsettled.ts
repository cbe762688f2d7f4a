import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Note } from "../../oracles/engine/venue.js";
import { type Event, SIDES } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import type { Expected } from "../judge/expected.js";

const isSlid = (order: Order) => order.lockingPrice !== undefined;

const isOffStep = (market: Market) =>
  SIDES.some((side) => (market.away[side] ?? 0) % market.tick(market.away[side] ?? 0) !== 0);

/** Whether an event's outcome hangs on a point in sliding that the rules leave open. */
export function unsettledSlide(event: Event, exchange: Exchange): ((expected: Expected) => boolean) | undefined {
  const symbol =
    "symbol" in event ? event.symbol : "id" in event ? exchange.venue.orders.get(event.id)?.terms.symbol : undefined;
  const market = symbol === undefined ? undefined : exchange.markets.get(symbol);
  if (!market) return undefined;
  const slid = market.select(isSlid).map((order) => ({ order, display: order.display }));
  return ({ notes }) => isOpen(event, market, slid, notes);
}

function isOpen(
  event: Event,
  market: Market,
  slid: readonly { order: Order; display: Price | null }[],
  notes: readonly Note[],
): boolean {
  if (slid.length === 0 && !notes.some(({ clause }) => clause === "nms.slide")) return false;
  if (isOffStep(market) && (slid.length > 0 || market.select(isSlid).length > 0)) return true;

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
    return true;
  }
  // When a Post Only order is tested among other moves, and whether a mere return to its locking price counts.
  const tested = slid.filter(
    ({ order }) =>
      order.terms.postOnly && order.state === "done" && noted("nms.slide", order.id) && order.id !== arriving,
  );
  if (tested.some(({ order, display }) => order.display === display || othersMoved(order.id))) return true;
  // Whether a retail-program order, which a slid order could not trade with, cancels it.
  return noted("pilot.slide-cancel") && market.select(({ terms }) => terms.retailProgram).length > 0;
}
