import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Reference } from "../../oracles/engine/reference.js";
import { CATALOGUED, rulebookNamed } from "../../oracles/rulebooks.js";
import { sessionAt } from "../generators/session.js";
import { referenceHello } from "../reference-engine.js";
import { examineReference, examinerFor } from "../testing/examine.js";
import { examineScript } from "../testing/given.js";
import { property } from "./property.js";

function sessions(rulebook, count) {
  const hello = referenceHello([rulebook]);
  return Array.from({ length: count }, (_, index) => sessionAt({ rulebook, hello }, 1, index));
}

const breachesIn = (results) => results.flatMap(({ breaches }) => breaches);
const blamed = (results) => results.map(({ breaches }) => breaches.map(({ clause }) => clause));

describe.each(CATALOGUED.map(({ id }) => id))("under %s", (id) => {
  const generated = sessions(rulebookNamed(id), 100);

  it.each([true, false])("the reference breaks no property (book: %s)", (book) => {
    expect(generated.flatMap((session) => breachesIn(examineReference(session, { book })))).toEqual([]);
  });

  it("nonsense never throws", () => {
    const garble = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(0, -1, 1, 7, 1e12)), {
      maxLength: 30,
      size: "max",
    });
    const session = fc.constantFrom(...generated.filter(({ events }) => events.length < 60));
    const survives = fc.property(session, garble, ({ start, events }, edits) => {
      const reference = new Reference();
      reference.start(start);
      const answers = events.map((event, index) => structuredClone(reference.apply({ ...event, book: index % 3 > 0 })));
      const lists = answers.flatMap(({ reports, book = [] }) => [reports, book]).filter((list) => list.length > 0);
      for (const [a, b, value] of lists.length > 0 ? edits : []) corrupt(lists, a, b, value);
      const examiner = examinerFor(start);
      events.forEach((event, index) => {
        for (const breach of examiner.examine(event, answers[index]).breaches) {
          expect(breach.expected + breach.actual).not.toMatch(/undefined|NaN|Infinity/);
        }
      });
    });
    fc.assert(survives, { seed: 1, numRuns: 300 });
  });
});

/** Drops, repeats, misplaces or falsifies one report or row. */
function corrupt(lists, a, b, value) {
  const list = lists[a % lists.length];
  const item = list[b % list.length];
  const alike = lists.filter((other) => other[0] && item && "type" in other[0] === "type" in item);
  const field = ["qty", "price", "displayQty", "id", "maker", "symbol"][b % 6];
  if (!item) return;
  if (a % 4 === 0) list.splice(b % list.length, 1);
  else if (a % 4 === 1) alike[b % alike.length].push({ ...item });
  else if (field in item) item[field] = typeof item[field] === "number" ? value : "__proto__";
}

it("complains of a state once, and goes on from the engine's own book", () => {
  const script = `
    buy a 5 100 | a 100 qty=4
    clock | a 100 qty=4
    sell s 5 100 => trade a s 100 4 | s 100`;
  expect(blamed(examineScript({ rulebook: "price-time" }, script))).toEqual([["book.quantity"], [], []]);
});

it("does not trust old prices on a side with too many pegs to follow", () => {
  const pegs = Array.from({ length: 60 }, (_, index) => `buy p${index} 100 9.00 kind=midpoint-peg`).join(";");
  const script = `quote 10.00 10.10; buy d 100 10.08 hidden=true minQty=100; ${pegs}
    quote 10.00 10.05; quote 10.00 10.10; sell s 100 10.00 => trade d s 10.05 100`;
  expect(breachesIn(examineScript({ rulebook: "edgx-2017" }, script))).toEqual([]);
});

it("tells a wrong quoting status once", () => {
  const results = examineScript({ rulebook: "edgx-2015" }, "firm MM => breached sell; quote 10.00 10.10; clock");
  expect(blamed(results)).toEqual([["quoting.two-sided"], [], []]);
});

it("reads no statuses from an engine that does not declare quoting", () => {
  expect(blamed(examineScript({ rulebook: "edgx-2015", features: [] }, "firm MM"))).toEqual([[]]);
});

it("runs a property of the user's own", () => {
  const small = property({
    clause: "book.quantity",
    title: "No trade is for more than ten shares",
    on: "trade",
    judge: ({ taker, qty }) => (qty <= 10 ? "held" : { expected: "10 or fewer", actual: `${qty}`, order: taker }),
  });
  const script = "buy a 50 100; sell s 10 100 => trade a s 100 10; sell t 11 100 => trade a t 100 11";
  expect(examineScript({ rulebook: "price-time", properties: [small] }, script)).toEqual([
    { held: [], breaches: [] },
    { held: ["book.quantity"], breaches: [] },
    {
      held: [],
      breaches: [{ clause: small.clause, title: small.title, expected: "10 or fewer", actual: "11", side: "sell" }],
    },
  ]);
});
