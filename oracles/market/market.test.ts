import { expect, test } from "vitest";
import { DEFAULT_SETTINGS, featuresOf } from "../vocabulary.js";
import { memoized } from "./memoized.js";
import { lessPoints, percentOf } from "./percent.js";
import { CENT, dollars, Exact, formatPrice, isDecimal, PRICE_CEILING, parsePrice } from "./price.js";
import { printAnswer, printEvent, printStart } from "./printed.js";
import { formatClock, parseClock } from "./time.js";

test("a price is whole micro-dollars", () => {
  const texts = ["10.05", "-0.000001", "-0", "0.0100000", "1000000"];
  expect(texts.map((text) => parsePrice(text))).toEqual([10_050_000, -1, 0, CENT, PRICE_CEILING]);
  for (const text of ["", "1e3", "x1", "1.", ".5", "0.0000001", "9007199254.740992", "1.00000000000000000001"]) {
    expect(parsePrice(text), text).toBeUndefined();
  }
  expect(() => dollars("ten")).toThrow('"ten" is not a decimal with at most six places');
  expect(["-12.50", "1".repeat(21)].map(isDecimal)).toEqual([true, false]);
});

test("a price prints with two decimals, or as many as it needs", () => {
  expect([10_000_000, 10_025_000, -1].map((price) => formatPrice(price))).toEqual(["10.00", "10.025", "-0.000001"]);
});

test("percentages are exact", () => {
  expect(percentOf(1_000_001, "9.5")).toEqual({ down: 95_000, up: 95_001 });
  expect(percentOf(100, "7")).toEqual({ down: 7, up: 7 });
  expect(lessPoints("0.3", "0.1")).toBe("0.2");
  expect(new Exact("1e30").plus(1).toFixed()).toBe(`1${"0".repeat(29)}1`);
});

test("a time is nanoseconds since midnight, and prints with three, six or nine decimals", () => {
  expect(parseClock("23:59:59.999999999")).toBe(86_400e9 - 1);
  expect(parseClock("01:02:03.5")).toBe(3_723.5e9);
  for (const text of ["24:00:00", "09:60:00", "09:00:60", "9:30:00", " 09:30:00", "09:30:00.", "09:30:00.1234567891"]) {
    expect(parseClock(text), text).toBeUndefined();
  }
  const times = [0, 3_723.5e9, 1_000, 86_400e9 - 1];
  expect(times.map(formatClock)).toEqual(["00:00:00.000", "01:02:03.500", "00:00:00.000001", "23:59:59.999999999"]);
});

test("printing turns prices, and nothing else, into decimals", () => {
  const order = { type: "order", qty: 5, price: 1e6, discretion: 1e4, offset: -1e4, stopPrice: 2e6 };
  expect(printEvent(order)).toEqual({
    ...order,
    price: "1.00",
    discretion: "0.01",
    offset: "-0.01",
    stopPrice: "2.00",
  });
  expect(printEvent({ bid: 1e6, ask: 2e6 })).toEqual({ bid: "1.00", ask: "2.00" });
  expect(printEvent({ bid: null })).toStrictEqual({ bid: null });
  expect(printStart({ date: "d", securities: [{ symbol: "A" }, { symbol: "B", previousClose: 1e6 }] })).toStrictEqual({
    date: "d",
    securities: [{ symbol: "A" }, { symbol: "B", previousClose: "1.00" }],
  });
  expect(printAnswer({ reports: [{ type: "accepted" }, { type: "trade", price: 1e6 }] })).toStrictEqual({
    reports: [{ type: "accepted" }, { type: "trade", price: "1.00" }],
  });
  const book = [null, 1e6].map((displayPrice) => ({ id: "a", price: 2e6, displayPrice }));
  expect(printAnswer({ reports: [], book })).toEqual({
    reports: [],
    book: [null, "1.00"].map((displayPrice) => ({ id: "a", price: "2.00", displayPrice })),
  });
});

test("each term calls for its feature, and a default for none", () => {
  for (const [terms, feature] of [
    [{ kind: "mdo" }, "mdo"],
    [{ tif: "fok" }, "fok"],
    [{ hidden: true }, "hidden"],
    [{ maxFloor: 0 }, "reserve"],
    [{ postOnly: true }, "post-only"],
    [{ slide: "multiple" }, "sliding"],
    [{ iso: true }, "iso"],
    [{ routable: true }, "routing"],
    [{ discretion: 1 }, "discretion"],
    [{ qdp: true }, "qdp"],
    [{ minQty: 0 }, "min-qty"],
    [{ minQtyMode: "each" }, "min-qty"],
    [{ stopPrice: 0 }, "stop"],
    [{ retailProgram: true }, "retail-program"],
    [{ obligation: true }, "quoting"],
    [{ instructions: { mine: 1 } }, "mine"],
  ]) {
    expect(featuresOf(terms)).toEqual([feature]);
  }
  expect(featuresOf({ kind: "limit", tif: "day", hidden: false, slide: "once", discretion: 0 })).toEqual([]);
});

test("each setting's first value is its default", () => {
  expect(DEFAULT_SETTINGS).toMatchObject({
    replacePriority: "keep-on-decrease",
    postOnlyReplace: "cancel",
    fixedTerms: "reject",
    minQtyMisuse: "reject",
    qdpCancel: "refresh",
    tierPrice: "reference",
    earlyClose: "clock",
    takeFee: "0.0030",
    makeRebate: "0.0020",
    mmPegInnerPoints: "4",
  });
});

test("a memo computes once, and does not grow without bound", () => {
  let calls = 0;
  const double = memoized((key) => {
    calls++;
    return key * 2;
  });
  expect([double(1), double(2), double(1), calls]).toEqual([2, 4, 2, 2]);
  for (let key = 3; key < 5_000; key++) double(key);
  calls = 0;
  expect([double(1), calls]).toEqual([2, 1]);
});
