import type { BookRow } from "../../oracles/market/answers.js";
import type { Ledger } from "./ledger.js";
import { ANY_NBBO } from "./nbbo.js";
import { Order } from "./order.js";
import { placeAt, placeOffBook, post } from "./placement.js";
import { EMPTY, rankOf } from "./ranks.js";
import { isPeg } from "./terms.js";

/** Checks the engine's book against the ledger, then takes its word. Gives the orders in the book's order. */
export function applyBook(ledger: Ledger, rows: readonly BookRow[]): Order[] {
  const listed: Order[] = [];
  const listedRows: BookRow[] = [];
  for (const row of rows) {
    const order = ledger.order(row.id) ?? adopt(ledger, row);
    if (!order) continue;
    if (order.listedAt === ledger.index) {
      ledger.disagree(`${row.id} is listed once`, "it is listed again", order);
      continue;
    }
    order.listedAt = ledger.index;
    order.place = listed.push(order);
    listedRows.push(row);
    reconcile(ledger, order, row);
  }
  if (listed.length < ledger.orders.size) {
    for (const order of ledger.orders.values()) if (order.listedAt !== ledger.index) unlisted(ledger, order);
  }
  for (const market of ledger.touched) if (market.national && market.measure()) market.stirred = true;
  listed.forEach((order, place) => {
    sight(ledger, order, listedRows[place] as BookRow);
  });
  return listed;
}

function reconcile(ledger: Ledger, order: Order, row: BookRow): void {
  order.surplus = 0;
  order.mayBeGone = false;
  if (row.qty !== order.open) {
    ledger.disagree(`${order.id} has ${order.open} open shares`, `the book shows ${row.qty}`, order);
    order.open = row.qty;
  }
  const { terms, asked } = order;
  if ((row.side !== order.side || row.symbol !== terms.symbol) && !asked) {
    ledger.disagree(
      `${order.id} is a ${order.side} of ${terms.symbol}`,
      `it rests as a ${row.side} of ${row.symbol}`,
      order,
    );
  }
  if (order.bookSide.crowded) ledger.recall(order);
  const wasPinned = order.pinned;
  if (!placeAt(order, row)) return;
  ledger.touch(order.market);
  if (order.duty) order.duty.changed = true;
  if (wasPinned && order.replacedAt === ledger.index && rankOf(order.side, row.price) !== order.limit) {
    ledger.disagree(`${order.id} rests at the price that the replace gave it`, "it rests at another", order);
  }
}

function sight(ledger: Ledger, order: Order, row: BookRow): void {
  const { market, row: last } = order;
  const moved = !order.sighted || last?.price !== row.price || last.displayPrice !== row.displayPrice;
  const stirred = market.touchedAt === ledger.index && market.nbbo !== market.before;
  if (!order.plain && (moved || stirred)) {
    ledger.touch(market);
    ledger.witness("sighting", {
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
function adopt(ledger: Ledger, row: BookRow): Order | undefined {
  const market = ledger.market(row.symbol);
  const order = market && new Order(row.id, { ...row, hidden: row.displayPrice === null }, market.of(row.side));
  ledger.disagree(`${row.id} is not open, so it does not rest`, `the book shows ${row.qty} shares of it`, order);
  if (!order) return undefined;
  order.doubtful = true;
  order.asked = { obligation: true };
  ledger.orders.set(order.id, order);
  post(order, false);
  return order;
}

function unlisted(ledger: Ledger, order: Order): void {
  if (order.absent && order.showsAtMost === 0) return;
  ledger.touch(order.market);
  if (order.duty) order.duty.changed = true;
  if (order.mayBeGone) {
    ledger.finish(order);
    return;
  }
  if (isPeg(order.kind) || order.terms.stopPrice !== undefined || (order.doubtful && order.rests)) {
    placeOffBook(order);
    return;
  }
  // An IOC or market order that was never cancelled is its own clause's affair.
  if (order.rests) ledger.disagree(`${order.id} rests with ${order.open} shares`, "it is gone unreported", order);
  ledger.finish(order);
}
