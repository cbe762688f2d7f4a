import { expect, test } from "vitest";
import { FAULTS } from "../../properties/faults/index.js";
import { parseCase } from "../files/case-file.js";
import { conclude } from "../run/conclude.js";
import { canBeSeen, failsAlone, runMixture } from "./mixture.js";

test("a mixture's fault is credited only with a case that it fails alone, and excused only if it changes no answer", async () => {
  const real = FAULTS.find(({ id }) => id === "trades-at-takers-limit");
  const idle = { ...real, id: "idle", plant: () => ({}) };
  const mixture = { rulebook: "price-time", faults: [real, idle], variants: [] };
  const conditions = { seed: 1, sessions: 10, without: [] };
  const [scope, outcome] = await runMixture(mixture, conditions);
  const [text] = conclude(outcome).cases.values();
  const saved = parseCase("case.jsonl", text);

  expect([await failsAlone(real, saved, scope), await failsAlone(idle, saved, scope)]).toEqual([true, false]);
  expect(await canBeSeen(real, mixture, scope, conditions)).toBe(true);
  expect(await canBeSeen(idle, mixture, scope, conditions)).toBe(false);
});
