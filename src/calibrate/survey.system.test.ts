import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { DEFAULT_SETTINGS, SETTINGS } from "../../oracles/vocabulary.js";
import { calibrated } from "../../properties/calibration/testing/engines.js";
import { FAULTS } from "../../properties/faults/index.js";
import { bookcheck } from "../testing/cli.js";
import { DESIGNS, pythonEngine } from "./testing/python.js";
import { calibrateAndRun, clausesFor, EVERY_VALUE, mixtures, withFault } from "./testing/survey.js";

/** The settings as far as any answer can show them. */
function seen(settings) {
  const { takeFee, makeRebate, ...all } = { ...DEFAULT_SETTINGS, ...settings };
  const values = Object.entries(all).map(([name, value]) =>
    SETTINGS.get(name).type === "decimal" ? dollars(value) : value,
  );
  return [Math.max(0, dollars(takeFee) + dollars(makeRebate)), ...values];
}

test.each(EVERY_VALUE)("$settings under $rulebooks is found, and then draws no finding", async (design) => {
  const found = await calibrateAndRun(design, { sessions: 90, clauses: clausesFor(design) });
  expect(found).toMatchObject({ listed: [], findings: [] });
  expect(found.result.qualifications.join(" ")).not.toContain("Some sessions failed");
  expect(seen(found.declarations.settings)).toEqual(seen(design.settings));
});

test.each(mixtures(2, 100))("mixture %# draws no finding once it is calibrated", async (design) => {
  expect(await calibrateAndRun(design, { sessions: 90 })).toMatchObject({ listed: [], findings: [] });
});

/** Faults that are exactly another value of a setting. */
const SETTINGS_IN_DISGUISE = ["post-only-needs-more-than-the-fees"];

// An engine for which nothing is declared gets the very run that `selftest` shows it to fail.
test.each(FAULTS)("calibration does not explain away $id", async (fault) => {
  const { declarations } = await calibrated(withFault(fault));
  if (Object.keys(declarations).length === 0) return expect(SETTINGS_IN_DISGUISE).not.toContain(fault.id);
  const { result } = await calibrateAndRun(withFault(fault), { sessions: 2_000, bailAfter: 0 });
  expect(result.verdict === "fail").toBe(!SETTINGS_IN_DISGUISE.includes(fault.id));
});

test.each([
  ["rounds to four decimals", { tick: "0.0001" }],
  ["refills an iceberg in mid-sweep", { settings: { reserveRefill: "each-slice" } }],
  ["takes a finished order's id again", { settings: { idReuse: "finished" } }],
  [
    "only lets a replace lower the size",
    { features: ["market", "ioc", "fok", "post-only", "validation", "book", "reduce"] },
  ],
  ["refuses market FOKs", { without: [["market", "fok"]] }],
  ["refuses more than 25,000 shares", { maxQty: 25_000 }],
])("a Python engine that %s fails at first, and passes once calibrated", async (name, declare) => {
  const { cwd, engine } = pythonEngine(...DESIGNS[name]);
  const run = (...more) =>
    bookcheck(["run", "--engine", engine, "--seed", "1", "--sessions", "600", "--workers", "1", ...more], { cwd });
  expect(await run("--bail")).toMatchObject({ code: 1, stdout: expect.stringContaining("bookcheck calibrate") });
  expect((await bookcheck(["calibrate", "--engine", engine, "--write"], { cwd })).code).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "bookcheck.config.json"), "utf8"))).toEqual({ engine, declare });
  const after = await run();
  expect([after.code, after.report().findings]).toEqual([0, []]);
});
