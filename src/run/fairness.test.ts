import { expect, test } from "vitest";
import { extend } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { referenceEngine } from "../../properties/reference-engine.js";
import { HONEST_VARIANTS } from "../../properties/testing/honest-variants.js";
import { check } from "./check.js";
import { conclude } from "./conclude.js";
import { scopesOf } from "./plan.js";

async function findingsOf(engine, id, basis, sessions, clauses = []) {
  const plan = { rulebooks: [], clauses, basis, seed: 1, sessions };
  return conclude(await check(plan, scopesOf(plan, [rulebookNamed(id)], engine.hello), engine)).result.findings;
}

test.each(HONEST_VARIANTS)("$id is not accused of breaking filed text", async ({ rulebooks, amendment }) => {
  const id = rulebooks.at(-1);
  expect(await findingsOf(referenceEngine([extend(rulebookNamed(id), amendment)]), id, "filed", 95)).toEqual([]);
});

test.each([
  ["replacePriority", "always-lose", "price-time", "book.replace"],
  ["postOnlyReplace", "reject", "price-time", "book.*"],
  ["fixedTerms", "ignore", "edgx-2017", "replace.*"],
  ["minQtyMisuse", "ignore", "edgx-2017", "minqty.eligible"],
  ["qdpCancel", "none", "edga-2025", "qdp.cancel"],
  ["qdpCancel", "enable", "edga-2025", "qdp.cancel"],
  ["tierPrice", "previous-close", "edgx-2015", "quoting.percent-tiers"],
  ["earlyClose", "relative", "edgx-2015", "quoting.percent-tiers"],
])("%s=%s passes when declared, and is named when it is not", async (name, value, id, clause) => {
  const declaring = referenceEngine([rulebookNamed(id)], { [name]: value });
  expect(await findingsOf(declaring, id, "all", 400, [clause])).toEqual([]);
  const features = declaring.hello.features.filter((feature) => feature !== "settings");
  const findings = await findingsOf(
    { ...declaring, hello: { ...declaring.hello, features, settings: {} } },
    id,
    "all",
    400,
    [clause],
  );
  const basis = value === "none" ? "filed" : expect.not.stringMatching("filed");
  expect(findings).toMatchObject([{ setting: { name, value }, basis }]);
});
