import { describe, expect, test } from "vitest";
import { CENT } from "../../oracles/market/price.js";
import { HOUR, SECOND } from "../../oracles/market/time.js";
import { basisIn } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { planted } from "../../properties/faults/fault.js";
import { HONEST_VARIANTS } from "../../properties/faults/honest-variants.js";
import { referenceEngine } from "../../properties/reference-engine.js";
import { attempt } from "../../properties/triage/minimise.js";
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

describe("an engine that lets a larger size keep its place differs, and breaks no property, when", () => {
  const order = (id, side, qty, terms) => ({ type: "order", id, symbol: "ABC", side, qty, ...terms });
  const quote = (bid, ask) => ({ type: "quote", symbol: "ABC", bid: bid * CENT, ask: ask * CENT });
  test.each([
    [
      "a reserve order goes on showing its old slice",
      "price-time",
      "depth",
      [order("a", "buy", 2, { price: 1000 * CENT, maxFloor: 1 }), { type: "replace", id: "a", qty: 3, maxFloor: 2 }],
    ],
    [
      "the order is not matched again with an MDO's discretion",
      "edga-2025",
      "book",
      [
        quote(1000, 998),
        order("a", "sell", 100, { price: 998 * CENT }),
        quote(997, 1004),
        order("b", "buy", 100, { kind: "mdo" }),
        { type: "replace", id: "a", qty: 200 },
      ],
    ],
  ])("%s", async (_, id, view, script) => {
    const rulebook = rulebookNamed(id);
    const variant = HONEST_VARIANTS.find((each) => each.id === "size-increase-keeps-place");
    const engine = referenceEngine([planted(rulebook, [variant])]);
    const [scope] = scopesOf({ clauses: [], basis: "all" }, [rulebook], engine.hello);
    const start = { type: "start", rulebook: id, date: rulebook.date, securities: [{ symbol: "ABC" }] };
    const events = script.map((event, index) => ({ ...event, time: 10 * HOUR + index * SECOND, [view]: true }));
    const { failure } = await attempt(scope, engine, { start, events }, () => true);
    expect([failure.index, failure.breaches]).toEqual([script.length - 1, []]);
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
