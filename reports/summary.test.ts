import { describe, expect, test } from "vitest";
import { rulebookNamed } from "../oracles/rulebooks.js";
import { FAULTS } from "../properties/faults/index.js";
import { replayCase } from "../properties/triage/replay.js";
import { workedCases } from "../src/catalogue/entries.js";
import { draftOf } from "../src/run/draft.js";
import { helloWithout, plantedEngine } from "../src/selftest/engines.js";
import { summaryOf } from "./summary.js";

const order = (id, terms = {}) => ({
  type: "order",
  time: 0,
  id,
  symbol: "A",
  side: "buy",
  qty: 100,
  price: "10.00",
  ...terms,
});
const row = (price) => ({ id: "a", symbol: "A", side: "buy", qty: 100, price, displayPrice: price, displayQty: 100 });
const trade = (maker, price = "10.00") => ({ type: "trade", maker, taker: "c", price, qty: 100 });

function told(events, [symptom, expected, actual], changes = {}) {
  const sessions = [{ start: { securities: [{ symbol: "A" }] }, steps: events.map((event) => ({ event })) }];
  const finding = { clause: "own.rule", basis: "assumed", citation: "", differences: [], sessions, ...changes };
  return summaryOf(finding, { wrong: { symptom, orders: ["a"], expected: [expected], actual: [actual] } });
}

describe("with no property's words", () => {
  const SELL = order("c", { side: "sell" });
  test.each([
    [
      [order("a", { hidden: true })],
      ["refused", "", ""],
      "rejected a buy order for 100 shares at 10.00 (hidden) instead of accepting it",
    ],
    [
      [order("a", { instructions: { lag: 2 } })],
      ["row-price", row("10.00"), row("9.99")],
      "rested a buy order (lag=2) at 9.99 instead of 10.00",
    ],
    [
      [order("a"), order("b", { hidden: true }), SELL],
      ["trade-party", trade("a"), trade("b")],
      "filled a buy order (hidden) ahead of a buy order, which should trade first",
    ],
    [
      [order("a"), SELL],
      ["missing-trade", trade("a"), "no trade"],
      "did not trade a sell order with a buy order at 10.00",
    ],
    [
      [order("a", { minQty: 50 }), { type: "replace", time: 0, id: "a", minQty: 70 }],
      ["extra-removal", "", { type: "cancelled", id: "a", qty: 100 }],
      "cancelled 100 shares of a buy order (min 70), which it should not cancel, after a replace (min 70)",
    ],
  ])("a summary tells the wrong answer (%#)", (events, wrong, deed) => {
    expect(told(events, wrong)).toBe(`The engine ${deed} (own.rule).`);
  });

  test("a symptom that has no words is quoted", () => {
    const differences = [{ expected: "a sleeps", actual: "a wakes" }];
    expect(told([order("a")], ["new", "", ""], { differences })).toContain('"a wakes", where "a sleeps" was due');
  });

  test("a citation stands alone only where its own text is broken", () => {
    const source = (changes) =>
      told([order("a")], ["admitted", "", ""], { citation: "EDGX 1", ...changes }).replace(/.* \(/, "(");
    expect([{ basis: "filed" }, { basis: "assumed" }, { basis: "published" }].map(source)).toEqual([
      "(EDGX 1).",
      "(own.rule, modelled on EDGX 1).",
      "(own.rule, modelled on EDGX 1).",
    ]);
  });
});

test("each planted fault that a worked case shows is told in one plain sentence", async () => {
  const cases = workedCases().map(({ source }) => source);
  const summaries = new Map();
  for (const fault of FAULTS) {
    for (const source of cases.filter(({ clauses }) => clauses.includes(fault.clause))) {
      const rulebook = rulebookNamed(fault.rulebook);
      if (source.sessions[0].start.rulebook !== rulebook.id || summaries.has(fault.id)) continue;
      const engine = plantedEngine(rulebook, [fault], helloWithout(rulebook, []));
      const { scope, counterexample } = await replayCase(source, engine, () => ({ rulebook, hello: engine.hello }));
      if (counterexample) summaries.set(fault.id, draftOf(scope, counterexample, 0).finding.summary);
    }
  }
  expect(summaries.size).toBeGreaterThan(80);
  const isPlain = (text) =>
    /^The engine [^\n]{10,280} \(.+\)\.$/.test(text) && !/undefined|NaN|answered so that/.test(text);
  expect([...summaries].filter(([, text]) => !isPlain(text))).toEqual([]);
  expect(summaries.get("trades-at-takers-limit")).toMatch(/traded at [\d.]+ instead of the resting order's price/);
});
