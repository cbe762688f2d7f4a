import { expect, test } from "vitest";
import { durationPhrase, eventPhrase, reportPhrase, rowPhrase, setupPhrase } from "./phrases.js";

const order = { type: "order", id: "a", symbol: "ABC", side: "buy", qty: 100 };

test.each([
  [{ ...order, price: "10.05", hidden: true, tif: "ioc" }, "a: buy 100 @ 10.05 hidden IOC"],
  [
    { ...order, side: "sell-short", kind: "mdo", price: "9.00", qdp: true, offset: "0.01" },
    "a: sell short 100 MDO limit 9.00 offset 0.01 QDP",
  ],
  [{ ...order, qty: 0 }, "a: buy 0 (no price)"],
  [{ ...order, id: "x: sell", kind: "market", instructions: { pace: 2 } }, '"x: sell": buy 100 market pace=2'],
  [{ type: "replace", id: "a", qty: 50, postOnly: false, minQty: 0 }, "replace a: size 50, not post-only, min 0"],
  [{ type: "replace", id: "a" }, "replace a: no change"],
  [{ type: "quote", symbol: "ABC", bid: null, ask: "10.10" }, "away quote no bid x 10.10"],
  [{ type: "sale", symbol: "ABC", price: "5.00", primary: false }, "last sale 5.00, not on the primary market"],
  [{ type: "status", symbol: "ABC", state: "limit" }, "status: Limit State"],
  [{ type: "excuse", symbol: "ABC", reason: "outage", active: true }, "excuse (outage) begins for all firms"],
  [
    { type: "firm", firm: "F", symbols: ["ABC"], traders: [{ id: "t", suspended: true }] },
    "firm F registered in ABC, traders t (suspended)",
  ],
])("an event in words (%#)", (event, phrase) => expect(eventPhrase(event)).toBe(phrase));

test("a report names every order but the one that the event is about", () => {
  const trade = { type: "trade", maker: "a", taker: "b", price: "1.00", qty: 1200 };
  expect(reportPhrase(trade)).toBe("b takes 1,200 @ 1.00 from a");
  expect(reportPhrase(trade, "b")).toBe("takes 1,200 @ 1.00 from a");
  expect(reportPhrase({ type: "cancelled", id: "a", qty: 5 }, "b")).toBe("a cancelled 5");
});

test("a book row tells its display only where that differs", () => {
  const row = { ...order, price: "10.05", displayPrice: "10.05", displayQty: 100 };
  expect(rowPhrase(row)).toBe("a rests: buy 100 @ 10.05");
  expect(rowPhrase({ ...row, displayPrice: null })).toBe("a rests: buy 100 @ 10.05 hidden");
  expect(rowPhrase({ ...row, displayPrice: "10.04", displayQty: 40 })).toBe(
    "a rests: buy 100 @ 10.05 showing 40 @ 10.04",
  );
});

test("the setup leaves out defaults and securities that no event names", () => {
  const securities = [
    { symbol: "ABC", tier: 1, roundLot: 100, pilotGroup: "G1" },
    { symbol: "XYZ", tier: 2 },
  ];
  const start = {
    rulebook: "edga-2016",
    date: "2016-11-25",
    close: 46_800e9,
    securities,
    settings: { qdpCancel: "none", fixedTerms: "reject" },
  };
  expect(setupPhrase(start, [order])).toBe("ABC (pilot group G1) on 2016-11-25; closing at 13:00:00; qdpCancel=none");
});

test("a duration loses nothing", () => {
  expect([0, 1, 3_600e9, 3_661.5e9].map(durationPhrase)).toEqual(["0s", "0.000000001s", "1h", "1h 1m 1.5s"]);
});
