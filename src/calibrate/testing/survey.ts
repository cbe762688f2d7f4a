import fc from "fast-check";
import { rulebookNamed } from "../../../oracles/rulebooks.js";
import { FAMILIES, SETTINGS } from "../../../oracles/vocabulary.js";
import { calibrated } from "../../../properties/calibration/testing/engines.js";
import { planted } from "../../../properties/faults/fault.js";
import { declaring } from "../../engines/declaring.js";
import { check } from "../../run/check.js";
import { conclude } from "../../run/conclude.js";
import { scopesOf } from "../../run/plan.js";

/** Calibrates an engine, and then runs it with what was found. The run's seed has no part in the calibration. */
export async function calibrateAndRun(design, { sessions, seed = 1, clauses = [], bailAfter = undefined }) {
  const began = performance.now();
  const calibration = await calibrated(design);
  const calibrationMs = performance.now() - began;
  await calibration.engine.restart();
  const engine = declaring(calibration.engine, calibration.declarations);
  const plan = { rulebooks: [], clauses, basis: "all", seed, sessions };
  const { result } = conclude(await check(plan, scopesOf(plan, [], engine.hello), engine, { bailAfter }));
  return {
    ...calibration,
    calibrationMs,
    result,
    findings: result.findings.map(({ clause, summary }) => `${clause}: ${summary}`),
  };
}

export const withFault = (fault) => ({ rulebooks: [fault.rulebook], plant: (base) => planted(base, [fault]) });

const valuesOf = ({ type, tried = [] }) => (type === "decimal" ? tried : type);
const clausesUsing = (name, id) =>
  [...rulebookNamed(id).clauses.values()].filter(({ settings }) => settings?.includes(name));

/** Between them these have every family that has a setting, with and without a national market. */
const HOMES = ["price-time+minqty+peg", "edga-2025+minqty"].map((id) =>
  FAMILIES.some(({ name }) => name === "stop") && id.startsWith("price-time") ? `${id}+stop` : id,
);

/** Each value of each setting, under each of those rulebooks in which it has a say. A plain book has no odd lots. */
export const EVERY_VALUE = [...SETTINGS].flatMap(([name, setting]) =>
  HOMES.filter(
    (id) => clausesUsing(name, id).length > 0 && !(name === "oddLots" && id.startsWith("price-time")),
  ).flatMap((id) => valuesOf(setting).map((value) => ({ rulebooks: [id], settings: { [name]: value } }))),
);

/** The clauses that a design's settings bear on. */
export const clausesFor = ({ rulebooks: [id], settings }) =>
  Object.keys(settings).flatMap((name) => clausesUsing(name, id).map((clause) => clause.id));

const PAIRS = [
  ["market", "fok"],
  ["market", "day"],
  ["reserve", "ioc"],
  ["reserve", "fok"],
  ["hidden", "post-only"],
  ["reserve", "post-only"],
  ["market", "stop"],
  ["iso", "fok"],
  ["midpoint-peg", "fok"],
];
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const mixture = fc
  .constantFrom("price-time", "price-time", ...HOMES, "nsx-2010", "edgx-2015", "edga-2016", "edgx-2017", "edga-2025")
  .chain((id) => {
    const { clauses } = rulebookNamed(id);
    const settings = [...SETTINGS].map(([name, setting]) => [name, fc.constantFrom(...valuesOf(setting))]);
    return fc.record({
      rulebooks: fc.constant([id]),
      settings: fc.record(Object.fromEntries(settings), { requiredKeys: [] }),
      tick: sometimes(
        clauses.has("nms.tick") ? fc.constant("0.0001") : fc.constantFrom("0.0001", "0.001", "0.01", "0.05"),
      ),
      rounds: fc.boolean(),
      maxQty: sometimes(fc.oneof(fc.constantFrom(25_000, 65_535, 100_000), fc.integer({ min: 6_000, max: 900_000 }))),
      maxPrice: sometimes(fc.constantFrom("500", "2147.48", "10000", "214748.3648")),
      without: fc.subarray(PAIRS, { maxLength: 3 }),
      onlyReduces: clauses.has("replace.terms") ? fc.constant(false) : fc.constantFrom(false, false, false, true),
    });
  });

/** Engines with any values of the settings, and any limits. */
export const mixtures = (seed, count) => fc.sample(mixture, { seed, numRuns: count, unbiased: true });
