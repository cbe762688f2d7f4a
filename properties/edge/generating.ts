import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Order } from "../../oracles/engine/order.js";
import { type Event, opposite } from "../../oracles/market/events.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { Generating } from "../family.js";
import { marketOf, requestIn } from "../generators/requests.js";

/**
 * Cboe rejects a market order with no NBO only as a port option. Against an empty book it makes no difference to a new
 * order, which is cancelled whole if it is not rejected.
 */
function mayTradeWithNoQuote(event: Event, exchange: Exchange): boolean {
  const request = exchange.venue.rulebook.clauses.has("edge.collar") ? requestIn(event, exchange) : undefined;
  if (request?.terms.kind !== "market" || request.terms.stopPrice !== undefined) return false;
  const { nbbo, book } = request.market;
  const contra = opposite(request.side);
  return nbbo[contra] === null && (event.type === "replace" || book[contra].best !== undefined);
}

export const EDGE_GENERATING: Generating = {
  malformed: ["edge.post-only", "edge.discretion"],

  addTerms(terms, { script, uses }) {
    const { kind, tif, postOnly, price } = terms;
    if (!kind && !tif && !postOnly && uses("discretion", 35))
      terms.discretion = script.random.between(1, 3) * script.tick(price);
  },

  defects: ({ script: { random }, tick, offStep }) => [
    { discretion: tick + offStep },
    { discretion: tick, tif: random.pick(["ioc", "fok"]) },
  ],

  changes: ({ terms }, script) => ({
    own: [terms.discretion > 0 && { discretion: terms.discretion + script.tick(terms.price) }],
  }),

  // A stop that is elected with no NBO is never given a collar.
  unsettledOutcome(event, exchange) {
    const market = marketOf(event, exchange);
    const stops = market?.select((order) => order.awaitsElection && order.terms.kind === "market") ?? [];
    const lackedQuote = ({ awaitsElection, cap, side }: Order) =>
      !awaitsElection && cap === undefined && market?.book[opposite(side)].best !== undefined;
    return () => stops.some(lackedQuote);
  },

  isUnsettled(event, exchange) {
    if (mayTradeWithNoQuote(event, exchange)) return true;
    if (event.type !== "order" || !event.discretion || event.kind === "mdo") return false;
    return !!(event.iso || event.retailProgram) || hasSizeCondition(event) || event.discretion >= (event.price ?? 0);
  },
};
