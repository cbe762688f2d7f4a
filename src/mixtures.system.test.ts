import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { RULEBOOKS, rulebookNamed, whyNotComposed } from "../oracles/rulebooks.js";
import { FAMILIES } from "../oracles/vocabulary.js";
import { CHECKS } from "../properties/checks.js";
import { planted } from "../properties/faults/fault.js";
import { generateAt } from "../properties/generators/session.js";
import { expectedFor } from "../properties/judge/expected.js";
import { judgeSession } from "../properties/judge/judge.js";
import { referenceEngine, referenceHello } from "../properties/reference-engine.js";
import { check } from "./run/check.js";
import { conclude } from "./run/conclude.js";
import { DEFAULT_SESSIONS, scopesOf } from "./run/plan.js";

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
  // Most mixtures need few sessions, and the rest get up to the budget of a default run.
  let short = [];
  for (const sessions of [250, 750, DEFAULT_SESSIONS]) {
    short = await shortfall(rulebook, sessions);
    if (short.length === 0) break;
  }
  expect(short).toEqual([]);
});

/** The clauses that a run against the reference leaves unexercised. It must find nothing. */
async function shortfall(rulebook, sessions) {
  const engine = referenceEngine([rulebook]);
  const plan = { rulebooks: [], clauses: [], basis: "all", seed: 1, sessions };
  const { findings, clauses } = conclude(await check(plan, scopesOf(plan, [], engine.hello), engine)).result;
  expect(findings).toEqual([]);
  return clauses.filter(({ status }) => status !== "pass" && status !== "not-testable").map(({ id }) => id);
}

/** Whether the judges object to one of a default run's sessions. */
function isCaught(fault, rulebook) {
  const scope = { rulebook, hello: referenceHello([rulebook]) };
  const faulty = planted(rulebook, [fault]);
  for (let index = 0; index < DEFAULT_SESSIONS; index++) {
    const { session, expected } = generateAt(scope, 1, index);
    const answers = expectedFor(faulty, session).map(({ answer }) => answer);
    if (judgeSession(scope, session, expected, answers).failures.length > 0) return true;
  }
  return false;
}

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
  test.each(faults.filter(bites))("$id is caught", (fault) => {
    expect(isCaught(fault, rulebookNamed(id))).toBe(true);
  });
});
