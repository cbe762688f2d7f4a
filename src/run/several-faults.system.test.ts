import { describe, expect, test } from "vitest";
import { HONEST_VARIANTS } from "../../properties/faults/honest-variants.js";
import { misreading, withRules } from "../../properties/faults/planting.js";
import { replayCase } from "../../properties/triage/replay.js";
import { parseCase } from "../files/case-file.js";
import { baselineOf, engineWith, runOn } from "./testing/runs.js";

const onPriceTime = (...changes) => engineWith("price-time", changes);
const variant = (name) => HONEST_VARIANTS.find(({ id }) => id === name);
const clausesOf = ({ findings }) => findings.map(({ clause }) => clause);

/** Holds prices in four decimals, rounded away from the other side. */
const rounding = {
  plant: withRules((inherited) => ({
    admit: (id, terms, ...rest) => {
      const round = terms.side === "buy" ? Math.floor : Math.ceil;
      const price = terms.price > 100 ? round(terms.price / 100) * 100 : terms.price;
      return inherited.admit(id, { ...terms, price }, ...rest);
    },
  })),
};

/** A replace of the price alone gives a partly filled order its whole size back. */
const overfilling = {
  plant: withRules((inherited) => ({
    replace: (order, request, market) => {
      if (request.qty === undefined && request.price > 0 && request.price !== order.terms.price && !order.hidden)
        order.open = order.terms.qty;
      inherited.replace(order, request, market);
    },
  })),
};

const following = (settings) => ({
  plant: withRules((inherited) => ({
    replace: (order, request, market) =>
      misreading(market.venue, { settings: { ...market.venue.settings, ...settings } }, () =>
        inherited.replace(order, request, market),
      ),
  })),
});

/** An engine whose answers to some events are changed, or that breaks down at them. */
const tampering = (engine, { report = (each) => each, crashes = () => false }) => ({
  ...engine,
  play: async (sessions) =>
    (await engine.play(sessions)).map(({ answers }, place) => {
      const at = sessions[place].events.findIndex(crashes);
      const changed = answers.map((answer) => ({ ...answer, reports: answer.reports.map(report) }));
      const breakdown = { clause: "engine.crash", message: "The engine exited." };
      return at < 0 ? { answers: changed } : { answers: changed.slice(0, at), breakdown };
    }),
});

describe("an engine that rounds prices and also overfills", () => {
  test("has the overfill told first, as a defect, and the rounding as a difference in its own words", async () => {
    const { findings } = await runOn(onPriceTime(rounding, overfilling));
    expect(findings[0]).toMatchObject({ severity: "defect", trigger: expect.stringMatching(/replace of the price/) });
    expect(findings.find(({ clause }) => clause === "book.limit-price")).toMatchObject({
      severity: "difference",
      rule: "A limit order rests at exactly the price that it states.",
      summary: expect.stringMatching(
        /^The engine rested a (buy|sell) order at [\d.]+ instead of [\d.]+ \(book\.limit-price/,
      ),
    });
  });

  test("still fails once the rounding is waived", async () => {
    const baseline = await baselineOf(onPriceTime(rounding));
    const against = (...changes) => runOn(onPriceTime(...changes), { baseline, seed: 2 });
    expect(await against(rounding)).toMatchObject({ verdict: "pass", fullConformance: false });
    const both = await against(rounding, overfilling);
    expect([both.verdict, both.findings[0].severity]).toEqual(["fail", "defect"]);
  });

  test("does not pass book.quantity when that alone is asked for", async () => {
    const result = await runOn(onPriceTime(rounding, overfilling), { clauses: ["book.quantity"] });
    expect([result.verdict, result.statusOf("book.quantity")]).toEqual(["fail", "fail"]);
  });

  test("passes --fail-on defect only without the overfill, and then as a qualified pass", async () => {
    const tolerant = (...changes) => runOn(onPriceTime(...changes), { failOn: "defect" });
    expect((await tolerant(rounding, overfilling)).verdict).toBe("fail");
    const result = await tolerant(rounding);
    expect(result).toMatchObject({ verdict: "pass", fullConformance: false, findings: [{ severity: "difference" }] });
    expect(result.statusOf("book.limit-price")).toBe("fail");
  });
});

describe("an undeclared setting", () => {
  test("is taken on, and a fault that shows only under it gets a case that replays", async () => {
    const engine = onPriceTime(following({ postOnlyReplace: "reject" }), "rejected-replace-loses-place");
    const { findings, qualifications, conclusion, scope } = await runOn(engine, { sessions: 400 });
    expect(findings.map(({ severity, setting }) => [severity, setting?.value])).toEqual([
      ["defect", undefined],
      ["difference", "reject"],
    ]);
    expect(qualifications.join()).toContain("as if it declared postOnlyReplace=reject");
    for (const [path, text] of conclusion.cases)
      expect((await replayCase(parseCase(path, text), engine, () => scope)).status).toBe("failed");
  });

  test("is not named for an engine that follows it only in some replaces", async () => {
    const { findings } = await runOn(onPriceTime(variant("only-a-decrease-keeps-place")), {
      clauses: ["book.replace"],
      sessions: 300,
    });
    expect(findings.length).toBeGreaterThan(0);
    expect(findings.filter(({ setting }) => setting)).toEqual([]);
  });
});

test.each([
  [{ price: 0 }, /at 0\.00/],
  [{ qty: 0 }, /trades 0/],
  [{ qty: -1 }, /trades -1/],
])("a trade with %j is a defect that shows what the engine said, and the run goes on", async (wrong, said) => {
  const report = (each) => (each.type === "trade" ? { ...each, ...wrong } : each);
  const result = await runOn(tampering(onPriceTime(), { report }), { sessions: 60 });
  expect(result.findings[0]).toMatchObject({ severity: "defect", breakdown: undefined });
  expect(result.findings[0].differences[0].actual).toMatch(said);
  expect(result.totals.sessions).toBe(60);
  for (const [path, text] of result.conclusion.cases) expect(parseCase(path, text).sessions).toHaveLength(1);
});

test("a run steers round a crash, finds the next fault, and does not pass the clause that the crash kept it from", async () => {
  const engine = tampering(onPriceTime("refill-keeps-place"), { crashes: ({ tif }) => tif === "fok" });
  const result = await runOn(engine, { sessions: 400 });
  expect(clausesOf(result)).toEqual(["engine.crash", "book.reserve"]);
  expect([result.totals.sessions > 300, result.statusOf("book.fok")]).toEqual([true, "unexercised"]);
});

test("state that outlives start does not hide another fault", async () => {
  const result = await runOn(onPriceTime("cancelled-ids-survive-start", "cancel-reports-entered-size"));
  expect(clausesOf(result).sort()).toEqual(["book.cancel", "engine.repeat"]);
});

test("related faults in MDOs and QDP are told apart", async () => {
  const faults = ["mdo-discretion-ignores-limit", "qdp-lasts-1ms", "qdp-zero-offset-is-unset"];
  const result = await runOn(engineWith("edga-2025", faults), { clauses: ["mdo.*", "qdp.*"], sessions: 400 });
  expect(clausesOf(result)).toEqual(expect.arrayContaining(["mdo.limit", "qdp.duration", "qdp.defaults"]));
});

test("a clause whose sessions are mostly lost to a fault outside the scope is no pass", async () => {
  const refusing = {
    plant: () => ({ entry: { "book.valid": ({ terms }) => terms.side === "buy" || terms.qty % 7 === 0 } }),
  };
  const result = await runOn(onPriceTime(refusing), { clauses: ["book.maker-price"] });
  expect([result.verdict, result.statusOf("book.maker-price")]).toEqual(["inconclusive", "unexercised"]);
  expect(result.clauses[0].hits).toBeGreaterThan(0);
});

test("bail stops at the first finding, and passes no clause on the little that was played", async () => {
  const result = await runOn(onPriceTime("trades-at-takers-limit"), { bail: true, sessions: 4000 });
  expect([result.verdict, result.totals.sessions, clausesOf(result)]).toEqual(["fail", 20, ["book.maker-price"]]);
  expect(result.clauses.filter(({ status }) => status === "pass")).toEqual([]);
});

test("a feature that is unknown, or that no declared rulebook has, is a qualification that says what to do", async () => {
  const engine = onPriceTime();
  const hello = { ...engine.hello, features: [...engine.hello.features, "midpoint-peg", "post_only"] };
  const { qualifications } = await runOn({ ...engine, hello }, { sessions: 0 });
  expect(qualifications.join("\n")).toMatch(/midpoint-peg, .*never sent.*price-time\+peg/);
  expect(qualifications.join("\n")).toMatch(/post_only, which bookcheck does not know.*post-only/);
});

/** The faults that, each alone in an engine, fail the case of some finding. */
async function toldAmong(rulebook, faults, options) {
  const { findings, conclusion, scope } = await runOn(engineWith(rulebook, faults), options);
  const told = new Set();
  for (const { case: path } of findings) {
    for (const fault of faults) {
      const saved = parseCase(path, conclusion.cases.get(path));
      if ((await replayCase(saved, engineWith(rulebook, [fault]), () => scope)).status === "failed") told.add(fault);
    }
  }
  return faults.filter((fault) => told.has(fault));
}

test.each([
  ["a term's absence sets off", "price-time+stp", "decrement-loses-the-place", "prevention-needs-only-the-taker"],
  [
    "rejects a plainer order",
    "price-time+stop",
    "replace-sends-a-stop-to-the-back",
    variant("reached-stop-is-rejected"),
  ],
])("shrinking does not lose a fault to another that %s", async (_, rulebook, fault, other) => {
  expect(await toldAmong(rulebook, [other, fault], { sessions: 600 })).toContain(fault);
});

test("state that outlives start gets a case that replays, beside a fault that fails the same sessions", async () => {
  const faults = ["last-sale-survives-start", "filled-quote-still-counts"];
  for (const seed of [1, 3, 4]) expect(await toldAmong("edgx-2015", faults, { sessions: 400, seed })).toEqual(faults);
});

test("one fault that breaks several invariants is one finding, with a case for each", async () => {
  const engine = engineWith("price-time+stp", ["sell-locks-the-book"]);
  const { findings, conclusion, scope } = await runOn(engine, { sessions: 400 });
  const others = findings.flatMap(({ otherCases = [] }) => otherCases);
  expect(findings.length).toBeLessThanOrEqual(2);
  expect(others.length).toBeGreaterThan(1);
  for (const { clause, case: path } of others) {
    const { counterexample } = await replayCase(parseCase(path, conclusion.cases.get(path)), engine, () => scope);
    expect(counterexample.breaches).toContainEqual(expect.objectContaining({ clause, invariant: true }));
  }
});

test("a fault that several values of an instruction share has that instruction as its trigger, with any value", async () => {
  const engine = engineWith("price-time+stp", []);
  const overstating = {
    ...engine,
    play: async (sessions) =>
      (await engine.play(sessions)).map(({ answers }, place) => ({
        answers: answers.map((answer, at) => {
          const { id, stp, tif, kind } = sessions[place].events[at];
          const isPrevented = (report) => stp && !tif && !kind && report.type === "cancelled" && report.id === id;
          const reports = answer.reports.map((each) => (isPrevented(each) ? { ...each, qty: each.qty + 1 } : each));
          return { ...answer, reports };
        }),
      })),
  };
  const { findings } = await runOn(overstating, { clauses: ["stp.cancel-newest"] });
  expect(findings[0]).toMatchObject({ severity: "defect", trigger: expect.stringContaining("(any stp)") });
});
