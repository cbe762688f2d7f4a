import { describe, expect, test } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { SETTINGS } from "../../oracles/vocabulary.js";
import { engineWith, scopesFor } from "../../properties/calibration/testing/engines.js";
import { sessionAt } from "../../properties/generators/session.js";
import { referenceHello } from "../../properties/reference-engine.js";
import { replayCase } from "../../properties/triage/replay.js";
import { workedCases } from "../catalogue/entries.js";
import { check } from "./check.js";
import { conclude } from "./conclude.js";
import { scopesOf } from "./plan.js";

const VALUES = [
  ["idReuse", "finished", "price-time", "book.valid"],
  ["reserveRefill", "each-slice", "price-time", "book.reserve"],
  ["reserveRefill", "in-place", "price-time", "book.reserve"],
  ["offsetOffTick", "round", "edgx-2015", "peg.market"],
  ["mdoPostOnly", "accept", "edga-2025", "mdo.modifiers"],
  ["hiddenCancelBack", "cancel", "nsx-2010", "nms.hidden-lock"],
  ["crossedMarket", "collar", "nsx-2010", "nms.trade-through"],
  ["oddLots", "aggregate", "edga-2025", "lot.protected"],
  ["pegReference", "away", "edga-2025", "peg.midpoint"],
  ["pegReference", "own", "price-time+peg", "peg.midpoint"],
  ["minQtyRests", "drop", "price-time+minqty", "minqty.aggregate"],
];

const featuresBut = (id, ...left) =>
  referenceHello([rulebookNamed(id)]).features.filter((feature) => !left.includes(feature));

describe.each(VALUES)("%s=%s", (name, value, id, clause) => {
  const settings = { [name]: value };
  const designWith = (book) => ({ rulebooks: [id], settings, features: featuresBut(id, "settings", book || "book") });

  async function run(design) {
    const engine = engineWith(design);
    const owners = [...rulebookNamed(id).clauses.values()].filter((each) => each.settings?.includes(name));
    const plan = {
      rulebooks: [],
      clauses: [clause, ...owners.map((each) => each.id)],
      basis: "all",
      seed: 1,
      sessions: 60,
    };
    return conclude(await check(plan, scopesOf(plan, [rulebookNamed(id)], engine.hello), engine)).result;
  }

  test.each([true, false])("passes when it is declared (book: %s)", async (book) => {
    const { findings, clauses } = await run({ ...designWith(book), hello: { settings } });
    expect(findings).toEqual([]);
    expect(clauses.find((each) => each.id === clause).status).toBe("pass");
    expect(clauses.some(({ status }) => status === "departs")).toBe(name === "minQtyRests");
  });

  test.each([true, false])("is named when it is not (book: %s)", async (book) => {
    const { findings } = await run(designWith(book));
    expect(findings.map(({ setting }) => setting)).toContainEqual({ name, value });
    if (name !== "minQtyRests") expect(findings.map(({ severity }) => severity)).not.toContain("defect");
  });
});

describe("an engine that has the `settings` feature and knows only the first settings", () => {
  const FIRST =
    "replacePriority postOnlyReplace fixedTerms minQtyMisuse qdpCancel tierPrice earlyClose takeFee makeRebate mmPegInnerPoints";
  const later = [...SETTINGS.keys()].filter((name) => !FIRST.split(" ").includes(name));
  const older = (id) => engineWith({ rulebooks: [id], features: featuresBut(id, "all-settings") });

  test.each(["edgx-2017", "edga-2025"])("is sent no other in a session of %s", (id) => {
    const [scope] = scopesFor(older(id));
    const sent = Array.from({ length: 90 }, (_, index) => Object.keys(sessionAt(scope, 1, index).start.settings ?? {}));
    expect(sent.flat().length).toBeGreaterThan(0);
    expect(sent.flat().filter((name) => later.includes(name))).toEqual([]);
  });

  test("skips a case that needs another, and is not told a default", async () => {
    const { source } = workedCases().find(({ file }) => file.endsWith("id-reuse-finished.jsonl"));
    const engine = older("price-time");
    const scopeOf = () => scopesFor(engine)[0];
    expect(await replayCase(source, engine, scopeOf)).toEqual({
      status: "skipped",
      reason: "it needs the setting idReuse=finished",
    });
    const [{ start, steps }] = source.sessions;
    const sessions = [{ start: { ...start, settings: { idReuse: "never" } }, steps: steps.slice(0, 3) }];
    const told = [];
    const play = (each) => told.push(each[0].start.settings) && engine.play(each);
    expect(await replayCase({ ...source, sessions }, { ...engine, play }, scopeOf)).toEqual({ status: "passed" });
    expect(told).toEqual([undefined]);
  });
});
