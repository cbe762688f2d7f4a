import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import { type Event, type ReplaceEvent, type Side, sideOf, type Terms } from "../../oracles/market/events.js";

/** The market that an event is about, if there is one. */
export function marketOf(event: Event, { venue, markets }: Exchange): Market | undefined {
  const standing = event.type !== "order" && "id" in event ? venue.orders.get(event.id) : undefined;
  const symbol = standing?.terms.symbol ?? ("symbol" in event ? event.symbol : undefined);
  return symbol === undefined ? undefined : markets.get(symbol);
}

/** An open order's terms with those that a replace states. They keep their fields, and so their hidden class in V8. */
export function termsAfter(standing: Terms, request: ReplaceEvent): Terms {
  const terms: Record<string, unknown> = { ...standing };
  for (const name in request) if (name in terms) terms[name] = request[name as keyof ReplaceEvent];
  return terms as unknown as Terms;
}

interface Request {
  readonly terms: Terms;
  readonly side: Side;
  readonly market: Market;
}

/** Several families ask about each event before it is played. */
let latest: { event: Event; exchange: Exchange; eventNumber: number; request: Request | undefined } | undefined;

/** The terms that an order, or the replace of an open one, asks for. */
export function requestIn(event: Event, exchange: Exchange): Request | undefined {
  const { eventNumber } = exchange.venue;
  if (latest?.event !== event || latest.exchange !== exchange || latest.eventNumber !== eventNumber)
    latest = { event, exchange, eventNumber, request: readRequest(event, exchange) };
  return latest.request;
}

function readRequest(event: Event, exchange: Exchange): Request | undefined {
  if (event.type !== "order" && event.type !== "replace") return undefined;
  const standing = event.type === "replace" ? exchange.venue.orders.get(event.id) : undefined;
  const terms = event.type === "order" ? event : standing && termsAfter(standing.terms, event);
  const market = marketOf(event, exchange);
  return terms && market && { terms, side: sideOf(terms.side), market };
}
