import { expect, test } from "vitest";
import { rulebookNamed } from "../oracles/rulebooks.js";
import { referenceEngine, selfCheckEngine } from "./reference-engine.js";

const rulebook = rulebookNamed("price-time");
const session = {
  start: { type: "start", rulebook: "price-time", date: "2025-12-02", securities: [{ symbol: "XYZ" }] },
  events: [{ type: "order", time: 1, id: "a", symbol: "XYZ", side: "buy", qty: 100, price: 10_000 }],
};
const [played, rehearsed] = [[{ reports: [{ type: "accepted", id: "a" }] }], [{ reports: [] }]];
const answers = async (engine, under) =>
  (await engine.play([session], { rulebook: under, answersTo: () => rehearsed }))[0].answers;

test("only the self-check reuses a rehearsal, and only one under its own built-in rulebook", async () => {
  const users = { ...rulebook, changes: [] };
  expect(await answers(selfCheckEngine([rulebook]), rulebook)).toEqual(rehearsed);
  expect(await answers(selfCheckEngine([rulebook]), { ...rulebook })).toEqual(played);
  expect(await answers(selfCheckEngine([users]), users)).toEqual(played);
  expect(await answers(referenceEngine([rulebook]), rulebook)).toEqual(played);
});
