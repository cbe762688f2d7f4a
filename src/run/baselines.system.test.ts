import { expect, test } from "vitest";
import { replayCase } from "../../properties/triage/replay.js";
import { parseCase } from "../files/case-file.js";
import { baselineOf, engineWith, runOn } from "./testing/runs.js";

const EDGE = "collar-excludes-its-edge";
const WIDTH = "collar-is-always-five-percent";
const onEdgx = (...faults) => engineWith("edgx-2015", faults);
const onPriceTime = (...faults) => engineWith("price-time", faults);

test("a second fault with the trigger and the symptom of a waived one fails the run, with a case of its own", async () => {
  const baseline = await baselineOf(onEdgx(EDGE), { sessions: 500 });
  const against = (...faults) => runOn(onEdgx(...faults), { baseline, seed: 2, sessions: 500 });
  expect((await against(EDGE)).findings).toEqual([]);

  const { findings, conclusion, scope } = await against(EDGE, WIDTH);
  expect(findings.map(({ clause }) => clause)).toEqual(["edge.collar"]);
  const saved = parseCase("case.jsonl", conclusion.cases.get(findings[0].case));
  expect((await replayCase(saved, onEdgx(WIDTH), () => scope)).status).toBe("failed");
});

test("fixing one of two waived faults is no regression", async () => {
  const baseline = await baselineOf(onPriceTime("trades-at-takers-limit", "cancel-reports-entered-size"));
  const result = await runOn(onPriceTime("cancel-reports-entered-size"), { baseline, seed: 2 });
  expect([result.findings, result.stale.map(({ clause }) => clause)]).toEqual([[], ["book.maker-price"]]);
});

test("a fault whose entry has been deleted fails the run, though the record knows of it", async () => {
  const whole = await baselineOf(onPriceTime("refill-keeps-place", "size-increase-keeps-place"));
  const baseline = { ...whole, entries: whole.entries.filter(({ clause }) => clause !== "book.replace") };
  const result = await runOn(onPriceTime("refill-keeps-place", "size-increase-keeps-place"), { baseline, seed: 2 });
  expect(result.findings.map(({ clause }) => clause)).toContain("book.replace");
});

test("sessions that were recorded for other features are not compared, and the report says so", async () => {
  const baseline = await baselineOf(onPriceTime("cancel-reports-entered-size"));
  const result = await runOn(engineWith("price-time", ["cancel-reports-entered-size"], ["fok"]), { baseline });
  expect(result.findings).toEqual([]);
  expect(result.qualifications.join()).toMatch(/sessions under price-time could not be played again.*--waive/);
});

test("an entry that cannot be replayed is mentioned", async () => {
  const baseline = await baselineOf(onPriceTime("ioc-rests-after-partial-fill"));
  const result = await runOn(engineWith("price-time", [], ["ioc"]), { baseline, sessions: 0 });
  expect(result.qualifications.join()).toContain(
    "book.ioc under price-time could not be replayed, since it needs the feature ioc",
  );
});

test("a waived leak between sessions does not hide a new fault, and is no regression itself", async () => {
  const leaky = (...faults) => onEdgx("last-sale-survives-start", EDGE, ...faults);
  const baseline = await baselineOf(leaky(), { sessions: 500 });
  expect(baseline.entries.map(({ clause }) => clause)).toContain("engine.repeat");
  const against = (...faults) => runOn(leaky(...faults), { baseline, seed: 2, sessions: 500 });
  expect((await against()).findings).toEqual([]);
  expect((await against(WIDTH)).findings.map(({ clause }) => clause)).toEqual(["edge.collar"]);
});

test("--bail stops at a regression, before any new session", async () => {
  const baseline = await baselineOf(onPriceTime("cancel-reports-entered-size"));
  const worse = onPriceTime("cancel-reports-entered-size", "trades-at-takers-limit");
  const { verdict, totals } = await runOn(worse, { baseline, bail: true });
  expect([verdict, totals.sessions]).toEqual(["fail", 0]);
});
