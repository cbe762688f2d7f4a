import { changedTerms } from "../../oracles/book/replace.js";
import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Report } from "../../oracles/market/answers.js";
import { type Event, opposite, type ReplaceEvent } from "../../oracles/market/events.js";
import { above, atOrAbove } from "../../oracles/market/mirror.js";
import { changesAsked } from "../evidence/terms.js";
import type { Generating } from "../family.js";
import { requestIn } from "../generators/requests.js";

/** Whether an order would stand just where it does if it arrived anew. */
function hasNoPlaceToLose(order: Order, market: Market): boolean {
  const { side, ranked } = order;
  const against = [market.book[opposite(side)].best, market.awayContra(side)];
  return (
    market.watched.size === 0 &&
    order.state === "resting" &&
    market.book[side].orders(ranked).at(-1) === order &&
    against.every((price) => price == null || !atOrAbove(side, ranked, price))
  );
}

function changesNothing(request: ReplaceEvent, order: Order, { venue }: Market): boolean {
  if (changedTerms(order, request).length === 0) return true;
  return venue.settings.fixedTerms === "ignore" && changesAsked(order.terms, request).allowed.length === 0;
}

/** Whether it leaves no shares open and might also be refused, so that the order of the two tests matters. */
function endsAndMayBeInvalid(request: ReplaceEvent, order: Order, market: Market): boolean {
  const { qty = 0, price = 0 } = request;
  if (qty < 1 || qty > order.terms.qty - order.open) return false;
  const isSoundPrice = order.terms.kind === "limit" && price > 0 && price % market.tick(price) === 0;
  return changedTerms(order, request).some((term) => term !== "qty" && !(term === "price" && isSoundPrice));
}

function isOpenReplace(request: ReplaceEvent, order: Order, market: Market): boolean {
  if (request.maxFloor === 0 || (request.kind === "market" && request.price !== undefined)) return true;
  if (request.maxFloor !== undefined && order.terms.maxFloor !== undefined && order.open <= order.shown) return true;
  if (changesNothing(request, order, market) && !hasNoPlaceToLose(order, market)) return true;
  return endsAndMayBeInvalid(request, order, market);
}

/** A hidden Post Only order that crosses the book, and does not take, is cancelled or ranked at the locking price. */
function crossesHidden(event: Event, exchange: Exchange): (() => boolean) | undefined {
  const request = requestIn(event, exchange);
  if (!request?.terms.postOnly || !request.terms.hidden) return undefined;
  const { side, terms, market } = request;
  return () => {
    const best = market.book[opposite(side)].best;
    return best !== undefined && terms.price !== undefined && above(side, terms.price, best);
  };
}

export const BOOK_UNSETTLED: Pick<Generating, "isUnsettled" | "unsettledOutcome"> = {
  isUnsettled(event, exchange) {
    if (exchange.venue.rulebook.clauses.has("book.post-only") && crossesHidden(event, exchange)?.()) return true;
    if (event.type !== "replace") return false;
    const order = exchange.venue.orders.get(event.id);
    return !!order && isOpenReplace(event, order, exchange.markets.get(order.terms.symbol) as Market);
  },

  unsettledOutcome(event, exchange) {
    if (event.type !== "order" && event.type !== "replace") return undefined;
    const { orders } = exchange.venue;
    const standing = orders.get(event.id);
    // A timer may free an id just before it is used again, and the reports could not tell the two orders apart.
    if (event.type === "order" && standing)
      return ({ answer }) => answer.reports.some((report) => report.type === "accepted" && report.id === event.id);
    const crosses = crossesHidden(event, exchange);
    const isTurnedAway = (report: Report) =>
      (report.type === "cancelled" || (report.type === "rejected" && report.reason === "book.replace")) &&
      report.id === event.id;
    return crosses && (({ answer }) => answer.reports.some(isTurnedAway) && crosses());
  },
};
