import { describe, expect, test } from "vitest";
import { decodeHello, printHello } from "./hello.js";
import { checkStartReply, decodeAnswer, parseReply } from "./replies.js";

const trade = { type: "trade", maker: "a", taker: "b", price: "10.10", qty: 5 };
const row = { id: "a", symbol: "ABC", side: "buy", qty: 5, price: "10.10", displayPrice: null, displayQty: 0 };
const obligation = { type: "obligation", firm: "F", symbol: "ABC", side: "sell", status: "met" };

describe("a reply", () => {
  test("keeps the known fields of every report and row, and drops the rest", () => {
    const reports = [
      { type: "accepted", id: "__proto__" },
      { type: "replaced", id: "a" },
      { type: "rejected", id: "a", reason: "too late" },
      { type: "cancelled", id: "a", qty: 1 },
      { type: "routed", id: "a", qty: 2 },
      obligation,
      { type: "standing", firm: "F", grounds: ["no-trader"] },
    ];
    const noisy = (items) => items.map((item) => ({ ...item, execId: 7 }));
    expect(
      decodeAnswer({ reports: noisy([...reports, trade]), book: noisy([row]), took: 1 }, { book: true }),
    ).toStrictEqual({
      reports: [...reports, { ...trade, price: 10_100_000 }],
      book: [{ ...row, price: 10_100_000 }],
    });
  });

  test.each(["10.1", "10.10000000", "010.100"])("may write a price as %s", (price) => {
    expect(decodeAnswer({ reports: [{ ...trade, price }] }, {}).reports[0].price).toBe(10_100_000);
  });

  test("may have a book that was not asked for, and a reason that is no text", () => {
    const reply = { reports: [{ type: "rejected", id: "a", reason: null }], book: 5 };
    expect(decodeAnswer(reply, {})).toStrictEqual({ reports: [{ type: "rejected", id: "a" }] });
  });

  test.each([
    [{ reports: null }, /"reports" is null, but must be an array: send \[\]/],
    [{ reports: ["accepted"] }, /A report is a string/],
    [{ reports: [{ type: "canceled" }] }, /"type" is not one of .*cancelled/],
    [{ reports: [{ type: "accepted", id: 1 }] }, /"id" is a number/],
    [{ reports: [{ type: "cancelled", id: "a" }] }, /"qty" is missing/],
    [{ reports: [{ ...trade, price: 10.1 }] }, /"price" is a number.*put it in quotes/],
    [{ reports: [{ ...trade, price: "10.100000000000001" }] }, /more than six decimals.*floating-point/],
    [{ reports: [{ ...trade, price: "1E+2" }] }, /no exponent/],
    [{ reports: [{ ...trade, price: "9223372036854775807" }] }, /too large/],
    [{ reports: [{ ...trade, qty: "5" }] }, /"qty" is a string.*without quotes/],
    [{ reports: [{ ...trade, qty: 0.5 }] }, /not a whole number/],
    [{ reports: [{ ...obligation, status: "ok" }] }, /"status" is not one of/],
    [{ reports: [{ type: "standing", firm: "F", grounds: ["late"] }] }, /ground is not one of/],
    [{ book: undefined }, /no "book"/],
    [{ book: {} }, /"book" is an object/],
    [{ book: [{ ...row, side: "sell-short" }] }, /"side" is not one of buy, sell/],
    [{ book: [{ ...row, displayPrice: undefined }] }, /"displayPrice" \(null if hidden\) is missing/],
  ])("%j is refused", (fields, message) => {
    expect(() => decodeAnswer({ reports: [], book: [], ...fields }, { book: true })).toThrow(message);
  });

  test.each([
    ["\r", /empty line/],
    ["{", /one whole object on one line/],
    ["[INFO] ready", /write it to stderr/],
    ["[]", /is an array/],
    ['{"level":"info"}', /"seq" is missing.*stderr/],
    ['{"seq":"1"}', /"seq" is a string/],
  ])("the line %j is refused", (line, message) => {
    expect(() => parseReply(line)).toThrow(message);
  });

  test("to start must have an empty list of reports", () => {
    expect(() => checkStartReply({ error: "no such rulebook" })).toThrow(/"reports" is missing/);
    expect(() => checkStartReply({ reports: [trade] })).toThrow(/"start" has reports/);
  });
});

describe("a hello", () => {
  const least = { protocol: 1, engine: "acme", rulebooks: ["price-time"] };

  test("needs only the protocol, a name and a rulebook", () => {
    const expected = { engine: "acme", version: "", rulebooks: ["price-time"], features: [], settings: {} };
    expect(decodeHello(least)).toStrictEqual(expected);
  });

  test("prints back as it was read", () => {
    const settings = { qdpCancel: "none", takeFee: "-0.001" };
    const whole = { ...least, version: "2", features: ["ioc", "my-own"], settings, maxPrice: "200000.00" };
    expect(decodeHello(whole).maxPrice).toBe(200_000_000_000);
    expect(printHello(decodeHello(whole))).toEqual(whole);
  });

  test.each([
    [{ protocol: 2 }, /"protocol" must be the number 1/],
    [{ rulebooks: [] }, /"rulebooks" is empty/],
    [{ features: "ioc" }, /"features" is a string/],
    [{ settings: { qdpCancle: "none" } }, /did you mean "qdpCancel"/],
    [{ settings: { constructor: "none" } }, /"constructor" is unknown/],
    [{ settings: { qdpCancel: "never" } }, /not one of refresh, none, enable/],
    [{ settings: { takeFee: 0.003 } }, /"takeFee" is a number/],
    [{ maxPrice: "0" }, /above zero/],
  ])("with %j is refused", (fields, message) => {
    expect(() => decodeHello({ ...least, ...fields })).toThrow(message);
  });
});

describe("an engine's limits", () => {
  const said = { protocol: 1, engine: "e", version: "", rulebooks: ["price-time"], features: [], settings: {} };

  test("are read and printed as they came", () => {
    const whole = { ...said, tick: "0.0001", maxQty: 25_000, without: [["market", "fok"]] };
    expect(decodeHello(whole)).toMatchObject({ tick: 100, maxQty: 25_000 });
    expect(printHello({ ...decodeHello(whole), overridden: ["tick"] })).toEqual(whole);
  });

  test.each([
    [{ tick: 0.01 }, /"tick" is a number.*quotes/],
    [{ tick: "0" }, /"tick" must be above zero/],
    [{ maxQty: "100" }, /"maxQty" is a string/],
    [{ maxQty: 0 }, /"maxQty" must be above zero/],
    [{ without: ["market", "fok"] }, /pair of different features/],
    [{ without: [["fok", "fok"]] }, /pair of different features/],
  ])("%j is refused", (limit, message) => {
    expect(() => decodeHello({ ...said, ...limit })).toThrow(message);
  });
});
