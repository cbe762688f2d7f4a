import fc from "fast-check";
import { dollars } from "../../../oracles/market/price.js";
import { basisIn } from "../../../oracles/rulebook.js";
import { BUILT_IN_IDS, rulebookNamed } from "../../../oracles/rulebooks.js";
import { SETTINGS } from "../../../oracles/vocabulary.js";
import { calibrated } from "../../../properties/calibration/testing/engines.js";
import { planted } from "../../../properties/faults/fault.js";
import { declaring } from "../../engines/declaring.js";
import { check } from "../../run/check.js";
import { conclude } from "../../run/conclude.js";
import { scopesOf } from "../../run/plan.js";

/** Calibrates an engine, and then runs it with what was found. The run's seed has no part in the calibration. */
export async function calibrateAndRun(design, { sessions, seed = 1, clauses = [], bailAfter = undefined }) {
  const began = process.cpuUsage();
  const calibration = await calibrated(design);
  const { user, system } = process.cpuUsage(began);
  await calibration.engine.restart();
  const engine = declaring(calibration.engine, calibration.declarations);
  const plan = { rulebooks: [], clauses, basis: "all", seed, sessions };
  const { result } = conclude(await check(plan, scopesOf(plan, [], engine.hello), engine, { bailAfter }));
  return {
    ...calibration,
    calibrationCpuMs: (user + system) / 1_000,
    result,
    findings: result.findings.map(({ clause, summary }) => `${clause}: ${summary}`),
  };
}

/**
 * What is declared for an engine with a fault, and whether a run then fails. With nothing declared it would be the very
 * run that `selftest` shows the fault to fail, so that is not played.
 */
export async function afterCalibrating(fault) {
  const design = { ...withFault(fault), suggests: false };
  const { declarations, listed } = await calibrated(design);
  if (Object.keys(declarations).length === 0) return { listed };
  const { result } = await calibrateAndRun(design, { sessions: 4_000, bailAfter: 0 });
  return { listed, declarations, fails: result.verdict === "fail" };
}

export const withFault = (fault) => ({ rulebooks: [fault.rulebook], plant: (base) => planted(base, [fault]) });

const valuesOf = ({ type, tried = [] }) => (type === "decimal" ? tried : type);
const clausesUsing = (name, id) =>
  [...rulebookNamed(id).clauses.values()].filter(({ settings }) => settings?.includes(name));

/** Between them these have every family that has a setting, with and without a national market. */
const HOMES = ["price-time+minqty+peg+stop", "edga-2025+minqty"];
const [PLAIN, NATIONAL] = HOMES;
/** Settings that one of them names, but in which they have no say. */
const IDLE = { [PLAIN]: ["oddLots", "stopTrigger"], [NATIONAL]: ["midpointOffTick"] };

/** Each value of each setting, under each of those rulebooks in which it has a say. */
export const EVERY_VALUE = [...SETTINGS].flatMap(([name, setting]) =>
  HOMES.filter((id) => clausesUsing(name, id).length > 0 && !IDLE[id].includes(name)).flatMap((id) =>
    valuesOf(setting).map((value) => ({
      rulebooks: [id],
      settings: { [name]: value },
      ...(name === "midpointOffTick" && { tick: "0.01" }),
    })),
  ),
);

/** Whether what was declared is the design's settings, as far as any answer can show them. */
export function findsSettings({ rulebooks: [id], settings }, declarations) {
  const seen = (given) => {
    const { takeFee, makeRebate, ...all } = { ...rulebookNamed(id).vocabulary.defaultSettings, ...given };
    const values = Object.entries(all).map(([name, value]) =>
      SETTINGS.get(name).type === "decimal" ? dollars(value) : value.replace("unstated", "exact"),
    );
    return String([Math.max(0, dollars(takeFee) + dollars(makeRebate)), ...values]);
  };
  return seen(settings) === seen(declarations.settings);
}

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

const mixture = fc.constantFrom("price-time", ...HOMES, "price-time+aon+gtd+stp", ...BUILT_IN_IDS).chain((id) => {
  const rulebook = rulebookNamed(id);
  const { clauses } = rulebook;
  // To refuse the orders that a filing is about is no honest design.
  const filed = [...clauses.values()].filter((clause) => basisIn(rulebook, clause) === "filed");
  const isUnfiled = (pair) => !filed.some(({ needs = [] }) => pair.every((feature) => needs.includes(feature)));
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
    without: fc.subarray(PAIRS.filter(isUnfiled), { maxLength: 3 }),
    onlyReduces: clauses.has("replace.terms") ? fc.constant(false) : fc.constantFrom(false, false, false, true),
  });
});

/** Engines with any values of the settings, and any limits. */
export const mixtures = (seed, count) => fc.sample(mixture, { seed, numRuns: count, unbiased: true });
