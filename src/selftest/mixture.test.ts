import { expect, test } from "vitest";
import { FAULTS } from "../../properties/faults/index.js";
import { withRules } from "../../properties/faults/planting.js";
import { parseCase } from "../files/case-file.js";
import { conclude } from "../run/conclude.js";
import { failsAlone, runMixture, visibilityOf } from "./mixture.js";

test("a mixture's fault is credited only with a case that it fails alone, and excused only if it changes no answer", async () => {
  const real = FAULTS.find(({ id }) => id === "trades-at-takers-limit");
  const idle = { ...real, id: "idle", plant: () => ({}) };
  const mixture = { rulebook: "price-time", faults: [real, idle], variants: [] };
  const conditions = { seed: 1, sessions: 10, without: [] };
  const [scope, outcome] = await runMixture(mixture, conditions);
  const [text] = conclude(outcome).cases.values();
  const saved = parseCase("case.jsonl", text);

  expect([await failsAlone(real, saved, scope), await failsAlone(idle, saved, scope)]).toEqual([true, false]);
  expect(await visibilityOf(real, mixture, scope, conditions)).toBe("visible");
  expect(await visibilityOf(idle, mixture, scope, conditions)).toBe("masked");
});

test("a fault that shows only after another has gone wrong is shadowed", async () => {
  const resting = FAULTS.find(({ id }) => id === "ioc-rests-after-partial-fill");
  const hidesRestingIoc = {
    ...resting,
    plant: withRules((inherited) => ({
      settle: (market) => {
        inherited.settle(market);
        for (const order of market.venue.orders.values())
          if (order?.terms.tif === "ioc" && market.venue.reports.every(({ id }) => id !== order.id)) order.shown = 0;
      },
    })),
  };
  const mixture = { rulebook: "price-time", faults: [resting, hidesRestingIoc], variants: [] };
  const conditions = { seed: 1, sessions: 99, without: [] };
  const [scope] = await runMixture(mixture, { ...conditions, sessions: 0 });
  expect(await visibilityOf(hidesRestingIoc, mixture, scope, conditions)).toBe("shadowed");
});
