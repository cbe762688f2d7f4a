import { describe } from "vitest";
import { given } from "../testing/given.js";

const options = { rulebook: "price-time", mirror: "100" };

describe("two bids at one price", () => {
  const { holds, breaks, allows } = given(options, "buy a 2 100; buy b 2 100");
  holds("book.priority", "the earlier fills", "sell s 1 100 => trade a s 100 1");
  breaks("book.priority", "the later fills", "sell s 1 100 => trade b s 100 1");
  breaks(
    "book.priority",
    "a partial fill loses its place",
    "sell s 1 100 => trade a s 100 1; sell t 1 100 => trade b t 100 1",
  );
  breaks("book.priority", "a better price waits", "buy c 1 101; sell s 1 100 => trade a s 100 1");
  breaks("book.priority", "the book lists the later first", "clock | b 100, a 100");
  holds("book.maker-price", "a trade at the bid", "sell s 1 99 => trade a s 100 1");
  breaks("book.maker-price", "a trade at the taker's price", "sell s 1 99 => trade a s 99 1");
  holds("book.limit-price", "a trade at the limit", "sell s 1 100 => trade a s 100 1");
  breaks("book.limit-price", "a trade past it", "sell s 1 100.01 => trade a s 100 1");
  holds("book.marketable", "a sell takes", "sell s 1 100 => trade a s 100 1");
  breaks("book.marketable", "a sell stops early", "sell s 3 100 => trade a s 100 2");
  holds("book.uncrossed", "an offer above", "sell s 1 101 | a 100, b 100, s 101");
  holds("book.quantity", "a fill", "sell s 2 100 => trade a s 100 1, trade a s 100 1 | b 100");
  breaks("book.quantity", "an overfill", "sell s 3 100 => trade a s 100 3");
  breaks("book.quantity", "a vanished order", "clock | a 100");
  breaks("book.quantity", "an order from nowhere", "clock | a 100, b 100, x 99");
  breaks("book.quantity", "a row twice", "clock | a 100, b 100, b 100");
  allows("the session to go on from the engine's own book", "buy c 1 99 => cancelled c | a 100, b 100");
  holds("book.ioc", "the rest is cancelled", "sell s 5 100 tif=ioc => trade a s 100 2, trade b s 100 2");
  breaks("book.ioc", "the rest stays", "sell s 1 101 tif=ioc => silence | a 100, b 100, s 101");
  holds("book.market", "the rest is cancelled", "sell s 5 kind=market => trade a s 100 2, trade b s 100 2");
  breaks("book.market", "the rest stays", "buy c 1 kind=market => silence");
  holds("book.fok", "too few shares", "sell s 5 100 tif=fok");
  breaks("book.fok", "judged against one maker", "sell s 4 100 tif=fok");
  breaks("book.fok", "a partial fill", "sell s 5 100 tif=fok => trade a s 100 2, trade b s 100 2");
  holds("book.post-only", "cancelled", "sell s 1 100 postOnly=true => cancelled s");
  breaks("book.post-only", "it takes", "sell s 1 100 postOnly=true => trade a s 100 1");
  breaks(
    "book.post-only",
    "it takes on a replace",
    "sell s 1 101 postOnly=true; replace s price=100 => trade a s 100 1",
  );
  holds("book.cancel", "one order goes", "cancel a | b 100");
  breaks("book.cancel", "a repeated cancel takes a neighbour", "cancel a; cancel a => rejected |");
  breaks("book.cancel", "an open order is refused", "cancel a => rejected");
  holds("book.valid", "a reused id", "buy a 5 90 => rejected | a 100, b 100");
  holds("book.valid", "a size of zero", "buy c 0 90 => rejected");
  breaks("book.valid", "a size of a million", "buy c 1000000 90");
  breaks("book.valid", "a finished id", "cancel a; buy a 1 90");
  holds("book.replace", "a decrease keeps its place", "replace a qty=1 | a 100, b 100");
  breaks("book.replace", "an increase keeps its place", "replace a qty=3; sell s 1 100 => trade a s 100 1");
  breaks("book.replace", "a refusal loses the order", "replace a price=101 => rejected | b 100");
  breaks("book.replace", "the price stays", "replace b price=99 | a 100, b 100");
  breaks("book.marketable", "a re-priced order does not match", "sell s 1 102; replace s price=100");
});

describe("a declared setting", () => {
  const { holds, breaks } = given(
    { ...options, settings: { replacePriority: "always-lose" } },
    "buy a 2 100; buy b 2 100",
  );
  holds("book.priority", "a decrease loses its place", "replace a qty=1; sell s 1 100 => trade b s 100 1");
  breaks("book.replace", "a decrease keeps it", "replace a qty=1; sell s 1 100 => trade a s 100 1");
});

describe("hidden shares", () => {
  const { holds, breaks, allows } = given(options);
  holds("book.reserve", "shows its floor", "buy r 5 100 maxFloor=2 | r 100 shows=2");
  breaks("book.reserve", "shows it all", "buy r 5 100 maxFloor=2 | r 100");
  breaks("book.reserve", "no refill", "buy r 5 100 maxFloor=2; sell s 2 100 => trade r s 100 2 | r 100 shows=0");
  breaks(
    "book.priority",
    "hidden before displayed",
    "buy h 1 100 hidden=true; buy d 1 100; sell s 1 100 => trade h s 100 1",
  );
  allows(
    "a refill to lose its place",
    "buy r 5 100 maxFloor=2; buy d 1 100; sell s 3 100 => trade r s 100 2, trade d s 100 1",
  );
});

describe("a national market", () => {
  const { breaks, allows } = given({ rulebook: "edgx-2015", mirror: "10.05" }, "quote 10.00 10.10");
  allows("a bid below the away bid to go untraded", "buy a 100 9.99; sell s 100 9.99 tif=ioc");
  allows("a trade by discretion", "buy a 100 10.01 discretion=0.02; sell s 100 10.03 => trade a s 10.03 100");
  breaks("book.uncrossed", "a shown lock", "buy a 100 10.05; sell s 100 10.05 postOnly=true | a 10.05, s 10.05");
});

describe("an order that is filled by one count of a replace's size, under idReuse: finished", () => {
  const fill = (id) => `sell ${id} 100 10.00 tif=ioc => trade b ${id} 10.00 100`;
  const opening = `buy b 500 10.00; ${fill("d")}; replace b qty=200; ${fill("e")}`;
  const { allows } = given({ rulebook: "edga-2025", settings: { idReuse: "finished" } }, opening);
  allows("its id to be used again", "sell b 40 10.01; cancel b");
});
