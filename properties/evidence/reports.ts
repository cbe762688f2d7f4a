import type { Trade } from "../../oracles/market/answers.js";
import type { Price } from "../../oracles/market/price.js";
import type { Ledger } from "./ledger.js";
import { widened } from "./nbbo.js";
import type { Order } from "./order.js";
import { loosen, post } from "./placement.js";
import { QDP_DURATION } from "./qdp-period.js";
import { HALF_CENT, isExact, rankOf } from "./ranks.js";
import { doubt, type Incoming, withdraw } from "./requests.js";

/** Whether the price may be half a cent inside a displayed order that locks the maker (EDGA 11.10(a)(4)(D)). */
export function mayBeHalfTick(maker: Order, price: Price): boolean {
  if (price % HALF_CENT !== 0 || price % (2 * HALF_CENT) === 0) return false;
  const { far } = maker.bookSide;
  const shown = Math.max(far.bestShown(), maker.market.during[far.side].high);
  return rankOf(maker.side, price) + HALF_CENT + shown >= 0;
}

/** Goes through the answer's trades and removals. Only the order of the trades means anything. */
export function applyReports(ledger: Ledger, arrival: Incoming | undefined): void {
  const { reports } = ledger.answer;
  if (ledger.trades.length > 0) {
    for (const report of reports) if (report.type === "cancelled") mayHaveLeft(ledger, report.id, arrival);
    for (const trade of ledger.trades) applyTrade(ledger, trade, arrival);
  }
  if (arrival?.inFlight) land(ledger, arrival);
  for (const report of reports) {
    if (report.type === "cancelled" || report.type === "routed") remove(ledger, report, arrival);
  }
  if (arrival?.accepted && arrival.cancelled > 0 && arrival.order.tradedIn(ledger.index) === 0) arrival.refused = true;
}

/** An order that this answer cancels may have gone before any of its trades. */
function mayHaveLeft(ledger: Ledger, id: string, arrival: Incoming | undefined): void {
  const order = ledger.order(id);
  if (!order || order === arrival?.order) return;
  order.setShowing(0, order.showsAtMost);
  ledger.touch(order.market).observe();
}

/** The arriving order has taken what it will, and any remainder may now be on the book. */
function land(ledger: Ledger, arrival: Incoming): void {
  const { order } = arrival;
  arrival.inFlight = false;
  arrival.nbbo = order.market.during;
  arrival.shownBeside = order.bookSide.bestShown();
  if (order.open <= 0 || (!order.rests && order.terms.stopPrice === undefined)) return;
  order.seen = widened(order.seen, order.market.during);
  post(order, arrival.movable);
  // An engine may let an earlier sale elect a stop.
  if (order.terms.stopPrice !== undefined && order.market.surelySold) loosen(order, true);
  if (ledger.hasQuoting) ledger.monitor.enlist(order);
  order.market.observe();
}

function applyTrade(ledger: Ledger, trade: Trade, arrival: Incoming | undefined): void {
  const maker = ledger.order(trade.maker);
  const taker = ledger.order(trade.taker);
  // A timer's trades come before the arrival's own.
  const early = ledger.timed && arrival?.taken === 0 && maker !== arrival.order;
  const follows = early && ledger.trades.some((other) => other.taker === arrival.order.id);
  if (arrival?.inFlight && taker !== arrival.order && !follows) land(ledger, arrival);
  if (maker) ledger.recall(maker);
  if (taker) ledger.recall(taker);
  const onArrival = !!arrival?.inFlight && taker === arrival.order;
  if (maker && taker && isSound(ledger, trade, maker, taker)) {
    // Such a trade may have come before the arrival or after it, so the market that it was made in is not known.
    const unplaced = ledger.timed && arrival !== undefined && maker !== arrival.order && taker !== arrival.order;
    if (!unplaced) {
      ledger.witness("trade", { maker, taker, price: trade.price, qty: trade.qty, onArrival });
      sightMaker(ledger, maker, taker, trade.price);
    }
    if (ledger.hasQdp && onArrival && trade === ledger.trades[0]) maker.bookSide.qdp.watchBest(maker, false);
  } else if (!maker || !taker) {
    ledger.disagree("only open orders trade", `${maker ? trade.taker : trade.maker} trades ${trade.qty}`);
  }
  if (arrival && taker === arrival.order) arrival.taken += trade.qty;
  if (maker) fill(ledger, maker, trade, maker.showsAtMost > 0);
  // An arriving order that met one that is not plain may have posted first.
  const mayHavePosted = onArrival && !!taker?.rests && !taker.hidden && !!maker && !maker.pinned;
  if (taker && taker !== maker) fill(ledger, taker, trade, onArrival ? mayHavePosted : taker.showsAtMost > 0);
  const market = (maker ?? taker)?.market;
  market?.sold(trade.price, false);
  market?.observe();
}

function isSound(ledger: Ledger, trade: Trade, maker: Order, taker: Order): boolean {
  const short = maker.open < trade.qty ? maker : taker.open < trade.qty ? taker : undefined;
  // A timer may have filled it before a replace made it smaller.
  const shrunk = ledger.timed && short?.replacedAt === ledger.index;
  if (maker.bookSide.far !== taker.bookSide) {
    if (maker.asked || taker.asked) return false;
    ledger.disagree("a buy trades with a sell in one security", `${maker.id} trades with ${taker.id}`, taker);
  } else if (trade.qty < 1) {
    ledger.disagree("a trade of one share or more", `${maker.id} trades ${trade.qty} with ${taker.id}`, taker);
  } else if (short && !shrunk) {
    ledger.disagree(`${short.id} trades at most its ${short.open} open shares`, `it trades ${trade.qty}`, short);
  } else {
    return true;
  }
  return false;
}

function sightMaker(ledger: Ledger, order: Order, taker: Order, price: Price): void {
  if (order.plain || order.terms.discretion || taker.doubtful) return;
  // In Test Group Three a slid order is not ranked at its lock, so no half tick explains its price.
  const atMidpoint = order.slidAt !== undefined && order.market.group === "G3";
  if (!atMidpoint && mayBeHalfTick(order, price)) return;
  // Rows are better witnesses, and a trade away from one is `book.maker-price`'s affair.
  if (order.row && (isExact(order.ranked) || ledger.answer.book)) return;
  const rank = rankOf(order.side, price);
  ledger.witness("sighting", {
    order,
    rank,
    shown: undefined,
    taker,
    nbbo: order.market.during,
    first: !order.sighted,
  });
}

function fill(ledger: Ledger, order: Order, { qty }: Trade, wasShowing: boolean): void {
  const { time } = ledger.event;
  order.fill(Math.max(0, Math.min(qty, order.mostOpen)), ledger.index);
  if (order.mostOpen === 0) ledger.finish(order);
  else if (order.open === 0) keepSurplus(order);
  order.duty?.lose(order, time);
  if (!ledger.hasQdp) return;
  const { qdp } = order.bookSide;
  qdp.traded = time;
  if (wasShowing) qdp.afterExecution(order, time);
  ledger.expectQdpEnd(qdp.possibleStart + QDP_DURATION);
}

/** By our count the order is filled, but by the other count of a replace's size it still rests. */
function keepSurplus(order: Order): void {
  order.open = order.surplus;
  order.surplus = 0;
  order.mayBeGone = true;
  doubt(order);
}

function remove(
  ledger: Ledger,
  { type, id, qty }: { type: "cancelled" | "routed"; id: string; qty: number },
  arrival: Incoming | undefined,
): void {
  const order = ledger.order(id);
  const { event } = ledger;
  const own = arrival?.order.id === id;
  // This stands for the rejection of a reused id.
  if (own && arrival.accepted && arrival.refused && order !== arrival.order) return;
  if (!order) {
    ledger.disagree(`${id} is not open, so nothing of it is ${type}`, `${qty} shares are ${type}`);
    return;
  }
  // Engines differ on whether a replace that ends in a cancel had changed the size first.
  if (qty !== order.open && !(event.type === "replace" && event.id === id) && !(own && order.doubtful)) {
    ledger.disagree(`all ${order.open} open shares of ${id} are ${type}`, `${qty} are ${type}`, order);
  }
  if (own) arrival[type] += order.open;
  ledger.recall(order);
  const wasShowing = order.showsAtMost > 0 && type === "cancelled";
  const asked = event.type === "cancel" && event.id === id && ledger.trades.length === 0;
  if (ledger.hasQdp && asked) order.bookSide.qdp.watchBest(order, true);
  const countsFills = order.surplus > 0 && qty === order.open && event.type !== "replace";
  ledger.finish(order);
  order.duty?.lose(order, event.time);
  if (ledger.hasQdp && wasShowing) withdraw(ledger, order);
  order.market.observe();
  if (countsFills) ledger.takeSizeAsTotal();
}
