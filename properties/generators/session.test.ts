import { expect, test } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { expectedFor } from "../judge/expected.js";
import { referenceHello } from "../reference-engine.js";
import { generateAt } from "./session.js";

function generated(id, features, indexes) {
  const rulebook = rulebookNamed(id);
  const scope = { rulebook, hello: { ...referenceHello([rulebook]), features } };
  return indexes.map((index) => generateAt(scope, 1, index));
}
const first = (count) => Array.from({ length: count }, (_, index) => index);

test("an engine with no pegs is sent no peg's terms, even among the bad orders", () => {
  const events = generated("price-time", ["validation", "replace", "replace-terms"], first(300)).flatMap(
    ({ session }) => session.events,
  );
  expect(events.some(({ qty }) => qty === 0)).toBe(true);
  expect(events.filter((event) => "offset" in event || "midpoint" in event)).toEqual([]);
});

test("the pilot's collar is reached without hidden orders", () => {
  const notes = generated("edga-2016", ["market", "retail-program"], first(300)).flatMap(({ expected }) =>
    expected.flatMap((each) => each.notes),
  );
  expect(notes.map(({ clause }) => clause)).toContain("pilot.collar");
});

test("pegs that never trade do not pile up in long sessions", () => {
  const long = first(16).map((round) => 200 * round + 99);
  const hiddenRows = generated("edgx-2015", ["supplemental-peg", "book"], long).flatMap(({ expected }) =>
    expected.map(({ answer }) => answer.book?.filter(({ displayPrice }) => displayPrice === null).length ?? 0),
  );
  // Each of two securities may have 41.
  expect(Math.max(...hiddenRows)).toBeGreaterThan(30);
  expect(Math.max(...hiddenRows)).toBeLessThanOrEqual(82);
});

test("a plain book is asked for seldom, but after every replace and at the end", () => {
  const sessions = generated("price-time", ["ioc", "replace", "book"], first(160).slice(100)).map(
    ({ session }) => session,
  );
  const events = sessions.flatMap((session) => session.events);
  expect(events.filter(({ book }) => book).length / events.length).toBeLessThan(0.5);
  // A session that is not watched at all asks only while it sweeps the book.
  const watched = sessions.filter((session) => session.events.slice(0, 4).some(({ book }) => book));
  expect(watched.length).toBeGreaterThan(40);
  for (const session of watched.filter((each) => each.events.length > 10 && each.events.length < 25)) {
    expect(session.events.at(-1).book).toBe(true);
    expect(session.events.filter(({ type, book }) => type === "replace" && !book)).toEqual([]);
  }
});

test("the book that a spared session asks for at its end is the reference's", () => {
  const rulebook = rulebookNamed("price-time");
  for (const { session, expected } of generated("price-time", ["book"], first(140).slice(100)))
    expect(expected.map(({ answer }) => answer)).toEqual(expectedFor(rulebook, session).map(({ answer }) => answer));
});
