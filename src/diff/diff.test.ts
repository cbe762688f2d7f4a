import { expect, test } from "vitest";
import { defineRulebook, fc, rulebookNamed } from "../index.js";
import { differences, loaded } from "../rulebook/testing/runs.js";

const PRICE_TIME = rulebookNamed("price-time");
const headings = (found) =>
  found.map(({ clauses, changes }) => [clauses[0].id, ...(changes ?? [])].join(" by ")).sort();
const typesIn = ({ reports }) => reports.map(({ type }) => type);

test("a new instruction is shown against the same orders without it, before its rejection", async () => {
  const [effect, ...rest] = await differences(rulebookNamed("edga-2025"), await loaded("own-stp-edga.ts"));
  expect(effect).toMatchObject({ without: { side: "a", features: ["stp"] }, steps: [{}, {}] });
  expect(effect.clauses[0].id).toBe("stp.cancel-newest");
  const { a, b } = effect.steps[1];
  expect([typesIn(a), typesIn(b)]).toEqual([
    ["accepted", "trade"],
    ["accepted", "cancelled"],
  ]);
  expect(rest).toMatchObject([{ rejectedBy: "a" }]);
});

test("a new kind is shown against a limit order, on whichever side it is", async () => {
  const found = await differences(await loaded("lag-peg.ts"), rulebookNamed("price-time+peg"), { sessions: 24 });
  const shown = found.filter(({ without }) => without?.features.length === 1);
  expect(shown.map(({ clauses, without }) => [clauses[0].id, without.side, ...without.features])).toEqual(
    expect.arrayContaining([
      ["lag.price", "b", "x-lag-peg"],
      ["lag.most", "b", "most"],
    ]),
  );
});

test("a changed figure and changed logic in one family are told apart", async () => {
  const found = await differences(rulebookNamed("edga-2025"), await loaded("qdp-wrong-side.ts"), {
    clauses: ["qdp.*"],
  });
  expect(headings(found)).toEqual(["qdp.cancel by the hook cancel", "qdp.duration by the parameter qdpDurationNs"]);
});

test("each change is headed with its own clause, also where one rulebook extends another", async () => {
  const first = defineRulebook({
    id: "first",
    extends: "price-time",
    amends: ["book.priority", "book.maker-price"],
    rules: (inherited) => ({
      stamp: (order, market) => -inherited.stamp(order, market),
      tradePrice: (taker, ...rest) => inherited.tradePrice(taker, ...rest) && (taker.terms.price ?? rest[0].ranked),
    }),
  });
  const second = defineRulebook({
    id: "second",
    extends: first,
    clauses: [{ id: "size.most", rule: "An order is for 4,000 shares at most." }],
    entry: { "size.most": ({ terms }) => terms.qty <= 4_000 || terms.qty > 999_999 },
  });
  expect(headings(await differences(PRICE_TIME, second, { sessions: 200 }))).toEqual(
    expect.arrayContaining([
      "book.maker-price by the hook tradePrice",
      "book.priority by the hook stamp",
      "size.most by the entry check of size.most",
    ]),
  );
});

test("an instruction that does nothing differs only in being rejected", async () => {
  const idle = defineRulebook({
    id: "idle",
    extends: "price-time",
    clauses: [{ id: "idle.tag", rule: "An order may be tagged." }],
    instructions: { tag: fc.constant({ instructions: { tag: 1 } }) },
  });
  expect(await differences(PRICE_TIME, idle, { sessions: 20 })).toMatchObject([
    { clauses: [{ id: "idle.tag" }], rejectedBy: "a" },
  ]);
});
