import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { RULEBOOKS, rulebookNamed, whyNotComposed } from "../oracles/rulebooks.js";
import { FAMILIES } from "../oracles/vocabulary.js";
import { CHECKS } from "../properties/checks.js";
import { referenceEngine } from "../properties/reference-engine.js";
import { check } from "./run/check.js";
import { conclude } from "./run/conclude.js";
import { scopesOf } from "./run/plan.js";
import { score } from "./selftest/score.js";

const NAMES = FAMILIES.map(({ name }) => name).filter((name) => name !== "book");
const alone = ["price-time", "edga-2025"].flatMap((base) => NAMES.map((name) => `${base}+${name}`));
const larger = fc
  .sample(
    fc.tuple(
      fc.constantFrom(...RULEBOOKS.map(({ id }) => id), "price-time", "price-time"),
      fc.shuffledSubarray(NAMES, { minLength: 2, maxLength: 5 }),
    ),
    { seed: 11, numRuns: 30, unbiased: true },
  )
  .map(([base, names]) => [base, ...names].join("+"));

test.each([...alone, ...larger])("%s is refused with a reason, or passes with every clause exercised", async (id) => {
  const rulebook = rulebookNamed(id);
  if (!rulebook) return expect(whyNotComposed(id)).toMatch(/is not a rulebook: \w/);
  const engine = referenceEngine([rulebook]);
  const plan = { rulebooks: [], clauses: [], basis: "all", seed: 1, sessions: 600 };
  const { findings, clauses } = conclude(await check(plan, scopesOf(plan, [], engine.hello), engine)).result;
  expect(findings).toEqual([]);
  expect(clauses.filter(({ status }) => status !== "pass" && status !== "not-testable").map((each) => each.id)).toEqual(
    [],
  );
});

describe.each([
  ["minqty", "price-time+minqty+peg"],
  ["minqty", "edga-2025+minqty"],
  ["peg", "nsx-2010+minqty+peg"],
  ["peg", "price-time+peg"],
  ["qdp", "edgx-2017+qdp"],
  ["lot", "nsx-2010+lot+qdp"],
  ["pilot", "edga-2025+pilot"],
  ["quoting", "price-time+quoting+peg"],
])("the planted faults of %s, in %s", (name, id) => {
  const { faults } = CHECKS.find(({ family }) => family.name === name);
  const { clauses } = rulebookNamed(id);
  // Rounding to a tick changes nothing on a book that has none.
  const bites = (fault) => clauses.has(fault.clause) && (clauses.has("nms.tick") || !fault.id.endsWith("to-a-tick"));
  test.each(faults.filter(bites))("$id is caught", async (fault) => {
    const conditions = { seed: 1, sessions: 2_000, without: [], propertyOnly: false, full: false };
    expect((await score({ ...fault, rulebook: id }, conditions)).caught).toBe(true);
  });
});
