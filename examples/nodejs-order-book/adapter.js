// Connects the npm package nodejs-order-book 10.1.1 to bookcheck:
//   npm install nodejs-order-book@10.1.1
//   npx bookcheck run --adapter node_modules/bookcheck/examples/nodejs-order-book/adapter.js
// It translates and never repairs: every report, book row and level is what the library said.
import { OrderBook } from "nodejs-order-book";

const TIME_IN_FORCE = { day: "GTC", ioc: "IOC", fok: "FOK" };
const PREVENTION = { "cancel-newest": "EXPIRE_TAKER", "cancel-oldest": "EXPIRE_MAKER", "cancel-both": "EXPIRE_BOTH" };

// The library holds prices as doubles. It only compares them, and twelve digits survive the round trip.
const toDecimal = (price) => price.toFixed(6);
const toNumber = (decimal) => (decimal === undefined ? undefined : Number(decimal));
const rejected = (id, reason) => [{ type: "rejected", id, reason }];
const cancelled = ({ id, size }) => ({ type: "cancelled", id, qty: size });

function rows(symbol, book) {
  const { bids, asks } = book.snapshot();
  const orders = [...bids, ...asks].flatMap((level) => level.orders);
  return orders.map(({ id, side, size, price }) => {
    const decimal = toDecimal(price);
    return { id, symbol, side, qty: size, price: decimal, displayPrice: decimal, displayQty: size };
  });
}

function levels(symbol, book) {
  const [asks, bids] = book.depth();
  const listed = (side, pairs) => pairs.map(([price, qty]) => ({ symbol, side, price: toDecimal(price), qty }));
  return [...listed("buy", bids), ...listed("sell", asks)];
}

/**
 * The library has no trade listener. Its response merges an order's fills with those of the stops that it elects, and
 * names no taker. So this listens at three of its private methods, and changes nothing that they take or give.
 */
function listenedTo(book, heard) {
  const { _market, createLimitOrder, processQueue } = book;
  let taker;
  const arrive = (id, size) => {
    taker = { id, size };
    heard.takers.push(taker);
  };
  book._market = (order, ...rest) => {
    arrive(order.id, order.size);
    return _market(order, ...rest);
  };
  book.createLimitOrder = (response, side, id, size, ...rest) => {
    arrive(id, size);
    return createLimitOrder(response, side, id, size, ...rest);
  };
  book.processQueue = (...args) => {
    const result = processQueue(...args);
    const { done, partial, partialQuantityProcessed, stpExpired = [], quantityLeft } = result;
    for (const { id, price, size } of partial ? [...done, { ...partial, size: partialQuantityProcessed }] : done)
      heard.reports.push({ type: "trade", maker: id, taker: taker.id, price: toDecimal(price), qty: size });
    heard.reports.push(...stpExpired.map(cancelled));
    taker.size = quantityLeft;
    return result;
  };
  return book;
}

/** @returns {import("bookcheck").EngineAdapter} */
export default function createAdapter() {
  /** The library's book holds one symbol. */
  let books = new Map();
  /** Each order's total size, fills included. A replace states the new total, but the library wants the open size. */
  let totals = new Map();
  /** In this event: the trades and expiries, and each order that went to match, with the shares that it had left. */
  const heard = { reports: [], takers: [] };
  const newBook = (options) => listenedTo(new OrderBook(options), heard);
  const bookOf = (id) => [...books.values()].find((book) => book.order(id)) ?? [...books.values()][0];

  /** An error is a rejection only if nothing came of the request. Prevention, or an elected stop, may raise one later. */
  function outcome(type, id, book, { err, activated }) {
    if (err && heard.reports.length === 0 && activated.length === 0) return rejected(id, err.message);
    const isOpen = (id) => book.order(id) || heard.reports.some((each) => each.maker === id || each.id === id);
    // The library may say that a stop is activated, and never send it to match.
    const takers = new Map([...activated, ...heard.takers].map((taker) => [taker.id, taker]));
    const expired = [...takers.values()].filter(({ id, size }) => size > 0 && !isOpen(id));
    return [{ type, id }, ...heard.reports, ...expired.map(cancelled)];
  }

  function order({ id, symbol, side, qty, kind = "limit", price, stopPrice, tif = "day", postOnly, stp, firm }) {
    const book = books.get(symbol);
    totals.set(id, qty);
    const result = book.createOrder({
      type: stopPrice === undefined ? kind : `stop_${kind}`,
      id,
      side: side === "buy" ? "buy" : "sell",
      size: qty,
      price: toNumber(price),
      stopPrice: toNumber(stopPrice),
      timeInForce: TIME_IN_FORCE[tif],
      postOnly,
      // The library protects any order that names an account, and the protocol only one that asks for prevention.
      ...(stp && { accountId: firm, stpMode: PREVENTION[stp] }),
    });
    return outcome("accepted", id, book, result);
  }

  function cancel({ id }) {
    const removed = bookOf(id).cancel(id)?.order;
    return removed ? [cancelled(removed)] : rejected(id, "Order not found");
  }

  function replace({ id, price, qty = totals.get(id) }) {
    const book = bookOf(id);
    const resting = book.order(id);
    const size = resting && resting.size + qty - totals.get(id);
    // A total no larger than what has been filled asks for nothing to stay open.
    if (qty > 0 && size <= 0) return cancel({ id });
    const reports = outcome("replaced", id, book, book.modify(id, { size, price: toNumber(price) }));
    if (reports[0].type === "replaced") totals.set(id, qty);
    return reports;
  }

  function restart() {
    for (const [symbol, book] of books)
      books.set(symbol, newBook({ snapshot: JSON.parse(JSON.stringify(book.snapshot())) }));
    return [];
  }

  return {
    hello: () => ({
      engine: "nodejs-order-book",
      version: "10.1.1",
      rulebooks: ["price-time+stop+stp"],
      // Not `validation`, since it lets a finished id be used again.
      features: [
        ...["market", "ioc", "fok", "replace", "post-only", "stop", "book", "depth", "restart"],
        ...Object.keys(PREVENTION).map((mode) => `stp-${mode}`),
      ],
      // A market order has no time in force, a stop has no Post Only flag, and `modify` is for limit orders alone.
      without: [
        ["market", "fok"],
        ["stop", "post-only"],
        ["stop", "replace"],
      ],
      // `modify` always sends an order to the back, and answers a post-only order that would take with an error.
      settings: { replacePriority: "always-lose", postOnlyReplace: "reject" },
    }),

    start({ securities }) {
      books = new Map(securities.map(({ symbol }) => [symbol, newBook()]));
      totals = new Map();
    },

    apply(event) {
      Object.assign(heard, { reports: [], takers: [] });
      const reports = { order, cancel, replace, restart }[event.type]?.(event) ?? [];
      const view = (list) => [...books].flatMap(([symbol, book]) => list(symbol, book));
      return { reports, book: event.book && view(rows), depth: event.depth && view(levels) };
    },
  };
}
