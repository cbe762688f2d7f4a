// Connects the npm package nodejs-order-book 10.1.1 to bookcheck:
//   bookcheck run --adapter examples/nodejs-order-book/adapter.js
// It translates and never repairs: every report and book row is what the library said.
import { OrderBook } from "nodejs-order-book";

const TIME_IN_FORCE = { day: "GTC", ioc: "IOC", fok: "FOK" };

// The library holds prices as doubles. It only compares them, and twelve digits survive the round trip.
const toDecimal = (price) => price.toFixed(6);
const rejected = (id, reason) => [{ type: "rejected", id, reason }];

/** `done` lists the orders filled whole and `partial` the one filled in part. Either may hold the taker too. */
function trades(taker, { done, partial, partialQuantityProcessed }) {
  const fills = partial ? [...done, { ...partial, size: partialQuantityProcessed }] : done;
  return fills
    .filter(({ id }) => id !== taker)
    .map(({ id, price, size }) => ({ type: "trade", maker: id, taker, price: toDecimal(price), qty: size }));
}

function rows(symbol, book) {
  const { bids, asks } = book.snapshot();
  const orders = [...bids, ...asks].flatMap((level) => level.orders);
  return orders.map(({ id, side, size, price }) => {
    const decimal = toDecimal(price);
    return { id, symbol, side, qty: size, price: decimal, displayPrice: decimal, displayQty: size };
  });
}

/** @returns {import("bookcheck").EngineAdapter} */
export default function createAdapter() {
  /** The library's book holds one symbol. */
  let books = new Map();
  /** Each order's total size, fills included. A replace states the new total, but the library wants the open size. */
  let totals = new Map();
  const bookOf = (id) => [...books.values()].find((book) => book.order(id)) ?? [...books.values()][0];

  function order({ id, symbol, side, qty, kind, price, tif = "day", postOnly }) {
    const book = books.get(symbol);
    const terms = { id, side: side === "buy" ? "buy" : "sell", size: qty };
    // The library's market order is always immediate-or-cancel. A limit that reaches any price can be fill-or-kill.
    const limit = kind === "market" ? (side === "buy" ? Number.MAX_VALUE : Number.MIN_VALUE) : Number(price);
    const result =
      kind === "market" && tif !== "fok"
        ? book.market(terms)
        : book.limit({ ...terms, price: limit, timeInForce: TIME_IN_FORCE[tif], postOnly });
    if (result.err) return rejected(id, result.err.message);
    totals.set(id, qty);
    const reports = [{ type: "accepted", id }, ...trades(id, result)];
    const expired = book.order(id) ? 0 : result.quantityLeft;
    return expired > 0 ? [...reports, { type: "cancelled", id, qty: expired }] : reports;
  }

  function cancel({ id }) {
    const removed = bookOf(id).cancel(id)?.order;
    return removed ? [{ type: "cancelled", id, qty: removed.size }] : rejected(id, "Order not found");
  }

  function replace({ id, price, qty = totals.get(id) }) {
    const book = bookOf(id);
    const resting = book.order(id);
    const size = resting && resting.size + qty - totals.get(id);
    // A total no larger than what has been filled asks for nothing to stay open.
    if (qty > 0 && size <= 0) return cancel({ id });
    const result = book.modify(id, { size, price: price === undefined ? undefined : Number(price) });
    if (result.err) return rejected(id, result.err.message);
    totals.set(id, qty);
    return [{ type: "replaced", id }, ...trades(id, result)];
  }

  return {
    hello: () => ({
      engine: "nodejs-order-book",
      version: "10.1.1",
      rulebooks: ["price-time"],
      // Not `stop`, since its own trades elect its stops, nor `validation`, since it lets a finished id be used again.
      features: ["market", "ioc", "fok", "replace", "post-only", "book"],
      // `modify` always sends an order to the back, and answers a post-only order that would take with an error.
      settings: { replacePriority: "always-lose", postOnlyReplace: "reject" },
    }),

    start({ securities }) {
      books = new Map(securities.map(({ symbol }) => [symbol, new OrderBook()]));
      totals = new Map();
    },

    apply(event) {
      const reports = { order, cancel, replace }[event.type]?.(event) ?? [];
      return event.book ? { reports, book: [...books].flatMap(([symbol, book]) => rows(symbol, book)) } : { reports };
    },
  };
}
