import { type OrderEvent, type ReplaceEvent, sideOf, type Terms } from "../../oracles/market/events.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { hasReport, type Observer, sharesRemoved } from "./observer.js";
import { ObservedOrder } from "./order.js";
import { follow, loosen } from "./placement.js";
import { NONE } from "./ranks.js";
import type { Arrival, Replacement } from "./step.js";
import { changesAsked, flawIn, isSizeCondition, withChanges } from "./terms.js";

/** An arrival that is being gone through. */
export interface Incoming extends Arrival {
  /** It is in the observer but not yet on the book. */
  inFlight: boolean;
  /** It is replaced at the same limit, from a price that an engine may let it keep. */
  readonly movable: boolean;
}

function incoming(
  order: ObservedOrder,
  replacing: boolean,
  reused: boolean,
  accepted: boolean,
  movable: boolean,
): Incoming {
  const { open: size, market } = order;
  return {
    order,
    replacing,
    reused,
    accepted,
    refused: !accepted,
    hindered: false,
    size,
    taken: 0,
    cancelled: 0,
    routed: 0,
    nbbo: market.during,
    shownBeside: NONE,
    inFlight: accepted,
    movable,
  };
}

export function enter(observer: Observer, event: OrderEvent): Incoming | undefined {
  const market = observer.market(event.symbol);
  if (!market) return undefined;
  const order = new ObservedOrder(event.id, event, market.of(sideOf(event.side)));
  order.arrivedAt = observer.index;
  order.entry = order.seen = market.during;
  const reused = observer.useId(event.id);
  const rejected = hasReport(observer, "rejected", event.id);
  if (!rejected && !hasReport(observer, "accepted", event.id)) {
    observer.disagree(
      "neither accepted nor rejected an order",
      `${event.id} is accepted or rejected`,
      "neither is reported",
      order,
      false,
    );
  }
  const arrival = incoming(order, false, reused, !rejected, false);
  const first = reused ? observer.order(event.id) : undefined;
  if (first) {
    // Reports cannot tell two open orders with one id apart.
    arrival.inFlight = false;
    arrival.refused ||= sharesRemoved(observer, "cancelled", event.id) === event.qty;
    if (!arrival.refused) doubt(first);
  } else if (!rejected) {
    observer.orders.set(order.id, order);
    if (market.national) market.precedents.accept(event);
  }
  return arrival;
}

export function doubt(order: ObservedOrder): void {
  order.doubtful = true;
  order.bookSide.unpin(order);
  loosen(order, true);
  follow(order);
}

export function readReplace(observer: Observer, request: ReplaceEvent): Replacement {
  const order = observer.order(request.id);
  if (!order) return { request, order, accepted: hasReport(observer, "replaced", request.id), allowed: [], fixed: [] };
  observer.recall(order);
  const answered = hasReport(observer, "replaced", order.id) || sharesRemoved(observer, "cancelled", order.id) > 0;
  const accepted = answered && !hasReport(observer, "rejected", order.id);
  const { allowed, fixed } = changesAsked(order.terms, request);
  return { request, order, accepted, allowed, fixed };
}

function keepsPlace(observer: Observer, before: Terms, { request, allowed }: Replacement): boolean {
  if (observer.settings.replacePriority === "always-lose" || (request.qty ?? 0) > before.qty) return false;
  return !allowed.some((name) => name === "price" || name === "kind" || isSizeCondition(name));
}

/** That a replace's size counts past fills is published, not filed, so it is not relied on until the engine shows it. */
const sizeIsInDoubt = (observer: Observer, order: ObservedOrder): boolean =>
  order.market.national && order.rests && !observer.sizeIsTotal && !observer.answer.book;

/** Applies an accepted replace. Gives an arrival if the order arrives anew. */
export function replace(observer: Observer, order: ObservedOrder, replacement: Replacement): Incoming | undefined {
  const { request, allowed, fixed } = replacement;
  const { terms: before, bookSide, market } = order;
  const terms = withChanges(before, request, allowed);
  const left = order.open + terms.qty - before.qty;
  if (request.qty !== undefined && order.open < before.qty) observer.resize(order.id);
  // With no shares left it is cancelled, and that report removes it. A timer's trades may have left it none.
  const cancelled = sharesRemoved(observer, "cancelled", order.id);
  const traded = observer.trades.reduce(
    (sum, { maker, taker, qty }) => sum + (maker === order.id || taker === order.id ? qty : 0),
    0,
  );
  if (cancelled > 0 && left <= traded && (traded === 0 || cancelled + traded === order.open)) return undefined;
  // An engine that keeps it all the same takes `qty` as the open size.
  const open = left > 0 ? left : terms.qty;
  if (open <= 0) return undefined;

  const couldShow = order.showsAtMost > 0;
  const keeps = keepsPlace(observer, before, replacement);
  const movable = !order.pinned && !allowed.includes("price");
  if (!keeps) bookSide.remove(order);
  if (allowed.some(isSizeCondition) || allowed.includes("maxFloor")) order.former = before;
  for (const name of fixed) order.asked = { ...order.asked, [name]: request[name] };
  for (const name of allowed) market.precedents.replaced.add(name);
  order.restate(terms);
  order.open = open;
  order.mayBeGone = false;
  if (request.qty !== undefined) order.surplus = sizeIsInDoubt(observer, order) ? Math.max(0, request.qty - open) : 0;
  order.replacedAt = observer.index;
  order.crossed = order.slidAt = undefined;

  const unclear =
    fixed.length > 0 ||
    // Engines differ on whether a replace that changes nothing costs the order its place.
    allowed.length === 0 ||
    flawIn(terms, market.lot) !== undefined ||
    market.model.isUnusual(terms, allowed) ||
    (order.surplus > 0 && hasSizeCondition(terms));

  if (keeps) {
    const most = couldShow ? Math.min(order.mostOpen, Math.max(order.showsAtMost, terms.maxFloor ?? Infinity)) : 0;
    order.setShowing(Math.min(order.showsAtLeast, terms.maxFloor === undefined ? open : 1), most);
    if (unclear) doubt(order);
    else if (!order.pinned) loosen(order, false);
  } else {
    order.doubtful ||= unclear;
    order.arrivedAt = observer.index;
    if (!movable) {
      order.entry = order.seen = market.during;
      order.sighted = false;
    }
  }
  for (const watcher of observer.watchers) watcher.replaced?.(order, couldShow);
  market.observe(!order.pinned);
  return keeps ? undefined : incoming(order, true, false, true, movable);
}
