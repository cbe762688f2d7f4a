// Connects an engine to bookcheck. An adapter translates and never repairs: it reports what the engine did and reads
// the book from the engine. The events, reports and features are described in bookcheck's docs/protocol.md.
import { OrderBook } from "./order-book.mjs";

// Prices come and go as decimal strings with at most six decimals.
function toMicros(price) {
  const [dollars, fraction = ""] = price.split(".");
  return Number(dollars + fraction.padEnd(6, "0"));
}
const toDecimal = (micros) => `${Math.floor(micros / 1e6)}.${String(micros % 1e6).padStart(6, "0")}`;

/** @returns {import("bookcheck").EngineAdapter} */
export default function createAdapter() {
  let books = new Map();

  function order({ id, symbol, side, price, qty, tif }) {
    const terms = { id, isBuy: side === "buy", price: toMicros(price), size: qty, immediate: tif === "ioc" };
    const { fills, expired } = books.get(symbol).submit(terms);
    const reports = [{ type: "accepted", id }];
    for (const fill of fills) {
      reports.push({ type: "trade", maker: fill.makerId, taker: id, price: toDecimal(fill.price), qty: fill.size });
    }
    if (expired > 0) reports.push({ type: "cancelled", id, qty: expired });
    return reports;
  }

  function cancel({ id }) {
    for (const book of books.values()) {
      const removed = book.cancel(id);
      if (removed) return [{ type: "cancelled", id, qty: removed.size }];
    }
    return [{ type: "rejected", id, reason: "no such open order" }];
  }

  function rows(symbol, side, orders) {
    return orders.map(({ id, price, size }) => {
      const decimal = toDecimal(price);
      return { id, symbol, side, qty: size, price: decimal, displayPrice: decimal, displayQty: size };
    });
  }

  return {
    // Every engine takes day limit orders and cancels. bookcheck sends the rest only if it is listed in `features`.
    hello: () => ({ engine: "starter", version: "0.1.0", rulebooks: ["price-time"], features: ["ioc", "book"] }),

    start({ securities }) {
      books = new Map(securities.map(({ symbol }) => [symbol, new OrderBook()]));
    },

    apply(event) {
      const reports = { order, cancel }[event.type]?.(event) ?? [];
      if (!event.book) return { reports };
      const book = [...books].flatMap(([symbol, { bids, asks }]) => [
        ...rows(symbol, "buy", bids),
        ...rows(symbol, "sell", asks),
      ]);
      return { reports, book };
    },
  };
}
