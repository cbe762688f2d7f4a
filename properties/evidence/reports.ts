import type { Trade } from "../../oracles/market/answers.js";
import { formatPrice, type Price } from "../../oracles/market/price.js";
import { widened } from "./nbbo.js";
import { type Observer, sharesRemoved } from "./observer.js";
import type { ObservedOrder } from "./order.js";
import { sharesPhrase } from "./phrases.js";
import { loosen, post } from "./placement.js";
import { HALF_CENT, isExact, rankOf } from "./ranks.js";
import { doubt, type Incoming } from "./requests.js";

/** Whether the price may be half a cent inside a displayed order that locks the maker (EDGA 11.10(a)(4)(D)). */
export function mayBeHalfTick(maker: ObservedOrder, price: Price): boolean {
  if (price % HALF_CENT !== 0 || price % (2 * HALF_CENT) === 0) return false;
  const { far } = maker.bookSide;
  const shown = Math.max(far.bestShown(), maker.market.during[far.side].high);
  return rankOf(maker.side, price) + HALF_CENT + shown >= 0;
}

/** Goes through the answer's trades and removals. Only the order of the trades means anything. */
export function applyReports(observer: Observer, arrival: Incoming | undefined): void {
  const { reports } = observer.answer;
  if (observer.trades.length > 0) {
    for (const report of reports) if (report.type === "cancelled") mayHaveLeft(observer, report.id, arrival);
    for (const trade of observer.trades) applyTrade(observer, trade, arrival);
  }
  if (arrival?.inFlight) land(observer, arrival);
  for (const report of reports) {
    if (report.type === "cancelled" || report.type === "routed") remove(observer, report, arrival);
  }
  if (arrival?.accepted && arrival.cancelled > 0 && arrival.order.tradedIn(observer.index) === 0)
    arrival.refused = true;
}

/** An order that this answer cancels may have gone before any of its trades. */
function mayHaveLeft(observer: Observer, id: string, arrival: Incoming | undefined): void {
  const order = observer.order(id);
  if (!order || order === arrival?.order) return;
  order.setShowing(0, order.showsAtMost);
  observer.touch(order.market).observe();
}

/** The arriving order has taken what it will, and any remainder may now be on the book. */
function land(observer: Observer, arrival: Incoming): void {
  const { order } = arrival;
  arrival.inFlight = false;
  arrival.nbbo = order.market.during;
  arrival.shownBeside = order.bookSide.bestShown();
  if (order.open <= 0) return;
  if (!order.rests && order.terms.stopPrice === undefined) {
    const isRemoved = sharesRemoved(observer, "cancelled", order.id) + sharesRemoved(observer, "routed", order.id) > 0;
    if (!order.isPostableMarketOrder || isRemoved) return;
    order.doubtful = true;
  }
  order.seen = widened(order.seen, order.market.during);
  post(order, arrival.movable);
  // An engine may let an earlier sale elect a stop.
  if (order.terms.stopPrice !== undefined && order.market.surelySold) loosen(order, true);
  for (const watcher of observer.watchers) watcher.posted?.(order);
  order.market.observe();
}

function applyTrade(observer: Observer, trade: Trade, arrival: Incoming | undefined): void {
  const maker = observer.order(trade.maker);
  const taker = observer.order(trade.taker);
  // A timer's trades come before the arrival's own.
  const early = observer.timed && arrival?.taken === 0 && maker !== arrival.order;
  const follows = early && observer.trades.some((other) => other.taker === arrival.order.id);
  if (arrival?.inFlight && taker !== arrival.order && !follows) land(observer, arrival);
  if (maker) observer.recall(maker);
  if (taker) observer.recall(taker);
  const onArrival = !!arrival?.inFlight && taker === arrival.order;
  if (maker && taker && isSound(observer, trade, maker, taker)) {
    // Such a trade may have come before the arrival or after it, so the market that it was made in is not known.
    const unplaced = observer.timed && arrival !== undefined && maker !== arrival.order && taker !== arrival.order;
    if (!unplaced) {
      observer.witness("trade", { maker, taker, price: trade.price, qty: trade.qty, onArrival });
      sightMaker(observer, maker, taker, trade.price);
    }
    if (onArrival && trade === observer.trades[0]) for (const watcher of observer.watchers) watcher.hit?.(maker);
  } else if (!maker || !taker) {
    const id = maker ? trade.taker : trade.maker;
    observer.disagree(
      "traded an order that was not open",
      "only open orders trade",
      `${id} trades ${trade.qty}`,
      undefined,
      !observer.resized.has(id),
    );
  }
  if (arrival && taker === arrival.order) arrival.taken += trade.qty;
  if (maker) fill(observer, maker, trade, maker.showsAtMost > 0);
  // An arriving order that met one that is not plain may have posted first.
  const mayHavePosted = onArrival && !!taker?.rests && !taker.hidden && !!maker && !maker.pinned;
  if (taker && taker !== maker) fill(observer, taker, trade, onArrival ? mayHavePosted : taker.showsAtMost > 0);
  const market = (maker ?? taker)?.market;
  if (!market) return;
  market.sold(trade.price, false);
  for (const watcher of observer.watchers) watcher.traded?.(market, trade.price);
  market.observe();
}

function isSound(observer: Observer, trade: Trade, maker: ObservedOrder, taker: ObservedOrder): boolean {
  const short = maker.open < trade.qty ? maker : taker.open < trade.qty ? taker : undefined;
  // A timer may have filled it before a replace made it smaller.
  const shrunk = observer.timed && short?.replacedAt === observer.index;
  if (maker.bookSide.far !== taker.bookSide) {
    if (maker.asked || taker.asked) return false;
    observer.disagree(
      "matched two orders that are not a buy and a sell in one security",
      "a buy trades with a sell in one security",
      `${maker.id} trades with ${taker.id}`,
      taker,
    );
  } else if (trade.qty < 1) {
    observer.disagree(
      `reported a trade of ${sharesPhrase(trade.qty)}`,
      "a trade of one share or more",
      `${maker.id} trades ${trade.qty} with ${taker.id}`,
      taker,
    );
  } else if (trade.price <= 0) {
    observer.disagree(
      `reported a trade at a price of ${formatPrice(trade.price)}`,
      "a trade at a price above zero",
      `${maker.id} trades with ${taker.id} at ${formatPrice(trade.price)}`,
      taker,
    );
  } else if (short && !shrunk) {
    const expected = `${short.id} trades at most its ${short.open} open shares`;
    observer.disagree(
      `traded ${sharesPhrase(trade.qty)} of an order that had ${short.open} open`,
      expected,
      `it trades ${trade.qty}`,
      short,
      !observer.resized.has(short.id),
    );
  } else {
    return true;
  }
  return false;
}

function sightMaker(observer: Observer, order: ObservedOrder, taker: ObservedOrder, price: Price): void {
  if (order.plain || order.terms.discretion || taker.doubtful) return;
  // In Test Group Three a slid order is not ranked at its lock, so no half tick explains its price.
  const atMidpoint = order.slidAt !== undefined && order.market.group === "G3";
  if (!atMidpoint && mayBeHalfTick(order, price)) return;
  // Rows are better witnesses, and a trade away from one is `book.maker-price`'s affair.
  if (order.row && (isExact(order.ranked) || observer.answer.book)) return;
  const rank = rankOf(order.side, price);
  observer.witness("sighting", {
    order,
    rank,
    shown: undefined,
    taker,
    nbbo: order.market.during,
    first: !order.sighted,
  });
}

function fill(observer: Observer, order: ObservedOrder, { qty }: Trade, wasShowing: boolean): void {
  order.fill(Math.max(0, Math.min(qty, order.mostOpen)), observer.index);
  if (order.mostOpen === 0) observer.finish(order);
  else if (order.open === 0) keepSurplus(order);
  for (const watcher of observer.watchers) watcher.filled?.(order, wasShowing);
}

/** By our count the order is filled, but by the other count of a replace's size it still rests. */
function keepSurplus(order: ObservedOrder): void {
  order.open = order.surplus;
  order.surplus = 0;
  order.mayBeGone = true;
  doubt(order);
}

function remove(
  observer: Observer,
  { type, id, qty }: { type: "cancelled" | "routed"; id: string; qty: number },
  arrival: Incoming | undefined,
): void {
  const order = observer.order(id);
  const { event } = observer;
  const own = arrival?.order.id === id;
  // This stands for the rejection of a reused id.
  if (own && arrival.accepted && arrival.refused && order !== arrival.order) return;
  if (!order) {
    observer.disagree(
      `${type} shares of an order that was not open`,
      `${id} is not open, so nothing of it is ${type}`,
      `it has ${sharesPhrase(qty)} ${type}`,
      undefined,
      !observer.resized.has(id),
    );
    return;
  }
  observer.recall(order);
  if (observer.watchers.some((watcher) => watcher.removing?.(order, { type, qty }))) return;
  // Engines differ on whether a replace that ends in a cancel had changed the size first.
  if (qty !== order.open && !(event.type === "replace" && event.id === id) && !(own && order.doubtful)) {
    // An engine may take some shares off a resting order for a reason that we do not model.
    const mayBeCut = qty > 0 && qty < order.open && order.rests && !(event.type === "cancel" && event.id === id);
    const invariant = !mayBeCut && !observer.resized.has(id);
    observer.disagree(
      `reported ${sharesPhrase(qty)} ${type} from an order that had ${order.open} open`,
      `all ${order.open} open shares of ${id} are ${type}`,
      `${qty} are ${type}`,
      order,
      invariant,
    );
    if (mayBeCut) observer.resize(id);
  }
  if (own) arrival[type] += order.open;
  const wasShowing = order.showsAtMost > 0 && type === "cancelled";

  const countsFills = order.surplus > 0 && qty === order.open && event.type !== "replace";
  observer.finish(order);
  for (const watcher of observer.watchers) watcher.removed?.(order, wasShowing);
  order.market.observe();
  if (countsFills) observer.takeSizeAsTotal();
}
