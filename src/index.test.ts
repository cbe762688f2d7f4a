import { expect, test } from "vitest";
import { expectedFor } from "../properties/judge/expected.js";
import { entriesOf } from "./catalogue/entries.js";
import { breachesOf, fc, nbbos, orders, Reference, RULEBOOKS, rulebookNamed, sessions } from "./index.js";

test.each(RULEBOOKS)("the reference breaks no property under $id", (rulebook) => {
  const holds = fc.property(sessions(rulebook), (session) => {
    const reference = new Reference();
    reference.start(session.start);
    expect(
      breachesOf(
        rulebook,
        session,
        session.events.map((event) => reference.apply(event)),
      ),
    ).toEqual([]);
  });
  fc.assert(holds, { seed: 1, numRuns: 150 });
});

test("the oracle has logic for every filed clause: it notes each as deciding something", () => {
  const noted = new Set();
  for (const rulebook of RULEBOOKS) {
    for (const session of fc.sample(sessions(rulebook), { seed: 1, numRuns: 800 })) {
      for (const { notes } of expectedFor(rulebook, session)) for (const { clause } of notes) noted.add(clause);
    }
  }
  const filed = entriesOf(RULEBOOKS).filter(({ basis, notTestable }) => basis === "filed" && !notTestable);
  expect(filed.map(({ id }) => id).filter((id) => !noted.has(id))).toEqual([]);
});

test("generators keep to the features that they are given, and sessions shrink", () => {
  const rulebook = rulebookNamed("edga-2025");
  const kinds = fc.sample(orders(rulebook, { features: ["mdo"] }), { seed: 1, numRuns: 100 }).map(({ kind }) => kind);
  expect(new Set(kinds)).toEqual(new Set([undefined, "mdo"]));
  expect(fc.sample(nbbos(rulebook), { seed: 1, numRuns: 100 }).some(({ bid, ask }) => bid >= ask)).toBe(true);
  const noCancel = fc.property(sessions(rulebook), ({ events }) => events.every(({ type }) => type !== "cancel"));
  expect(fc.check(noCancel, { seed: 1 }).counterexample[0].events).toHaveLength(1);
});
