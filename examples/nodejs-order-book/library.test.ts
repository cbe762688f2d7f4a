// What a run finds in nodejs-order-book 10.1.1, each shown on the library's own API, with no adapter between.

import { OrderBook } from "nodejs-order-book";
import { describe, expect, test } from "vitest";

const ids = (orders) => orders.map(({ id }) => id);
const restored = (book) => new OrderBook({ snapshot: JSON.parse(JSON.stringify(book.snapshot())) });
const own = (stpMode) => ({ accountId: "firm", stpMode });

/** A book with these limit orders, each `[id, side, size, price, more]`. */
function bookWith(...orders) {
  const book = new OrderBook();
  for (const [id, side, size, price, more] of orders) book.limit({ id, side, size, price, ...more });
  return book;
}

const buyStop = (book, id, more) => book.stopLimit({ id, side: "buy", size: 1, price: 101, stopPrice: 100, ...more });

describe("defects", () => {
  const postOnlyAboveABid = () => bookWith(["sell", "sell", 2, 101, { postOnly: true }], ["bid", "buy", 1, 100]);

  test("a post-only order forgets that it is one after a partial fill, and takes when it is repriced", () => {
    const book = postOnlyAboveABid();
    book.limit({ id: "lift", side: "buy", size: 1, price: 101 });
    expect(ids(book.modify("sell", { price: 100 }).done)).toEqual(["bid", "sell"]);
  });

  test("a snapshot forgets it too", () => {
    expect(ids(restored(postOnlyAboveABid()).modify("sell", { price: 100 }).done)).toEqual(["bid"]);
  });

  test("a post-only order is gone after a replace that was refused", () => {
    const book = postOnlyAboveABid();
    expect(book.modify("sell", { price: 100 }).err.message).toMatch(/post-only/i);
    expect(book.depth()).toEqual([[], [[100, 1]]]);
  });

  test("a stop cannot be cancelled, and later trades", () => {
    const book = bookWith(["ask", "sell", 2, 100]);
    buyStop(book, "stop");
    expect(book.cancel("stop")).toBeUndefined();
    expect(ids(book.market({ side: "buy", size: 1 }).activated)).toEqual(["stop"]);
  });

  test("a modify drops the account, so the order trades with its own firm", () => {
    const book = bookWith(["ask", "sell", 1, 101, own("EXPIRE_TAKER")]);
    const lift = () => book.limit({ id: "bid", side: "buy", size: 2, price: 101, ...own("EXPIRE_TAKER") });
    expect(lift().err.message).toMatch(/self-trade/i);
    book.modify("ask", { size: 2 });
    expect(ids(lift().done)).toEqual(["ask", "bid"]);
  });

  const ownBehindAnother = () => bookWith(["other", "sell", 1, 100], ["own", "sell", 1, 100, own("EXPIRE_MAKER")]);
  const buyTwo = (book, more) => book.limit({ id: "buy", side: "buy", size: 2, price: 100, ...more });

  test("an FOK counts its own firm's shares, so under EXPIRE_MAKER it fills in part and rests", () => {
    const book = ownBehindAnother();
    expect(ids(buyTwo(book, { timeInForce: "FOK", ...own("EXPIRE_MAKER") }).done)).toEqual(["other"]);
    expect(book.order("buy")).toMatchObject({ size: 1, timeInForce: "FOK" });
  });

  test.each(["EXPIRE_TAKER", "EXPIRE_BOTH"])("under %s such an FOK fills in part too", (mode) => {
    expect(ids(buyTwo(ownBehindAnother(), { timeInForce: "FOK", ...own(mode) }).done)).toEqual(["other"]);
  });

  test.each(["EXPIRE_TAKER", "EXPIRE_BOTH"])("under %s the shares said to be left include some that traded", (mode) => {
    const { done, quantityLeft } = buyTwo(ownBehindAnother(), own(mode));
    expect([ids(done), quantityLeft]).toEqual([["other"], 2]);
  });

  test("an IOC whose trade elects a stop stays on the book", () => {
    const book = bookWith(["first", "sell", 1, 100], ["second", "sell", 1, 101]);
    buyStop(book, "stop");
    buyTwo(book, { timeInForce: "IOC" });
    expect(book.order("buy")).toMatchObject({ size: 1, timeInForce: "IOC" });
  });

  test("an elected stop that ends in an error takes the next stop with it", () => {
    const book = bookWith(["ask", "sell", 2, 100]);
    buyStop(book, "unfillable", { size: 5, timeInForce: "FOK" });
    buyStop(book, "next");
    expect(ids(book.market({ side: "buy", size: 1 }).activated)).toEqual(["unfillable", "next"]);
    expect([book.depth(), book.snapshot().stopBook.bids]).toEqual([[[[100, 1]], []], []]);
  });

  test("a snapshot loses the last price, so a trade above a sell stop elects it", () => {
    const book = bookWith(["bid", "buy", 3, 100], ["hit", "sell", 1, 100]);
    book.stopMarket({ id: "stop", side: "sell", size: 1, stopPrice: 90 });
    const elected = (each) => ids(each.market({ side: "sell", size: 1 }).activated);
    expect([elected(restored(book)), elected(book)]).toEqual([["stop"], []]);
  });
});

// No setting declares these. `without` does declare that a stop cannot be modified.
describe("differences of design", () => {
  test("a stop is refused if the last price has reached it, or its limit falls short of it", () => {
    const book = new OrderBook();
    // Before any trade the last price is 0.
    expect(book.stopMarket({ id: "sell", side: "sell", size: 1, stopPrice: 100 }).err).not.toBeNull();
    expect(buyStop(book, "short", { price: 99 }).err).not.toBeNull();
    expect(buyStop(book, "fine").err).toBeNull();
  });

  test("only a trade that a buy takes elects a buy stop", () => {
    const book = bookWith(["bid", "buy", 1, 100]);
    buyStop(book, "stop");
    expect([book.market({ side: "sell", size: 1 }).activated, book.marketPrice]).toEqual([[], 100]);
  });

  test("stops are elected by price, the highest buy first, and not in the order of entry", () => {
    const book = bookWith(["ask", "sell", 1, 101]);
    buyStop(book, "earlier");
    buyStop(book, "later", { stopPrice: 101 });
    expect(ids(book.market({ side: "buy", size: 1 }).activated)).toEqual(["later", "earlier"]);
  });

  test("an elected stop joins the book ahead of the rest of the order that elected it", () => {
    const book = bookWith(["ask", "sell", 1, 100]);
    buyStop(book, "stop");
    book.limit({ id: "buy", side: "buy", size: 2, price: 101 });
    expect(ids(book.snapshot().bids[0].orders)).toEqual(["stop", "buy"]);
  });

  test("an FOK that prevention leaves with nothing still expires the maker", () => {
    const book = bookWith(["own", "sell", 1, 100, own("EXPIRE_BOTH")]);
    const fok = { id: "buy", side: "buy", size: 1, price: 100, timeInForce: "FOK", ...own("EXPIRE_BOTH") };
    expect(ids(book.limit(fok).stpExpired)).toEqual(["own"]);
  });
});

test("a response leaves out the fill that elects a stop, which is why the adapter listens for trades", () => {
  const book = bookWith(["ask", "sell", 9, 100]);
  buyStop(book, "stop");
  const { done, partialQuantityProcessed } = book.market({ side: "buy", size: 5 });
  expect([ids(done), partialQuantityProcessed, book.order("ask").size]).toEqual([["stop"], 1, 3]);
});
