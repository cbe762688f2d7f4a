import { describe, expect, it } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { HOUR, MILLISECOND } from "../../oracles/market/time.js";
import { basisIn } from "../../oracles/rulebook.js";
import { CATALOGUED, rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "./fault.js";
import { FAULTS } from "./index.js";
import { buy, cancel, lastAnswer, MARKET_MAKER, QUOTE, quote, sell } from "./testing/play.js";

const ENGINE_CLAUSES = ["engine.repeat", "engine.isolation", "engine.renaming", "engine.idle"];
const CLAUSES = new Map(CATALOGUED.flatMap(({ clauses }) => [...clauses]));
const TESTABLE = [...CLAUSES.values()].filter(({ notTestable }) => !notTestable);
const named = (id) => FAULTS.find((fault) => fault.id === id);

describe("the list of faults", () => {
  it("has unique ids", () => {
    expect(new Set(FAULTS.map(({ id }) => id)).size).toBe(FAULTS.length);
  });

  it("covers the testable clauses and the engine's own, and no others", () => {
    expect(new Set(FAULTS.map(({ clause }) => clause))).toEqual(
      new Set([...TESTABLE.map(({ id }) => id), ...ENGINE_CLAUSES]),
    );
  });

  it("breaks the text of every filed clause that does more than permit", () => {
    const broken = FAULTS.filter((fault) => !fault.breaksOnlyReading).map(({ clause }) => clause);
    expect(TESTABLE.filter(({ id, filedIn, permission }) => filedIn && !permission && !broken.includes(id))).toEqual(
      [],
    );
  });

  it("runs each fault where its clauses hold, and where its own is filed", () => {
    for (const fault of FAULTS) {
      const rulebook = plantedRulebook(fault);
      const clause = rulebook.clauses.get(fault.clause);
      expect(rulebook.id).toBe(fault.rulebook);
      for (const id of [fault.clause, ...(fault.alsoFair ?? [])]) {
        expect([...rulebook.clauses.keys(), ...ENGINE_CLAUSES], fault.id).toContain(id);
      }
      if (clause?.filedIn || fault.breaksOnlyReading) expect(basisIn(rulebook, clause), fault.id).toBe("filed");
    }
  });
});

/** A fault, a session, the right answer to its last event, and the security. */
function showsFault(id, events, right, security) {
  const fault = named(id);
  expect(lastAnswer(rulebookNamed(fault.rulebook), events, security)).toMatchObject(right);
  expect(lastAnswer(plantedRulebook(fault), events, security)).not.toMatchObject(right);
}

describe("mistakes reported against real engines", () => {
  it.for([
    [
      "partial-fill-goes-to-back",
      [sell("a", 2, "100"), sell("b", 2, "100"), buy("c", 1, "100"), buy("d", 1, "100")],
      { trades: ["a 1@100.00"] },
    ],
    [
      "new-order-takes-cancelled-slot",
      [buy("x", 1, "100"), buy("a", 1, "100"), cancel("x"), buy("b", 1, "100"), sell("s", 1, "100")],
      { trades: ["a 1@100.00"] },
    ],
    [
      "repeated-cancel-removes-neighbour",
      [buy("a", 1, "100"), buy("b", 1, "100"), cancel("a"), cancel("a")],
      { others: ["rejected a"], book: ["b 100.00 shows 100.00"] },
    ],
    [
      "limit-checked-at-first-level",
      [buy("a", 1, "32.96"), buy("b", 1, "32.74"), sell("s", 2, "32.86", { tif: "ioc" })],
      { trades: ["a 1@32.96"] },
    ],
    [
      "fok-judged-against-one-maker",
      [sell("a", 1, "100"), sell("b", 1, "100"), buy("c", 2, "100", { tif: "fok" })],
      { trades: ["a 1@100.00", "b 1@100.00"] },
    ],
    [
      "repriced-order-does-not-match",
      [sell("a", 1, "101"), buy("b", 1, "100"), { type: "replace", id: "b", price: dollars("102") }],
      { trades: ["a 1@101.00"] },
    ],
    [
      "pegs-reprice-in-reverse",
      [
        quote("10.00", "10.10"),
        buy("a", 100, undefined, { kind: "primary-peg" }),
        buy("b", 100, undefined, { kind: "primary-peg" }),
        quote("10.01", "10.10"),
        sell("s", 100, "10.01"),
      ],
      { trades: ["a 100@10.01"] },
    ],
    [
      "slid-order-keeps-rank-when-locked",
      [quote("10.00", "10.10"), buy("a", 100, "10.10"), quote("10.00", "10.09")],
      { book: ["a 10.09 shows 10.09"] },
    ],
    [
      "pegs-trade-before-hidden-orders-move",
      [
        quote("10.00", "10.10"),
        buy("a", 100, "10.04", { hidden: true }),
        sell("p", 100, undefined, { kind: "midpoint-peg" }),
        quote("9.90", "10.00"),
      ],
      { trades: ["a 100@10.00"] },
    ],
    [
      "slides-by-a-penny",
      [quote("10.00", "10.20"), buy("a", 100, "10.20")],
      { book: ["a 10.20 shows 10.15"] },
      { pilotGroup: "G1" },
    ],
  ])("%s", ([id, events, right, security]) => showsFault(id, events, right, security));
});

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const atMs = (milliseconds) => ({ time: 10 * HOUR + milliseconds * MILLISECOND });
const RETAIL = { retailProgram: true };
const DEPLETED = [
  quote("10.00", "10.10"),
  buy("m", 100, undefined, { kind: "mdo", qdp: true }),
  buy("b", 100, "10.00"),
  sell("s", 100, "10.00"),
];

describe("the headline faults, and those that few sessions show", () => {
  it.for([
    ["qdp-lasts-1ms", [...DEPLETED, sell("t", 100, "10.05", atMs(1))], { trades: [] }],
    // 8% below $10.10 is $9.292.
    [
      "mm-peg-buy-rounds-down",
      [MARKET_MAKER, quote("10.10", "10.20"), buy("a", 100, undefined, { kind: "mm-peg", firm: "F" })],
      { book: ["a 9.30 shows 9.30"] },
      { pilotGroup: "G1" },
    ],
    [
      "sequence-wraps-at-256",
      [...times(256, (index) => buy(`o${index}`, 1, "10")), sell("s", 1, "10")],
      { trades: ["o0 1@10.00"] },
    ],
    [
      "book-holds-64-levels",
      [...times(65, (index) => buy(`o${index}`, 1, `${index + 1}`)), cancel("o0")],
      { others: ["cancelled o0"] },
    ],
    ["price-overflows-32-bits", [buy("a", 1, "214748.37")], { others: ["accepted a"] }],
    [
      "collar-excludes-its-edge",
      [sell("a", 100, "5.00"), sell("b", 100, "5.50"), buy("m", 200, undefined, { kind: "market" })],
      { trades: ["a 100@5.00", "b 100@5.50"] },
    ],
    [
      "qdp-restarted-by-any-cancel",
      [
        ...DEPLETED,
        buy("x", 100, "9.90"),
        buy("y", 100, "9.80"),
        { ...cancel("y"), ...atMs(1) },
        sell("t", 100, "10.05", atMs(2.5)),
      ],
      { trades: ["m 100@10.05"] },
    ],
    // $9.05 is 9.5% below $10.00.
    [
      "breach-at-the-defined-limit",
      [MARKET_MAKER, quote("9.50", "10.10"), buy("a", 100, "9.05", QUOTE), quote("10.00", "10.10")],
      { others: [] },
    ],
    // The collar is $21.00, and $21.04 rounds down to it.
    [
      "collar-tests-the-unrounded-price",
      [
        quote("19.90", "20.00"),
        sell("a", 100, "21.04", RETAIL),
        sell("b", 100, "20.00"),
        quote("19.90", "25.00"),
        buy("m", 100, undefined, { ...RETAIL, kind: "market" }),
      ],
      { trades: ["a 100@21.04"] },
      { pilotGroup: "G1" },
    ],
    [
      "market-peg-swap-missing-in-g2",
      [
        quote("10.00", "10.20"),
        buy("p", 100, undefined, { kind: "market-peg" }),
        sell("s", 100, "10.20", { postOnly: true }),
      ],
      { trades: ["s 100@10.20"] },
      { pilotGroup: "G2" },
    ],
  ])("%s", ([id, events, right, security]) => showsFault(id, events, right, security));
});

describe("planting", () => {
  it("keeps a fault's state across sessions, but not across plantings", () => {
    const fault = named("cancelled-ids-survive-start");
    const planted = plantedRulebook(fault);
    const session = [buy("a", 1, "10"), cancel("a")];
    expect(lastAnswer(planted, session).others).toEqual(["cancelled a"]);
    expect(lastAnswer(planted, session).others).toEqual(["rejected a"]);
    expect(lastAnswer(plantedRulebook(fault), session).others).toEqual(["cancelled a"]);
  });

  it("keeps the first fault when a second replaces the same check", () => {
    const both = plantedRulebook(named("million-shares-accepted"), plantedRulebook(named("price-overflows-32-bits")));
    expect(lastAnswer(both, [buy("a", 1_000_000, "10")]).others).toEqual(["accepted a"]);
    expect(lastAnswer(both, [buy("a", 1, "300000")]).others).toEqual(["rejected a"]);
  });
});
