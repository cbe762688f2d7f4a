import { describe, expect, it } from "vitest";
import { HOUR, MINUTE } from "../../oracles/market/time.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { planted } from "./fault.js";
import { HONEST_VARIANTS } from "./honest-variants.js";
import { FAULTS } from "./index.js";
import { buy, lastAnswer, MARKET_MAKER, QUOTE, quote, sell } from "./testing/play.js";

const MORNING = { time: 9 * HOUR + 40 * MINUTE };
const QUARTER_TO_TEN = { type: "clock", time: 9 * HOUR + 45 * MINUTE };
const WIDE_QUOTE = [
  { ...MARKET_MAKER, ...MORNING },
  quote("10.00", "10.10"),
  buy("a", 100, "8.50", QUOTE),
  QUARTER_TO_TEN,
];

describe("honest variants", () => {
  it("have unique ids, and name rulebooks that exist", () => {
    expect(new Set(HONEST_VARIANTS.map(({ id }) => id)).size).toBe(HONEST_VARIANTS.length);
    for (const { id, rulebooks } of HONEST_VARIANTS) {
      expect(rulebooks.length, id).toBeGreaterThan(0);
      expect(
        rulebooks.filter((name) => !rulebookNamed(name)),
        id,
      ).toEqual([]);
    }
  });

  it("include no fault that breaks filed text", () => {
    const breaksText = ({ id, clause, breaksOnlyReading }) =>
      !breaksOnlyReading &&
      HONEST_VARIANTS.find((variant) => variant.id === id)?.rulebooks.some((name) =>
        rulebookNamed(name).clauses.get(clause)?.filedIn?.includes(name),
      );
    expect(FAULTS.filter(breaksText)).toEqual([]);
  });

  it.for([
    ["accept-then-cancel", "edgx-2015", [buy("a", 100, "10.001")], { others: ["accepted a", "cancelled a"] }],
    ["only-a-price-move-ends-a-quote", "edgx-2015", WIDE_QUOTE, { others: [] }],
    ["windows-include-their-ends", "nsx-2010", WIDE_QUOTE, { others: [] }, { pauseTrigger: "10" }],
    ["locking-orders-are-cancelled", "nsx-2010", [quote("10.00", "10.10"), buy("a", 100, "10.10")], { book: [] }],
    [
      "own-trades-set-the-last-sale",
      "edgx-2015",
      [
        MARKET_MAKER,
        buy("a", 100, "10"),
        sell("b", 100, "10"),
        buy("p", 100, undefined, { kind: "mm-peg", firm: "F" }),
      ],
      { book: ["p 9.20 shows 9.20"] },
    ],
    [
      "qdp-waits-for-the-refill",
      "edga-2025",
      [
        quote("10.00", "10.10"),
        buy("m", 100, undefined, { kind: "mdo", qdp: true }),
        buy("b", 300, "10.00", { maxFloor: 100 }),
        sell("s", 100, "10.00"),
        sell("t", 100, "10.05"),
      ],
      { trades: ["m 100@10.05"] },
    ],
  ])("%s differs from the reference as its name says", ([id, name, events, outcome, security]) => {
    const rulebook = rulebookNamed(name);
    const variant = HONEST_VARIANTS.find((each) => each.id === id);
    expect(lastAnswer(planted(rulebook, [variant]), events, security)).toMatchObject(outcome);
    expect(lastAnswer(rulebook, events, security)).not.toMatchObject(outcome);
  });

  it("move an MDO in the same event as the primary peg that holds the NBB", () => {
    const variant = HONEST_VARIANTS.find(({ id }) => id === "primary-pegs-hold-the-nbbo");
    const peg = (id, terms) => ({ type: "order", id, symbol: "A", side: "buy", qty: 100, ...terms });
    const pegs = [peg("a", { kind: "primary-peg" }), peg("b", { kind: "mdo", qdp: true })];
    const events = [quote("10.01", "10.01"), ...pegs, quote("9.97", "10.00")];
    const { book } = lastAnswer(planted(rulebookNamed("edga-2025"), [variant]), events);
    expect(book).toEqual([expect.stringContaining("9.99"), expect.stringContaining("9.98")]);
  });

  it("still reject an order that a filing says is not accepted", () => {
    const variant = HONEST_VARIANTS.find(({ id }) => id === "accept-then-cancel");
    const rulebook = planted(rulebookNamed("edga-2016"), [variant]);
    expect(lastAnswer(rulebook, [buy("a", 100, "10.01")], { pilotGroup: "G1" }).others).toEqual(["rejected a"]);
  });
});
