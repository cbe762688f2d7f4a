import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Note } from "../../oracles/engine/venue.js";
import { type Event, isImmediate, type QuoteEvent, SIDES, sideOf, type Terms } from "../../oracles/market/events.js";
import { above, atOrAbove } from "../../oracles/market/mirror.js";
import type { Price } from "../../oracles/market/price.js";
import { isCrossed } from "../../oracles/nms/quotes.js";
import { marketOf, requestIn } from "../generators/requests.js";
import type { Expected } from "../judge/expected.js";

const isSlid = (order: Order) => order.lockingPrice !== undefined;

const isOffStep = (market: Market) =>
  SIDES.some((side) => (market.away[side] ?? 0) % market.tick(market.away[side] ?? 0) !== 0);

/** Whether an event's outcome hangs on a point in sliding that the rules leave open. */
export function unsettledSlide(event: Event, exchange: Exchange): ((expected: Expected) => boolean) | undefined {
  const market = marketOf(event, exchange);
  if (!market) return undefined;
  const slid = market.select(isSlid).map((order) => ({ order, display: order.display }));
  const stops = market.select((order) => order.awaitsElection);
  const isOpenStop = (stop: Order) => !stop.awaitsElection && isOpenArrival(stop.terms, market);
  return ({ notes }) => isOpen(event, market, slid, notes) || stops.some(isOpenStop);
}

/** Whether venues differ on what becomes of an order that arrives with these terms. */
function isOpenArrival({ side: mark, kind, tif, iso, price }: Terms, market: Market): boolean {
  const side = sideOf(mark);
  // The venue whose collar this is takes no market order while the market is crossed.
  if (kind === "market" && market.venue.settings.crossedMarket === "collar" && isCrossed(market.away)) return true;
  if (isImmediate(tif)) return false;
  // Cboe posts a day market order in a Straddle State.
  if (kind === "market") return market.state === "straddle";
  // An ISO that posts says that the away offer is gone, so it may un-slide other orders.
  const away = market.awayContra(side);
  if (!iso || price === undefined || away === null || !atOrAbove(side, price, away)) return false;
  return market.select((order) => isSlid(order) && order.side === side).length > 0;
}

/** Across $1.00 the tick changes, so the away offer can fall between a slid order's display and its rank. */
const fallsWithinSlide = ({ bid, ask }: QuoteEvent, market: Market): boolean =>
  market.select(isSlid).some(({ side, display, lockingPrice }) => {
    const away = side === "buy" ? ask : bid;
    return away !== null && above(side, away, display as Price) && above(side, lockingPrice as Price, away);
  });

/** Whether an event goes where the national market's rules are silent. */
export function isUnsettled(event: Event, exchange: Exchange): boolean {
  if (event.type === "sale") return event.price <= 0;
  if (event.type === "quote") {
    const market = marketOf(event, exchange);
    return (event.bid ?? 1) <= 0 || (event.ask ?? 1) <= 0 || (!!market && fallsWithinSlide(event, market));
  }
  const request = exchange.venue.rulebook.clauses.has("nms.slide") && requestIn(event, exchange);
  return !!request && request.terms.stopPrice === undefined && isOpenArrival(request.terms, request.market);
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
