import { expect, test } from "vitest";
import { Reference } from "./engine/reference.js";
import { withFamily } from "./family.js";
import { dollars } from "./market/price.js";
import { HOUR } from "./market/time.js";
import { basisIn } from "./rulebook.js";
import { declaredAs, rulebookAmong, rulebookNamed, rulebooksNamed, whyNotComposed } from "./rulebooks.js";
import { termsCarried } from "./vocabulary.js";

const familiesOf = (id) =>
  rulebookNamed(id)
    .families.map(({ name }) => name)
    .join(" ");
const basis = (id, clause) => basisIn(rulebookNamed(id), rulebookNamed(id).clauses.get(clause));

function play(rulebook, events, reference = new Reference()) {
  reference.start({ type: "start", rulebook, date: "2025-12-02", securities: [{ symbol: "A" }] });
  return events.map((event) => reference.apply({ time: 10 * HOUR, symbol: "A", book: true, ...event }));
}
const order = (id, side, price, terms) => ({
  type: "order",
  id,
  side,
  qty: 100,
  price: price && dollars(price),
  ...terms,
});

test("a family brings those that it needs", () => {
  expect(familiesOf("price-time+minqty")).toBe("book minqty replace");
  expect(familiesOf("price-time+peg")).toBe("book peg");
  expect(familiesOf("price-time+qdp")).toBe("book nms stop edge peg mdo qdp");
});

test("the order of the families makes no difference, and an id is kept as it was written", () => {
  const [one, other] = ["price-time+peg+minqty", "price-time+minqty+peg"].map(rulebookNamed);
  expect(one.id).toBe("price-time+peg+minqty");
  expect([one.builtOn, one.families, one.clauses]).toEqual([other.builtOn, other.families, other.clauses]);
  expect(declaredAs(one, ["price-time", other.id])).toBe(other.id);
  expect(declaredAs(one, ["price-time", "price-time+peg"])).toBeUndefined();
  expect(rulebooksNamed([one.id, "nsx-2010", other.id, "mine"]).map(({ id }) => id)).toEqual(["nsx-2010", one.id]);
  expect(rulebookAmong([one], other.id)).toBe(one);
  expect(rulebookAmong([one], "price-time+peg")).toBeUndefined();
});

test("a family that is added keeps the basis of its own filing, and changes no other's", () => {
  expect(basis("edga-2025+minqty", "minqty.cede")).toBe("filed");
  expect(basis("edga-2025+minqty", "replace.terms")).toBe("filed");
  expect(basis("edga-2025+minqty", "qdp.duration")).toBe("filed");
  expect(basis("edga-2025+minqty", "book.limit-price")).toBe("assumed");
  expect(basis("price-time+qdp", "mdo.peg")).toBe("filed");
  expect(basis("price-time+qdp", "nms.tick")).toBe("assumed");
  expect(basis("price-time+peg", "peg.primary")).toBe("published");
});

test("a clause about a feature that the mixture lacks is left out", () => {
  expect(rulebookNamed("price-time+minqty").clauses.has("minqty.no-route")).toBe(false);
  expect(rulebookNamed("price-time+minqty+nms").clauses.has("minqty.no-route")).toBe(true);
  expect(rulebookNamed("price-time+peg").features.has("supplemental-peg")).toBe(false);
});

test.each([
  ["nyse+peg", "it must begin with one of price-time, "],
  ["price-time+pegs", 'there is no family "pegs"; the families are book, '],
  ["price-time+", "a family must follow each plus sign"],
  ["price-time+peg+peg", "it names peg twice"],
  ["edga-2016+minqty", "no filing says which goes first"],
])("%s is refused with the reason", (id, reason) => {
  expect(rulebookNamed(id)).toBeUndefined();
  expect(whyNotComposed(id)).toContain(reason);
  expect(() => play(id, [])).toThrow(reason);
});

test("on a plain book the away quote moves pegs, and neither slides nor protects", () => {
  const quote = (bid, ask) => ({ type: "quote", bid: dollars(bid), ask: dollars(ask) });
  const answers = play("price-time+peg", [
    quote("10.00", "10.10"),
    order("m", "sell", undefined, { kind: "midpoint-peg" }),
    quote("10.02", "10.10"),
    { type: "cancel", id: "m" },
    order("b", "buy", "10.2001"),
    order("s", "sell", "10.15", { time: 17 * HOUR }),
  ]);
  expect([1, 2, 4].map((index) => answers[index].book[0].price)).toEqual(["10.05", "10.06", "10.2001"].map(dollars));
  expect(answers[5].reports[1]).toMatchObject({ type: "trade", price: dollars("10.2001") });
});

test("a mixture takes the terms of its families, and rejects the others", () => {
  const answers = play("price-time+minqty", [
    order("a", "buy", "10", { hidden: true, minQty: 50 }),
    order("b", "buy", "10", { kind: "midpoint-peg" }),
  ]);
  expect(answers.map(({ reports }) => reports[0].type)).toEqual(["accepted", "rejected"]);
});

test("a family that is not built in brings its own terms, defaults and timers", () => {
  const lives = (each) => each.terms.until !== undefined;
  const rulebook = withFamily(rulebookNamed("price-time"), {
    name: "brief",
    layer: 500,
    features: ["brief"],
    terms: { until: { type: "time", feature: "brief", clauses: ["brief.ends"], phrase: "until {}" } },
    amendments: () => [
      {
        clauses: [{ id: "brief.ends", rule: "An order ends at its time." }],
        rules: (inherited) => ({
          watches: (each) => lives(each) || inherited.watches(each),
          nextTimer: (market) => Math.min(...market.select(lives).map(({ terms }) => terms.until)),
          expire: (market) => {
            for (const each of market.select(({ terms }) => terms.until <= market.venue.time))
              market.remove(each, "brief.ends");
          },
        }),
      },
    ],
  });
  const brief = order("a", "buy", "10", { until: 11 * HOUR, tif: "day", postOnly: true });
  const answers = play(
    "price-time",
    [brief, { type: "clock", time: 11 * HOUR - 1 }, order("b", "sell", "10", { time: 11 * HOUR })],
    new Reference([rulebook]),
  );
  expect(answers.slice(1).map(({ reports }) => reports)).toEqual([
    [],
    [
      { type: "cancelled", id: "a", qty: 100 },
      { type: "accepted", id: "b" },
    ],
  ]);
  expect(termsCarried(brief, rulebook)).toMatchObject([
    { name: "postOnly", phrase: "post-only", clause: "book.post-only" },
    { name: "until", phrase: "until 11:00:00.000", clause: "brief.ends" },
  ]);
  expect(() => withFamily(rulebook, { name: "again", terms: { hidden: {} }, amendments: () => [] })).toThrow(
    'Two families define "hidden"',
  );
});
