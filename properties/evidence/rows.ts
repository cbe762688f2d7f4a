import type { BookRow } from "../../oracles/market/answers.js";
import { CENT } from "../../oracles/market/price.js";
import { ANY_NBBO } from "./nbbo.js";
import type { Observer } from "./observer.js";
import { ObservedOrder } from "./order.js";
import { sharesPhrase } from "./phrases.js";
import { placeAt, placeOffBook, post } from "./placement.js";
import { EMPTY, rankOf } from "./ranks.js";
import { isPeg } from "./terms.js";

/** Checks the engine's book against the observer, then takes its word. Gives the orders in the book's order. */
export function applyBook(observer: Observer, rows: readonly BookRow[]): ObservedOrder[] {
  const listed: ObservedOrder[] = [];
  const listedRows: BookRow[] = [];
  for (const row of rows) {
    const order = observer.order(row.id) ?? adopt(observer, row);
    if (!order) continue;
    if (order.listedAt === observer.index) {
      observer.disagree("listed one order twice in its book", `${row.id} is listed once`, "it is listed again", order);
      continue;
    }
    if (isMovedByRefusal(observer, order, row, listed.length + 1))
      observer.disagree(
        "rejected a request, and still changed the price or the place of an order",
        `the rejected request leaves ${row.id} as it was`,
        "its price or its place changes",
        order,
      );
    order.listedAt = observer.index;
    order.place = listed.push(order);
    listedRows.push(row);
    reconcile(observer, order, row);
  }
  if (listed.length < observer.orders.size) {
    for (const order of observer.orders.values()) if (order.listedAt !== observer.index) unlisted(observer, order);
  }
  for (const market of observer.touched) if (market.quoted && market.measure()) market.stirred = true;
  listed.forEach((order, place) => {
    sight(observer, order, listedRows[place] as BookRow);
  });
  return listed;
}

/** Whether a request that was rejected has moved the order that it names, in a book where nothing else could have. */
function isMovedByRefusal(
  { event, answer, timed, index }: Observer,
  order: ObservedOrder,
  row: BookRow,
  place: number,
): boolean {
  if (!("id" in event) || event.id !== row.id || answer.reports[0]?.type !== "rejected") return false;
  const isStill =
    answer.reports.length === 1 &&
    !timed &&
    order.bookSide.allPlain &&
    order.bookSide.far.allPlain &&
    order.listedAt === index - 1;
  const ahead = answer.book?.[place - 2];
  const isBehindAnother = ahead?.side === row.side && ahead.symbol === row.symbol && ahead.price === row.price;
  return isStill && (row.price !== order.row?.price || (place > order.place && isBehindAnother));
}

function reconcile(observer: Observer, order: ObservedOrder, row: BookRow): void {
  order.surplus = 0;
  order.mayBeGone = order.mayHaveFewer = false;
  const isResized = observer.resized.size > 0 && observer.resized.delete(row.id);
  if (row.qty !== order.open) {
    observer.disagree(
      `showed an order with ${sharesPhrase(row.qty)} open, where its own reports leave ${order.open}`,
      `${order.id} has ${order.open} open shares`,
      `the book shows ${row.qty}`,
      order,
      !isResized,
    );
    order.open = row.qty;
  }
  const { terms, asked } = order;
  if ((row.side !== order.side || row.symbol !== terms.symbol) && !asked) {
    observer.disagree(
      "rested an order on the wrong side or in the wrong security",
      `${order.id} is a ${order.side} of ${terms.symbol}`,
      `it rests as a ${row.side} of ${row.symbol}`,
      order,
    );
  }
  if (terms.hidden && row.displayPrice !== null && row.displayQty > 0 && !order.doubtful)
    observer.disagree(
      "displayed an order that asked to be hidden",
      `${order.id} is hidden, as it asks`,
      `it shows ${sharesPhrase(row.displayQty)}`,
      order,
    );
  if (order.bookSide.crowded) observer.recall(order);
  const wasPinned = order.pinned;
  if (!placeAt(order, row)) return;
  observer.touch(order.market);
  for (const watcher of observer.watchers) watcher.moved?.(order);
  if (wasPinned && order.replacedAt === observer.index && rankOf(order.side, row.price) !== order.limit) {
    // An engine may round a price, but may not keep the old one.
    const isIgnored = row.price === order.row?.price && Math.abs(row.price - Math.abs(order.limit)) >= CENT;
    observer.disagree(
      "accepted a replace, and rested the order at a price other than the one that it gave",
      `${order.id} rests at the price that the replace gave it`,
      "it rests at another",
      order,
      isIgnored,
    );
  }
}

function sight(observer: Observer, order: ObservedOrder, row: BookRow): void {
  const { market, row: last } = order;
  const moved = !order.sighted || last?.price !== row.price || last.displayPrice !== row.displayPrice;
  const stirred = market.touchedAt === observer.index && market.nbbo !== market.before;
  if (!order.plain && (moved || stirred)) {
    observer.touch(market);
    observer.witness("sighting", {
      order,
      rank: rankOf(order.side, row.price),
      shown: row.displayPrice === null ? null : rankOf(order.side, row.displayPrice),
      taker: undefined,
      nbbo: market.state === "halted" ? ANY_NBBO : market.nbbo,
      first: !order.sighted,
    });
  }
  order.row = row;
  order.sighted = true;
  // A halt may put off a re-pricing that is due.
  if (market.state !== "halted") order.band = EMPTY;
}

/** Takes in an order that the reports do not account for, so that it is complained of once. */
function adopt(observer: Observer, row: BookRow): ObservedOrder | undefined {
  const market = observer.market(row.symbol);
  const order = market && new ObservedOrder(row.id, { ...row, hidden: row.displayPrice === null }, market.of(row.side));
  observer.disagree(
    "had an order on its book that, by its own reports, is not open",
    `${row.id} is not open, so it does not rest`,
    `the book shows ${sharesPhrase(row.qty)} of it`,
    order,
    !observer.resized.has(row.id),
  );
  if (!order) return undefined;
  order.doubtful = true;
  order.asked = { obligation: true };
  observer.orders.set(order.id, order);
  post(order, false);
  return order;
}

function unlisted(observer: Observer, order: ObservedOrder): void {
  if (order.absent && order.showsAtMost === 0) return;
  observer.touch(order.market);
  for (const watcher of observer.watchers) watcher.moved?.(order);
  const mayWait = isPeg(order.kind) || order.terms.stopPrice !== undefined;
  if (order.mayBeGone || (order.mayHaveFewer && !mayWait)) {
    observer.finish(order);
    return;
  }
  if (mayWait || (order.doubtful && order.rests)) {
    placeOffBook(order);
    return;
  }
  // An IOC or market order that was never cancelled is its own clause's affair.
  if (order.rests)
    observer.disagree(
      "dropped an open order from its book without reporting it",
      `${order.id} rests with ${sharesPhrase(order.open)}`,
      "it is gone unreported",
      order,
    );
  observer.finish(order);
}
