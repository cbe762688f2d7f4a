import type { Exchange } from "../../oracles/engine/exchange.js";
import { type Event, opposite, type ReplaceEvent, sideOf } from "../../oracles/market/events.js";
import { atOrAbove } from "../../oracles/market/mirror.js";
import { triggerOf } from "../../oracles/stop/rules.js";
import type { Generating } from "../family.js";
import { anyPrice } from "../generators/orders.js";
import { requestIn } from "../generators/requests.js";
import type { Script } from "../generators/script.js";

/** Makes a trade, or reports a sale, at about this price: whichever elects stops here. */
export function print(script: Script, price: number): void {
  const { random, market, lot } = script;
  const isOwn = triggerOf(market) === "own-trade";
  if (market.venue.rulebook.events.has("sale") && isOwn === random.percent(15)) {
    script.sale(price, random.percent(20) ? { regular: false } : {});
    return;
  }
  const side = random.pick([script.side, script.contra]);
  const id = script.order(side, { price, qty: lot });
  if (script.find(id)) script.flash(opposite(side), { price, qty: lot });
}

function approachStop(script: Script): void {
  const waiting = script.market.select((order) => order.awaitsElection);
  if (waiting.length === 0) return;
  print(script, script.step(script.random.pick(waiting).terms.stopPrice as number, script.random.nudge()));
}

/** Whether a request would leave a stop price that the last trade or sale has reached, where that elects a new stop. */
function isReachedAtEntry(event: Event, exchange: Exchange): boolean {
  const request = exchange.venue.settings.stopOnEntry === "elect" ? requestIn(event, exchange) : undefined;
  if (request?.terms.stopPrice === undefined || request.market.triggerPrice === null) return false;
  return atOrAbove(sideOf(request.terms.side), request.market.triggerPrice, request.terms.stopPrice);
}

function isOpenReplace(request: ReplaceEvent, exchange: Exchange): boolean {
  const { orders, rulebook } = exchange.venue;
  // Nothing says whether an elected order still has a stop price to change.
  if (orders.get(request.id)?.elected) return request.stopPrice !== undefined || !rulebook.clauses.has("book.stop");
  return isReachedAtEntry(request, exchange);
}

export const STOP_GENERATING: Generating = {
  addTerms(terms, { script, side, uses }) {
    if ((terms.kind ?? "market") === "market" && uses("stop", 20)) terms.stopPrice = anyPrice(script, side);
  },

  moves: (script, palette) =>
    triggerOf(script.market) === "own-trade" ? [[palette.has("stop") ? 6 : 0, () => approachStop(script)]] : [],

  defects: ({ script: { random }, price, offStep }) => [
    { stopPrice: random.pick([price + offStep, price + offStep, 0]) },
  ],

  changes({ terms, side }, script) {
    const stopPrice = { stopPrice: anyPrice(script, side) };
    return { own: [terms.stopPrice !== undefined && stopPrice], any: script.can("stop") ? [stopPrice] : [] };
  },

  isUnsettled(event, exchange) {
    if (event.type === "replace") return isOpenReplace(event, exchange);
    if (event.type !== "order" || event.stopPrice === undefined) return false;
    // What the national market leaves open about a market order or an ISO is looked for only in stops that have waited.
    const isDelicate = (event.kind === "market" || event.iso === true) && exchange.venue.rulebook.events.has("sale");
    if (isDelicate && isReachedAtEntry(event, exchange)) return true;
    // Whether such an order is cancelled if it crosses the book at its election, or is ranked at the locking price.
    return event.postOnly === true && event.hidden === true && exchange.venue.rulebook.clauses.has("book.post-only");
  },
};
