import { expect, test } from "vitest";
import { Exchange } from "../../oracles/engine/exchange.js";
import { dollars } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { referenceHello } from "../reference-engine.js";
import { obstacle, rehearse } from "./sendable.js";
import { generateAt } from "./session.js";

function scopeOf(id, { lacks = [], ...declared } = {}) {
  const rulebook = rulebookNamed(id);
  const hello = referenceHello([rulebook]);
  return {
    rulebook,
    hello: { ...hello, features: hello.features.filter((each) => !lacks.includes(each)), ...declared },
  };
}
const generated = (scope, count, from = 0) => Array.from({ length: count }, (_, n) => generateAt(scope, 1, from + n));
const eventsOf = (scope, count) => generated(scope, count).flatMap(({ session }) => session.events);

const start = (rulebook) => ({ type: "start", rulebook, date: "2025-12-02", securities: [{ symbol: "A" }] });
const order = (id, terms) => ({
  type: "order",
  time: 10 * HOUR,
  id,
  symbol: "A",
  side: "buy",
  qty: 300,
  price: dollars("10"),
  ...terms,
});
const replace = (terms) => ({ type: "replace", time: 10 * HOUR, id: "a", ...terms });

/** What stands in the way of the last event. */
function obstacleTo(scope, ...events) {
  const exchange = new Exchange(scope.rulebook, start(scope.rulebook.id));
  for (const event of events.slice(0, -1)) exchange.apply(event);
  return obstacle(events.at(-1), exchange, scope);
}

test.each([
  ["price-time", "0.25"],
  ["price-time+peg", "0.01"],
  ["edga-2016", "0.0001"],
  ["edga-2025", "0.01"],
])("under %s every price is a multiple of the tick %s, and orders still trade", (id, text) => {
  const tick = dollars(text);
  const sessions = generated(scopeOf(id, { tick }), 90);
  const prices = sessions
    .flatMap(({ session }) => [...session.events, ...session.start.securities])
    .flatMap((each) =>
      ["price", "stopPrice", "discretion", "offset", "bid", "ask", "previousClose"].map((name) => each[name] ?? 0),
    );
  expect(prices.filter((price) => price % tick !== 0)).toEqual([]);
  const trading = sessions.filter(({ expected }) =>
    expected.some(({ answer }) => answer.reports.some(({ type }) => type === "trade")),
  );
  expect(trading.length).toBeGreaterThan(60);
});

test("a peg on a plain book is never led to a price off the declared tick", () => {
  const quote = (ask) => ({ type: "quote", time: 10 * HOUR, symbol: "A", bid: dollars("10"), ask: dollars(ask) });
  const session = (id, ask) => ({
    start: start(id),
    events: [quote(ask), order("a", { kind: "midpoint-peg", price: undefined })],
  });
  const tick = dollars("0.01");
  expect(rehearse(scopeOf("price-time+peg", { tick }), session("price-time+peg", "10.02"))).toHaveLength(2);
  expect(rehearse(scopeOf("price-time+peg", { tick }), session("price-time+peg", "10.01"))).toBeUndefined();
  expect(rehearse(scopeOf("price-time+peg"), session("price-time+peg", "10.01"))).toHaveLength(2);
  // There the rulebook itself calls for the half cent.
  expect(rehearse(scopeOf("edgx-2015", { tick }), session("edgx-2015", "10.01"))).toHaveLength(2);
});

test("no size is above maxQty, and maxQty itself is sent", () => {
  const sizes = eventsOf(scopeOf("edgx-2017", { maxQty: 450 }), 90).flatMap(({ qty = 0, minQty = 0, maxFloor = 0 }) => [
    qty,
    minQty,
    maxFloor,
  ]);
  expect(Math.max(...sizes)).toBe(450);
});

test("an engine whose maxQty is above the rulebook's is not expected to reject a size between the two", () => {
  expect(obstacleTo(scopeOf("price-time"), order("a", { qty: 1_000_000 }))).toBeUndefined();
  expect(obstacleTo(scopeOf("price-time", { maxQty: 5_000_000 }), order("a", { qty: 1_000_000 }))).toBe(
    "a higher maxQty",
  );
});

test("the features of a pair in `without` are each sent, but never together", () => {
  const events = eventsOf(
    scopeOf("price-time", {
      without: [
        ["market", "fok"],
        ["hidden", "day"],
      ],
    }),
    300,
  );
  const tifs = (has) =>
    new Set(events.filter((each) => each.type === "order" && has(each)).map(({ tif = "day" }) => tif));
  expect(tifs(({ kind }) => kind === "market")).toEqual(new Set(["day", "ioc"]));
  expect(tifs(({ hidden }) => hidden)).toEqual(new Set(["ioc", "fok"]));
});

test("nor does a replace bring them together", () => {
  const scope = scopeOf("price-time", {
    without: [
      ["market", "day"],
      ["replace", "reserve"],
    ],
  });
  expect(obstacleTo(scope, order("a"), replace({ kind: "market" }))).toBe("market and day in one order");
  expect(obstacleTo(scope, order("a", { maxFloor: 100 }), replace({ qty: 200 }))).toBe(
    "replace and reserve in one order",
  );
  expect(obstacleTo(scope, order("a"), replace({ qty: 200 }))).toBeUndefined();
});

test("`reduce` lets a replace lower the size, and do nothing else", () => {
  const scope = scopeOf("price-time", { features: ["reduce"] });
  const after = (terms) => obstacleTo(scope, order("a"), replace(terms));
  expect(after({ qty: 299 })).toBeUndefined();
  for (const terms of [{ qty: 300 }, { qty: 301 }, { price: dollars("9") }, { qty: 200, price: dollars("10") }]) {
    expect(after(terms)).toBe("the feature replace");
  }
  expect(after({ qty: 0 })).toBe("the feature validation");
  const reports = generated(scope, 60).flatMap(({ expected }) => expected.flatMap(({ answer }) => answer.reports));
  expect(reports.filter(({ type }) => type === "replaced").length).toBeGreaterThan(10);
});

const isMalformed = ({ type, qty, price, kind = "limit", postOnly, tif = "day", maxFloor, hidden }) =>
  qty < 1 ||
  qty > 999_999 ||
  price <= 0 ||
  (type === "order" &&
    ((price === undefined ? kind === "limit" : kind === "market") ||
      (postOnly && tif !== "day") ||
      (maxFloor && hidden)));

function reusedIds({ session }) {
  const ids = session.events.filter(({ type }) => type === "order").map(({ id }) => id);
  return ids.length - new Set(ids).size;
}

test("`unique-ids` brings used ids, and no other bad order", () => {
  const sessions = generated(scopeOf("price-time", { lacks: ["validation"] }), 90);
  expect(sessions.filter(reusedIds).length).toBeGreaterThan(3);
  expect(sessions.flatMap(({ session }) => session.events).filter(isMalformed)).toEqual([]);
});

test("without `validation` no invalid order is sent, though the close or a halt would reject it first", () => {
  const scope = scopeOf("edgx-2015", { lacks: ["validation", "unique-ids"] });
  const close = { type: "clock", time: 16 * HOUR };
  const halt = { type: "status", time: 10 * HOUR, symbol: "A", state: "halted" };
  for (const before of [close, halt]) {
    const { time } = before;
    expect(obstacleTo(scope, before, order("a", { time, qty: 0 }))).toBe("the feature validation");
    expect(obstacleTo(scope, order("a"), before, order("a", { time }))).toBe("the feature validation or unique-ids");
    expect(obstacleTo(scope, order("a"), before, replace({ time, qty: 0 }))).toBe("the feature validation");
    expect(obstacleTo(scope, before, order("a", { time }))).toBeUndefined();
  }
  const sessions = generated(scope, 250);
  expect(sessions.flatMap(({ session }) => session.events).filter(isMalformed)).toEqual([]);
  expect(sessions.filter(reusedIds)).toEqual([]);
});

test.each([
  ["price-time", {}],
  ["price-time", { features: ["book"], maxQty: 25_000, tick: dollars("0.01"), maxPrice: dollars("50") }],
  ["edga-2016", {}],
])("one of the first 500 sessions of %s %j builds over 1,024 levels and sweeps them at once", (id, declared) => {
  const { session, expected } = generateAt(scopeOf(id, declared), 1, 259);
  const trades = expected.map(({ answer }) => answer.reports.filter(({ type }) => type === "trade"));
  const sweep = trades.findIndex(({ length }) => length > 0);
  expect(new Set(trades[sweep].map(({ price }) => price)).size).toBeGreaterThan(1_024);
  expect(session.events.slice(0, sweep).filter(({ book }) => book)).toEqual([]);
  expect(session.events.slice(sweep).some(({ book }) => book)).toBe(true);
});

test("the reserve orders in a book never hold more than 2,000 slices", () => {
  const scope = scopeOf("price-time");
  const icebergs = (...sizes) => ({
    start: start("price-time"),
    events: sizes.map((qty, n) => order(`o${n}`, { qty, maxFloor: 1 })),
  });
  expect(rehearse(scope, icebergs(1_500, 500))).toHaveLength(2);
  expect(rehearse(scope, icebergs(1_500, 501))).toBeUndefined();
  const small = icebergs(5);
  expect(rehearse(scope, { ...small, events: [...small.events, replace({ id: "o0", qty: 70_000 })] })).toBeUndefined();

  const sent = eventsOf(scopeOf("price-time", { features: ["reserve", "replace"] }), 250).filter(
    ({ maxFloor }) => maxFloor,
  );
  expect(Math.max(...sent.map(({ qty }) => qty))).toBeGreaterThan(60_000);
  expect(Math.max(...sent.map(({ qty, maxFloor }) => qty / maxFloor))).toBeLessThanOrEqual(2_000);
});
