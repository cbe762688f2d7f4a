import { describe, expect, test } from "vitest";
import { basisIn } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { planted } from "../../properties/faults/fault.js";
import { HONEST_VARIANTS } from "../../properties/faults/honest-variants.js";
import { referenceEngine } from "../../properties/reference-engine.js";
import { check } from "./check.js";
import { conclude } from "./conclude.js";
import { scopesOf } from "./plan.js";

async function findingsOf(engine, id, basis, sessions, clauses = []) {
  const plan = { rulebooks: [], clauses, basis, seed: 1, sessions };
  return conclude(await check(plan, scopesOf(plan, [rulebookNamed(id)], engine.hello), engine)).result.findings;
}

const without = (feature, { hello, ...engine }) => ({
  ...engine,
  hello: { ...hello, features: hello.features.filter((each) => each !== feature) },
});

const hasFiledText = (rulebook) => [...rulebook.clauses.values()].some((each) => basisIn(rulebook, each) === "filed");
const accusations = (findings) => findings.filter(({ basis, severity }) => basis === "filed" || severity === "defect");

describe.each(HONEST_VARIANTS.map((variant, place) => ({ ...variant, place })))("$id", ({ chief, plant, place }) => {
  // Each variant has a book under one basis and none under the other.
  test.each([
    ...(hasFiledText(rulebookNamed(chief)) ? [["filed", 40, place % 2 === 0]] : []),
    ["all", 15, place % 2 === 1],
  ])("is accused of no defect with --basis %s", async (basis, sessions, book) => {
    const engine = referenceEngine([planted(rulebookNamed(chief), [{ plant }])]);
    const findings = await findingsOf(book ? engine : without("book", engine), chief, basis, sessions);
    expect(basis === "filed" ? findings : accusations(findings)).toEqual([]);
  });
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
