import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAULTS } from "../../properties/faults/index.js";
import { bookcheck } from "../testing/cli.js";
import { DESIGNS, pythonEngine } from "./testing/python.js";
import {
  afterCalibrating,
  calibrateAndRun,
  clausesFor,
  EVERY_VALUE,
  findsSettings,
  mixtures,
} from "./testing/survey.js";

// Samples of the surveys that bench/calibration.js plays in full.

/** The last value of each setting, which is never its default. */
const LAST_VALUES = [...new Map(EVERY_VALUE.map((design) => [Object.keys(design.settings)[0], design])).values()];

test.each(LAST_VALUES)("$settings under $rulebooks is found, and then draws no finding", async (design) => {
  const found = await calibrateAndRun({ ...design, suggests: false }, { sessions: 30, clauses: clausesFor(design) });
  expect(found).toMatchObject({ listed: [], findings: [] });
  expect(findsSettings(design, found.declarations)).toBe(true);
});

test.each(mixtures(1, 4))("mixture %# draws no finding once it is calibrated", async (design) => {
  expect(await calibrateAndRun(design, { sessions: 60 })).toMatchObject({ listed: [], findings: [] });
});

const calibratingWith = (id) => afterCalibrating(FAULTS.find((each) => each.id === id));

test.each(["size-wraps-at-16-bits", "qdp-lasts-1ms"])("nothing is declared for %s, which is listed", async (id) => {
  const { listed, declarations } = await calibratingWith(id);
  expect([listed.length > 0, declarations]).toEqual([true, undefined]);
});

test("a refill that keeps its place is not taken for a value of reserveRefill", async () => {
  expect((await calibratingWith("refill-keeps-place")).declarations).toBeUndefined();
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
    bookcheck(["run", "--engine", engine, "--seed", "1", "--sessions", "200", "--workers", "1", ...more], { cwd });
  expect(await run("--bail")).toMatchObject({ code: 1, stdout: expect.stringContaining("bookcheck calibrate") });
  expect((await bookcheck(["calibrate", "--engine", engine, "--write"], { cwd })).code).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "bookcheck.config.json"), "utf8"))).toEqual({ engine, declare });
  const after = await run();
  expect([after.code, after.report().findings]).toEqual([0, []]);
});
