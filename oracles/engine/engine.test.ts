import { expect, test } from "vitest";
import { extend } from "../rulebook.js";
import { rulebookNamed } from "../rulebooks.js";
import { Reference } from "./reference.js";

const start = (more = {}) => ({ rulebook: "price-time", date: "2025-12-02", securities: [{ symbol: "A" }], ...more });
const order = (more = {}) => ({ type: "order", time: 1, id: "a", symbol: "A", side: "buy", qty: 1, price: 1, ...more });
const outcome = (reference, event) => reference.apply(event).reports.map(({ type }) => type);

test("a start wipes the session, even when it names no rulebook", () => {
  const reference = new Reference();
  expect(() => reference.apply(order())).toThrow("No session has been started");
  for (let session = 0; session < 2; session++) {
    reference.start(start());
    expect(reference.apply(order())).toStrictEqual({ reports: [{ type: "accepted", id: "a" }] });
  }
  expect(() => reference.start(start({ rulebook: "x" }))).toThrow('There is no rulebook named "x"');
  expect(() => reference.apply(order())).toThrow(RangeError);
});

test("a symbol must be listed", () => {
  const reference = new Reference();
  reference.start(start());
  expect(() => reference.apply(order({ symbol: "B" }))).toThrow('"B" is not among the session\'s securities');
  reference.list({ symbol: "B" });
  expect(outcome(reference, order({ symbol: "B" }))).toEqual(["accepted"]);
});

test("a session's settings outrank the engine's", () => {
  const reference = new Reference(undefined, { fixedTerms: "ignore" });
  for (const [settings, type] of [
    [undefined, "replaced"],
    [{ fixedTerms: "reject" }, "rejected"],
  ]) {
    reference.start(start({ settings }));
    reference.apply(order());
    expect(outcome(reference, { type: "replace", time: 1, id: "a", hidden: true })).toEqual([type]);
  }
});

test("a user's instruction is a fixed term, and may be restated", () => {
  const reference = new Reference([extend(rulebookNamed("price-time"), { features: ["x", "y"] })]);
  const replace = (id, more) => outcome(reference, { type: "replace", time: 1, id, ...more });
  reference.start(start());
  reference.apply(order({ instructions: { x: 1, y: 2 } }));
  reference.apply(order({ id: "b" }));
  expect(replace("a", { instructions: { x: 1 }, tif: undefined })).toEqual(["replaced"]);
  expect(replace("a", { instructions: { x: 1, y: 3 } })).toEqual(["rejected"]);
  expect(replace("b", { instructions: { x: 1 } })).toEqual(["rejected"]);
});

test("of two displayed orders that lock and may not trade, the later is cancelled", () => {
  const reference = new Reference([extend(rulebookNamed("price-time"), { trade: { never: () => false } })]);
  for (const [side, other, worse] of [
    ["buy", "sell", 6],
    ["sell", "buy", 4],
  ]) {
    reference.start(start());
    reference.apply(order({ id: "hidden", side, price: 5, hidden: true }));
    reference.apply(order({ id: "hidden too", side: other, price: 5, hidden: true }));
    reference.apply(order({ id: "first", side, price: 5 }));
    expect(outcome(reference, order({ id: "clear", side: other, price: worse }))).toEqual(["accepted"]);
    expect(reference.apply(order({ id: "later", side: other, price: 5 })).reports).toEqual([
      { type: "accepted", id: "later" },
      { type: "cancelled", id: "later", qty: 1 },
    ]);
  }
});
