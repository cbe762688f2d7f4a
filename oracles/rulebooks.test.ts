import { expect, test } from "vitest";
import { basisIn, citationIn, extend } from "./rulebook.js";
import { CATALOGUED, RULEBOOKS, rulebookNamed } from "./rulebooks.js";
import { FAMILIES, FEATURES } from "./vocabulary.js";

const family = (name, clauses) => clauses.split(" ").map((clause) => `${name}.${clause}`);
const less = (ids, ...gone) => ids.filter((id) => !gone.includes(id));

const BOOK = [
  "engine.restart",
  ...family(
    "book",
    "valid limit-price maker-price priority quantity marketable uncrossed ioc fok market cancel replace post-only reserve depth",
  ),
];
const NMS = family("nms", "tick trade-through slide hidden-lock route halt close");
const DUTY = family("quoting", "two-sided size replenish");
const QUOTING = [...DUTY, ...family("quoting", "entry drift reference closer")];
const MAKERS = [
  ...QUOTING,
  ...family("quoting", "percent-tiers halt luld excused"),
  ...family("registration", "capital trader clearing"),
];
const EDGX = [
  ...less(BOOK, "book.post-only"),
  ...NMS,
  ...MAKERS,
  ...family("edge", "priority post-only half-tick collar discretion stop"),
  ...family("peg", "primary market midpoint supplemental"),
  ...family("mmpeg", "price reprice eligible"),
];
const MDO = family("mdo", "peg discretion limit not-nbbo sub-penny modifiers");
const PILOT = family(
  "pilot",
  "scope quote-increment retail g1-trading collar market-peg-swap market-peg-g3 supplemental-g3 midpoint-entry midpoint-price discretion hidden-midpoint mm-peg-rounding slide slide-cancel",
);
const PLAN = family("pilot", "trade-increment trade-at");
const OF_2017 = [
  ...family("minqty", "eligible aggregate each locking-price resting cede remainder no-route"),
  ...family("replace", "terms max-floor min-qty"),
];
const OF_2025 = [
  ...MDO,
  ...family("qdp", "trigger cancel ranked-only duration defaults"),
  ...family("lot", "size protected"),
];
const PUBLISHED = [
  "book.replace",
  "book.reserve",
  "nms.slide",
  "edge.discretion",
  "mdo.terms",
  ...PLAN,
  ...family("peg", "primary market midpoint"),
];

const CATALOGUE = {
  "price-time": { has: BOOK, filed: [] },
  "nsx-2010": {
    has: [...BOOK, ...NMS, ...QUOTING, "quoting.percent-trigger"],
    filed: [...QUOTING, "quoting.percent-trigger"],
  },
  "edgx-2015": { has: EDGX, filed: [...MAKERS, "nms.tick"] },
  "edga-2016": { has: [...EDGX, ...MDO, "mdo.terms", ...PILOT, ...PLAN], filed: [...PILOT, "mmpeg.price"] },
  "edgx-2017": { has: [...EDGX, ...OF_2017], filed: [...OF_2017, "book.limit-price"] },
  "edga-2025": { has: [...EDGX, ...OF_2025, "mdo.terms"], filed: [...OF_2025, ...DUTY] },
};

test("the list has the plain book and the five filings", () => {
  expect(RULEBOOKS.map(({ id }) => id)).toEqual(Object.keys(CATALOGUE));
  expect(rulebookNamed("nyse")).toBeUndefined();
});

for (const [id, { has, filed }] of Object.entries(CATALOGUE)) {
  test(`${id} has its clauses, each on its basis`, () => {
    const rulebook = rulebookNamed(id);
    const testable = [...rulebook.clauses.values()].filter(({ notTestable }) => !notTestable);
    const expected = (clause) =>
      filed.includes(clause) ? "filed" : PUBLISHED.includes(clause) ? "published" : "assumed";
    expect(Object.fromEntries(testable.map((clause) => [clause.id, basisIn(rulebook, clause)]))).toEqual(
      Object.fromEntries(has.map((clause) => [clause, expected(clause)])),
    );
    expect(
      testable.filter((clause) => basisIn(rulebook, clause) !== "assumed" && !citationIn(rulebook, clause)),
    ).toEqual([]);
    expect(rulebook.date).toMatch(/^20\d\d-\d\d-\d\d$/);
  });

  test(`${id} offers what its clauses need`, () => {
    const { clauses, features } = rulebookNamed(id);
    const needs = [...clauses.values()].flatMap((clause) => clause.needs ?? []);
    expect(needs.filter((need) => ![need].flat().some((feature) => features.has(feature)))).toEqual([]);
    expect(less([...needs.flat(), ...features], ...FEATURES)).toEqual([]);
  });
}

const clausesWith = (field) => {
  const clauses = CATALOGUED.flatMap(({ clauses }) => [...clauses.values()]).filter((clause) => clause[field]);
  return Object.fromEntries(clauses.map((clause) => [clause.id, clause[field]]));
};

test("every family and feature is in some rulebook of the catalogue", () => {
  expect(new Set(CATALOGUED.flatMap(({ families }) => families))).toEqual(new Set(FAMILIES));
  expect(new Set(CATALOGUED.flatMap(({ features }) => [...features]))).toEqual(new Set(FEATURES));
});

test("the filings' permissions, refusals and limits of scope are marked", () => {
  expect(Object.keys(clausesWith("permission"))).toEqual(family("pilot", "retail g1-trading"));
  expect(Object.keys(clausesWith("refuses"))).toEqual(
    family("pilot", "quote-increment market-peg-g3 discretion supplemental-g3"),
  );
  expect(clausesWith("filedFor")).toEqual({ "pilot.quote-increment": ["G1"] });
  expect(clausesWith("contradictedBy")).toEqual({
    "qdp.cancel": { qdpCancel: "none" },
    ...Object.fromEntries(
      family("minqty", "eligible locking-price resting cede remainder").map((id) => [id, { minQtyRests: "drop" }]),
    ),
  });
});

test("a clause is cited as its rulebook's filing numbers it", () => {
  for (const [id, clause, citation] of [
    ["price-time", "book.priority", ""],
    ["nsx-2010", "quoting.size", "NSX 11.8(a)(1)(A)"],
    ["edgx-2015", "quoting.size", "EDGX 11.20(d)(1)"],
    ["edga-2025", "quoting.size", "EDGA 11.20(d)(1)"],
    ["edga-2025", "qdp.duration", "EDGA 11.8(e)(10)"],
    ["edga-2016", "pilot.slide", "EDGA 11.21(c)(8)"],
    ["edgx-2017", "minqty.cede", "EDGX 11.6(h)"],
  ]) {
    const rulebook = rulebookNamed(id);
    expect(citationIn(rulebook, rulebook.clauses.get(clause))).toBe(citation);
  }
});

test("extend applies amendments in order, inherits the rest and leaves its base alone", () => {
  const base = rulebookNamed("edgx-2015");
  const amended = extend(
    base,
    { id: "mine", amends: ["nms.tick"], parameters: { maxQty: 5 }, rules: () => ({ roundLot: () => 7 }) },
    { repeals: ["peg.midpoint"], rules: (inherited) => ({ roundLot: () => inherited.roundLot() + 1 }) },
  );
  expect(amended).toMatchObject({ id: "mine", builtOn: "edgx-2015", title: base.title, date: base.date });
  expect(amended.parameters).toEqual({ ...base.parameters, maxQty: 5 });
  expect([...amended.amends]).toEqual(["nms.tick"]);
  const facts = (rulebook) => [
    rulebook.rules.roundLot(),
    basisIn(rulebook, base.clauses.get("nms.tick")),
    basisIn(rulebook, base.clauses.get("quoting.size")),
    [rulebook.clauses.has("peg.midpoint"), "peg.midpoint" in rulebook.entry, "peg.midpoint" in rulebook.trade],
  ];
  expect(facts(amended)).toEqual([8, "assumed", "filed", [false, false, false]]);
  expect(facts(base)).toEqual([100, "filed", "filed", [true, true, true]]);
});
