import { describe, expect, test } from "vitest";
import { FEATURES } from "../oracles/vocabulary.js";
import { propertiesOf } from "../properties/judge/in-force.js";
import { parseCase } from "./files/case-file.js";
import { defineRulebook, fc, property, Reference, rulebookNamed, sessions } from "./index.js";
import { loaded, outsideEngine, run } from "./rulebook/testing/runs.js";

const flag = (name) => fc.constant({ instructions: { [name]: true } });
const own = (definition) => defineRulebook({ id: "own", extends: "price-time", ...definition });

/** The orders of some generated sessions, each with whether the rulebook accepts it. */
function ordersUnder(rulebook, numRuns, options) {
  const reference = new Reference([rulebook]);
  return fc.sample(sessions(rulebook, options), { seed: 1, numRuns }).flatMap(({ start, events }) => {
    reference.start(start);
    return events.flatMap((event) => {
      const accepted = reference.apply(event).reports.some(({ type }) => type === "accepted");
      return event.type === "order" ? { ...event, accepted } : [];
    });
  });
}

describe("a new instruction", () => {
  test("meets every kind and term", async () => {
    const rulebook = await loaded("own-stp-edga.ts");
    const orders = ordersUnder(rulebook, 500).filter(({ accepted, instructions }) => accepted && instructions);
    const met = new Set(orders.flatMap((order) => rulebook.vocabulary.featuresOf(order)));
    const ofRequests = ["replace", "reduce", "replace-terms", "settings", "validation", "unique-ids", "book"];
    const { kinds, timesInForce, terms } = rulebook.vocabulary;
    const ofOrders = [...kinds.keys(), ...timesInForce.keys(), ...[...terms.values()].map(({ feature }) => feature)];
    const due = ofOrders.filter((each) => rulebook.features.has(each) && !ofRequests.includes(each));
    expect(due).toEqual(expect.arrayContaining(["mdo", "mm-peg", "midpoint-peg", "market", "reserve", "qdp"]));
    expect(due.filter((each) => !met.has(each))).toEqual([]);
  });

  test("meets another, and is refused with what it excludes", () => {
    const rulebook = own({
      instructions: {
        a: flag("a"),
        b: flag("b"),
        c: { terms: flag("c"), onlyOn: ["limit"], notWith: ["a", "ioc", "hidden"] },
      },
    });
    const isExcluded = ({ instructions = {}, kind, tif, hidden }) =>
      instructions.c && (instructions.a || kind === "market" || tif === "ioc" || hidden);
    const orders = ordersUnder(rulebook, 60);
    expect(orders.some(({ accepted, instructions }) => accepted && instructions?.b && instructions.c)).toBe(true);
    expect(new Set(orders.filter(isExcluded).map(({ accepted }) => accepted))).toEqual(new Set([false]));
    const features = [...rulebook.features].filter((each) => each !== "validation");
    expect(ordersUnder(rulebook, 60, { features }).filter(isExcluded)).toEqual([]);
  });

  test.each(FEATURES.filter((each) => !rulebookNamed("price-time").features.has(each)))(
    "may be named %s, without the built-in feature being sent",
    (name) => {
      const rulebook = own({ instructions: { [name]: flag(name) } });
      const orders = ordersUnder(rulebook, 8);
      const callsForBuiltIn = (order) =>
        rulebook.vocabulary.featuresOf({ ...order, instructions: undefined }).includes(name);
      expect(orders.some(({ instructions }) => instructions?.[name])).toBe(true);
      expect(orders.filter(callsForBuiltIn)).toEqual([]);
    },
  );

  test("sizes are whole, and the cases of a rulebook that borrows built-in clauses can be read", async () => {
    const rulebook = await loaded("fractional-shares.ts");
    const sizes = ordersUnder(rulebook, 200).flatMap(({ qty, minQty = 1, maxFloor = 1 }) => [qty, minQty, maxFloor]);
    expect(sizes.filter((size) => !Number.isInteger(size))).toEqual([]);
    const { cases, findings } = await run(rulebook);
    expect(findings.map(({ clause }) => clause)).toContain("minqty.aggregate");
    for (const [path, text] of cases) expect(parseCase(path, text).sessions).toHaveLength(1);
  });
});

describe("what is checked", () => {
  test("a changed clause with no property is not checked against the rulebook itself, but is against an engine", async () => {
    const rulebook = await loaded("qdp-wrong-side.ts");
    const itself = await run(rulebook, { clauses: ["qdp.*"] });
    expect(itself.clause("qdp.cancel")).toMatchObject({
      status: "unchecked",
      reason: expect.stringContaining("`properties`"),
    });
    expect(itself.qualifications.join()).toMatch(/not checked.*qdp\.cancel/);
    const outside = await run(rulebook, { clauses: ["qdp.*"], engine: outsideEngine(rulebook) });
    expect(outside.clause("qdp.cancel").status).toBe("pass");
  });

  test("a property that never holds is no evidence, though the rulebook's logic notes its clause", async () => {
    const judged = (verdict) =>
      run(
        own({
          clauses: [{ id: "own.small", rule: "An order is for five shares at most." }],
          entry: { "own.small": ({ open }) => open <= 5 },
          properties: [property({ clause: "own.small", title: "Small", on: "trade", judge: () => verdict })],
        }),
        { sessions: 20 },
      );
    expect((await judged(undefined)).clause("own.small")).toMatchObject({ status: "unexercised", hits: 0 });
    expect((await judged("held")).clause("own.small").status).toBe("pass");
  });

  test("a namesake of a built-in clause has none of its properties", () => {
    const rulebook = own({ clauses: [{ id: "minqty.each", rule: "Something else." }] });
    expect(propertiesOf(rulebook).filter(({ clause }) => clause === "minqty.each")).toEqual([]);
  });

  const marked = ({ terms }) => terms.instructions?.mark;
  test.each([
    [
      "book.limit-price",
      (inherited) => ({
        reach: (order, market) => (marked(order) ? (order.side === "buy" ? 1e12 : 1) : inherited.reach(order, market)),
      }),
    ],
    ["book.fok", (inherited) => ({ keeps: (order, ...rest) => marked(order) || inherited.keeps(order, ...rest) })],
    [
      "book.ioc",
      (inherited) => ({
        dispose: (order, sweep, market) =>
          marked(order) && order.terms.kind === "limit"
            ? market.post(order, inherited.place(order, market))
            : inherited.dispose(order, sweep, market),
      }),
    ],
  ])("the invariant of %s holds for a new instruction, though the clause is amended", async (clause, rules) => {
    const instructions = { mark: { terms: flag("mark"), exemptFrom: [clause] } };
    const { findings } = await run(own({ instructions, amends: [clause], rules }), { sessions: 200 });
    expect(findings).toContainEqual(
      expect.objectContaining({ clause, severity: "defect", hint: expect.stringContaining("any order book") }),
    );
  });

  test("a repealed clause takes its invariant with it", async () => {
    const rules = () => ({ takes: () => true });
    expect((await run(own({ amends: ["book.post-only"], rules }))).findings[0].hint).toContain("`repeals`");
    expect((await run(own({ repeals: ["book.post-only"], amends: ["book.valid"], rules }))).findings).toEqual([]);
  });

  test("a rulebook whose cross stands is told how to say so, and then passes", async () => {
    const rulebook = await loaded("own-aon.mjs");
    expect((await run(rulebook, { engine: outsideEngine(rulebook) })).findings).toMatchObject([
      { clause: "book.uncrossed", hint: expect.stringContaining('aon: { terms, exemptFrom: ["book.uncrossed"] }') },
    ]);
    const instructions = { aon: { terms: flag("aon"), exemptFrom: ["book.uncrossed"] } };
    const exempt = defineRulebook({ id: "exempt", extends: rulebook, instructions });
    const result = await run(exempt, { engine: outsideEngine(exempt) });
    expect([result.findings, result.clause("book.uncrossed").status]).toEqual([[], "pass"]);
    const amending = defineRulebook({ id: "amending", extends: rulebook, amends: ["book.uncrossed"] });
    expect((await run(amending, { engine: outsideEngine(amending) })).findings).toEqual([]);
  });

  test("an exemption leaves the clause in force for other orders", async () => {
    const instructions = { mark: { terms: flag("mark"), exemptFrom: ["book.uncrossed"] } };
    const rules = () => ({ takes: () => false, cancelStranded: () => false });
    const { findings } = await run(own({ instructions, rules }), { clauses: ["book.uncrossed"], sessions: 20 });
    expect(findings[0].sessions[0].steps.map(({ event }) => event.instructions)).toEqual([undefined, undefined]);
  });
});

test("a scenario of one's own is played often", () => {
  const play = (script) => script.bid({ price: script.at(0), qty: 4_321 });
  const rulebook = own({ extends: "edga-2025", scenarios: [{ aims: ["book.priority"], play }] });
  const drawn = fc.sample(sessions(rulebook), { seed: 1, numRuns: 60 });
  expect(drawn.filter(({ events }) => events.some(({ qty }) => qty === 4_321)).length).toBeGreaterThan(12);
});

test("logic that gives part of a micro-dollar is stopped there", async () => {
  const rules = (inherited) => ({ tradePrice: (...asked) => inherited.tradePrice(...asked) && asked[1].ranked + 0.5 });
  await expect(run(own({ rules }))).rejects.toThrow("prices are whole micro-dollars");
});

const CLAUSE = { id: "own.one", rule: "A rule." };
test.each([
  [{ kinds: { peg: { clause: "own.one" } } }, 'as in "x-peg"'],
  [{ kinds: { "x-peg": { clause: "own.one" } } }, 'extend "price-time+peg"'],
  [{ extends: "edga-2025", kinds: { "x-peg": { clause: "own.on" } } }, "own.one"],
  [{ extends: "edga-2025", kinds: { "x-peg": { clause: "own.one", takes: ["ofset"] } } }, "offset"],
  [{ settings: { "x-mode": { type: ["a", "b"] } } }, "no clause names x-mode"],
  [{ settings: { "x-mode": { type: "decimal" } } }, "needs a `type`"],
  [{ clauses: [{ ...CLAUSE, settings: ["x-mode"] }] }, 'no setting "x-mode"'],
  [{ instructions: { a: true } }, "needs a generator"],
  [{ instructions: { mark: flag("marc") } }, 'no instruction "marc"'],
  [{ instructions: { a: { terms: flag("a"), notWith: ["postonly"] } } }, "postOnly"],
  [{ instructions: { a: { terms: flag("a"), exemptFrom: ["book.uncrosed"] } } }, "book.uncrossed"],
  [{ scenarios: [{ aims: ["own.two"], play() {} }] }, 'no clause "own.two"'],
  [{ repeals: ["book.quantity"] }, "not repealed"],
])("a mistake is named: %#", (definition, words) => {
  expect(() => own({ clauses: [CLAUSE], ...definition })).toThrow(words);
});
