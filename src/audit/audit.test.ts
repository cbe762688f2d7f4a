import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import { extend } from "../../oracles/rulebook.js";
import { CATALOGUED, rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { sessionAt } from "../../properties/generators/session.js";
import { referenceEngine, referenceHello } from "../../properties/reference-engine.js";
import { replayCase } from "../../properties/triage/replay.js";
import { readCase } from "../files/case-file.js";
import { cancel, order } from "../fix/testing/sessions.js";
import { scratch } from "../testing/cli.js";
import { auditFiles } from "./audit.js";
import { busyDay, logLines, played, startOf, traceLines } from "./testing/traces.js";

const [PRICE_TIME, EDGX] = ["price-time", "edgx-2015"].map(rulebookNamed);
const planted = (id, base) =>
  plantedRulebook(
    FAULTS.find((fault) => fault.id === id),
    base,
  );

async function audit(lines, plan = {}) {
  const file = join(scratch(), "trace");
  writeFileSync(file, [...lines].join("\n"));
  const found = await auditFiles([file], { named: [], clauses: [], basis: "all", ...plan });
  const drafts = found.rulebooks.flatMap((each) => each.drafts);
  const clause = (id) => found.rulebooks[0].clauses.find((each) => each.id === id);
  const lineOf = ({ finding }) => finding.sessions[0].steps.at(-1).line;
  return { ...found, file, drafts, clause, told: drafts.map((each) => [each.finding.clause, lineOf(each)]) };
}

function traceOf(engine, events, symbols = ["ABC"]) {
  const start = startOf(engine, symbols);
  return traceLines(start, played(engine, start, events), referenceHello([engine]));
}

const logOf = (engine, events, symbols = ["ABC"], options = {}) =>
  logLines(played(engine, startOf(engine, symbols), events), options);

async function replayed({ caseText }, rulebook) {
  const file = join(scratch(), "case.jsonl");
  writeFileSync(file, caseText);
  const engine = referenceEngine([rulebook]);
  const scope = { rulebook: rulebookNamed(rulebook.id), hello: engine.hello };
  return (await replayCase(readCase(file), engine, () => scope)).status;
}

/** An engine that goes wrong for the orders that are named, and is right otherwise. */
const slipping = (base, { skips = [], refuses = [] }) =>
  extend(base, {
    trade: { "book.priority": ({ taker, maker }) => !skips.some(([t, m]) => t === taker.id && m === maker.id) },
    entry: { "book.cancel": ({ id }) => !refuses.includes(id) },
  });

test.each(CATALOGUED)(
  "the reference's own sessions under $id give no finding, and are all compared",
  async (rulebook) => {
    const hello = referenceHello([rulebook]);
    const sessions = Array.from({ length: 40 }, (_, index) => sessionAt({ rulebook, hello }, 1, index));
    const found = await audit(
      sessions.flatMap(({ start, events }) => [...traceLines(start, played(rulebook, start, events), hello)]),
    );
    expect([found.told, found.qualifications, found.rulebooks[0].sessions]).toEqual([[], [], 40]);
    expect(found.clause("book.priority").hits).toBeGreaterThan(0);
  },
);

describe("after the books have parted", () => {
  // s passes over a for b. No property objects to a good order being refused: only the comparison can.
  const parting = [order("a", "buy", 100, "10"), order("b", "buy", 100, "10"), order("s", "sell", 100, "10")];
  const engine = slipping(PRICE_TIME, { skips: [["s", "a"]], refuses: ["late"] });
  const late = (symbol = "ABC") => order("late", "buy", 100, "9", { symbol });
  const symptoms = ({ drafts }) => drafts.map(({ fingerprint }) => fingerprint.symptom);

  test("the comparison comes back once the order in doubt is gone", async () => {
    const found = await audit(traceOf(engine, [...parting, cancel("a"), late()]));
    expect(symptoms(found)).toEqual(["trade-party", "refused"]);
    expect(found.told.map(([, line]) => line)).toEqual([4, 6]);
  });

  test("it never left the other securities", async () => {
    expect(symptoms(await audit(traceOf(engine, [...parting, late("XYZ")], ["ABC", "XYZ"])))).toContain("refused");
  });

  test("the events that could not be compared are owned up to", async () => {
    const found = await audit(traceOf(engine, [...parting, late()]));
    expect([symptoms(found), found.qualifications]).toEqual([["trade-party"], [expect.stringMatching(/^At 1 event/)]]);
  });

  test.each([PRICE_TIME, EDGX])("one slip in a long session under $id is one finding", async (rulebook) => {
    const events = [...busyDay({ length: 5_000, symbols: ["ABC"], quotes: rulebook === EDGX })];
    const steps = [...played(rulebook, startOf(rulebook, ["ABC"]), events)];
    const tradesAt = (place) => steps[place].answer.reports.filter(({ type }) => type === "trade");
    const place = steps.findIndex(({ event }, index) => index > 3_000 && event.qty && tradesAt(index).length > 1);
    const [{ taker, maker }] = tradesAt(place);
    const lastOrder = events.findLast(({ type }) => type === "order");
    const faulty = slipping(rulebook, { skips: [[taker, maker]], refuses: [lastOrder.id] });
    const found = await audit(traceOf(faulty, events));
    expect(found.told.map(([, line]) => line)).toEqual([place + 2, events.indexOf(lastOrder) + 2]);
    for (const specimen of found.drafts) {
      expect(specimen.finding.events).toBeLessThan(12);
      expect([await replayed(specimen, rulebook), await replayed(specimen, faulty)]).toEqual(["passed", "failed"]);
    }
  });
});

test.each([
  ["trades-at-takers-limit", "book.maker-price"],
  ["partial-fill-goes-to-back", "book.priority"],
  ["cancel-reports-entered-size", "book.cancel"],
])("a log in which %s all day gives few findings, whose cases tell the engines apart", async (id, clause) => {
  const symbols = ["ABC", "XYZ"];
  const engine = planted(id, PRICE_TIME);
  const steps = played(engine, startOf(engine, symbols), busyDay({ length: 3_000, symbols }));
  const lines = id.startsWith("cancel") ? traceLines(startOf(engine, symbols), steps) : logLines(steps);
  const { drafts, told } = await audit(lines);
  expect(told.map(([each]) => each)).toEqual([clause]);
  expect(drafts[0].finding.events).toBeLessThan(8);
  expect([await replayed(drafts[0], PRICE_TIME), await replayed(drafts[0], engine)]).toEqual(["passed", "failed"]);
});

test("an order that has rested since long ago is still in the case, with its line", async () => {
  const idle = Array.from({ length: 3_000 }, (_, index) => [order(`i${index}`, "buy", 1, "1"), cancel(`i${index}`)]);
  const events = [
    order("old", "buy", 5, "101"),
    order("x", "sell", 2, "101"),
    ...idle.flat(),
    order("s", "sell", 9, "100"),
  ];
  const engine = planted("trades-at-takers-limit", PRICE_TIME);
  const { drafts } = await audit(traceOf(engine, events));
  const { steps } = drafts[0].finding.sessions[0];
  expect(steps.map(({ line, event }) => [line, event.id, event.qty])).toEqual([
    [2, "old", 3],
    [6_004, "s", 9],
  ]);
  expect(drafts[0].finding.hint).toMatch(/^Sizes here leave out/);
});

test("an id may be refused for having been used long ago, or in another security", async () => {
  const idle = Array.from({ length: 3_000 }, (_, index) => [order(`i${index}`, "buy", 1, "1"), cancel(`i${index}`)]);
  const again = order("i0", "buy", 1, "1", { symbol: "XYZ" });
  for (const write of [traceOf, logOf])
    expect((await audit(write(PRICE_TIME, [...idle.flat(), again], ["ABC", "XYZ"]))).told).toEqual([]);
});

describe("a plain log", () => {
  // The away offer slides the bid down to 100, and the log does not show it.
  const quote = { type: "quote", time: 10 * HOUR, symbol: "ABC", bid: dollars("99"), ask: dollars("100") };
  const slid = [quote, order("b", "buy", 100, "101"), order("s", "sell", 100, "100")];
  const lines = () => logLines([...played(EDGX, startOf(EDGX, ["ABC"]), slid)].slice(1));

  test("is not accused of what unseen quotes would explain, and what needs them is unexercised", async () => {
    expect(await audit(lines())).toMatchObject({
      told: [["book.maker-price", 3]],
      qualifications: [expect.stringContaining("--rulebook")],
    });
    const { told, clause } = await audit(lines(), { named: [EDGX] });
    expect(told).toEqual([]);
    for (const id of ["nms.trade-through", "nms.slide", "nms.halt", "quoting.drift", "book.maker-price"])
      expect(clause(id)).toMatchObject({
        status: "unexercised",
        hits: 0,
        reason: expect.stringContaining("market data"),
      });
    expect([clause("book.quantity").hits, clause("peg.midpoint").status]).toEqual([1, "unsupported"]);
  });

  test("is still accused of what no quote explains, in a case under that rulebook", async () => {
    const { drafts } = await audit(
      logLines([
        { event: order("s", "sell", 100, "101"), answer: { reports: [{ type: "accepted", id: "s" }] } },
        {
          event: order("b", "buy", 100, "100"),
          answer: {
            reports: [
              { type: "accepted", id: "b" },
              { type: "trade", maker: "s", taker: "b", price: dollars("101"), qty: 100 },
            ],
          },
        },
      ]),
      { named: [EDGX] },
    );
    expect(drafts.map(({ finding }) => [finding.clause, finding.sessions[0].start.rulebook])).toEqual([
      ["book.limit-price", "edgx-2015"],
    ]);
    expect(await replayed(drafts[0], EDGX)).toBe("passed");
  });

  test("is not accused of taking an order that price-time does not have", async () => {
    const events = [order("d", "buy", 100, "100", { discretion: dollars("0.05") }), order("s", "sell", 100, "100.03")];
    const found = await audit(logOf(EDGX, events));
    expect([found.told, found.log.findings]).toEqual([[], []]);
    expect(found.log.facts.unjudged).toMatchObject([{ count: 2, reason: expect.stringContaining("discretion") }]);
  });
});

test("--rulebook picks a trace's sessions, and never judges one by rules that the engine was not given", async () => {
  const events = [order("a", "buy", 1, "10.001")];
  const lines = [...traceOf(PRICE_TIME, events), ...traceOf(EDGX, events)];
  const found = await audit(lines, { named: [EDGX] });
  expect([found.told, found.qualifications]).toEqual([[], ["The sessions under price-time were left out."]]);
  expect(readFileSync(found.file, "utf8")).toContain("nms.tick");
  await expect(audit(lines, { named: [rulebookNamed("nsx-2010")] })).rejects.toThrow("are price-time, edgx-2015");
});

test("a firm's times are the reference's, even where the engine reports no status", async () => {
  const at = (minute) => (9 * 60 + minute) * 60e9;
  const status = (minute, state) => ({ type: "status", time: at(minute), symbol: "ABC", state });
  const events = [
    { type: "firm", time: at(0), firm: "MM", symbols: ["ABC"] },
    { ...order("q", "buy", 100, "10", { firm: "MM", obligation: true }), time: at(32) },
    status(40, "limit"),
    status(43, "trading"),
    { ...cancel("q"), time: at(50) },
    { type: "clock", time: at(55) },
  ];
  const start = startOf(EDGX, ["ABC"]);
  const silent = [...played(EDGX, start, events)].map(({ event, answer }) => ({
    event,
    answer: { reports: answer.reports.filter(({ type }) => type !== "obligation") },
  }));
  const found = await audit(traceLines(start, silent));
  expect([found.told, found.clause("quoting.two-sided").status]).toEqual([[], "unsupported"]);
  expect(found.quoting.find(({ side }) => side === "buy")).toMatchObject({
    durationNs: { met: 15 * 60e9, breached: 7 * 60e9, suspended: 3 * 60e9 },
    breaches: [
      { from: at(30), to: at(32) },
      { from: at(50), to: at(55) },
    ],
  });
  const declared = await audit(traceLines(start, silent, referenceHello([EDGX])));
  expect(declared.told[0][0]).toMatch(/^quoting\./);
});
