import { expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { SETTINGS } from "../../oracles/vocabulary.js";
import { engineWith } from "../../properties/calibration/testing/engines.js";
import { CHECKS } from "../../properties/checks.js";
import { FAULTS } from "../../properties/faults/index.js";
import { declaring } from "../engines/declaring.js";
import { check } from "../run/check.js";
import { conclude } from "../run/conclude.js";
import { scopesOf } from "../run/plan.js";
import { withFault } from "./testing/survey.js";

const fault = (id) => FAULTS.find((each) => each.id === id);

test("every setting has questions or a gauge, but for the rebate, which counts only with the fee", () => {
  const asked = CHECKS.flatMap(({ questions = [], gauges = [] }) => [...questions, ...gauges]).map(
    ({ setting }) => setting,
  );
  expect([...SETTINGS.keys()].filter((name) => !asked.includes(name))).toEqual(["makeRebate"]);
});

test("shrinking, twins and triage keep within the declarations, and the report shows them", async () => {
  const declared = { tick: dollars("0.05"), maxQty: 700, maxPrice: dollars("90"), without: [["hidden", "day"]] };
  const strays = [];
  const refuses = (event) => {
    const { price = 0, qty = 0, maxFloor = 0, hidden, tif } = event;
    const isRefused = event.type === "order" && hidden && (tif ?? "day") === "day";
    if (price % declared.tick || price >= declared.maxPrice || Math.max(qty, maxFloor) > 700 || isRefused)
      strays.push(event);
  };
  const engine = declaring(engineWith({ ...withFault(fault("trades-at-takers-limit")), refuses }), declared);
  const plan = { rulebooks: [], clauses: [], basis: "all", seed: 1, sessions: 60 };
  const { result } = conclude(await check(plan, scopesOf(plan, [], engine.hello), engine));
  expect(result.findings.map(({ clause }) => clause)).toContain("book.maker-price");
  expect(strays).toEqual([]);
  expect(result.engine).toMatchObject({ tick: "0.05", maxQty: 700, maxPrice: "90.00", without: declared.without });
});
