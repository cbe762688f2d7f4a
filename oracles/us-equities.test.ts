import { expect, test } from "vitest";
import { basisIn } from "./rulebook.js";
import { declaredAs, defaultsUnder, RULEBOOKS, rulebookNamed, rulebooksNamed } from "./rulebooks.js";
import { example } from "./testing/example.js";

const US = rulebookNamed("us-equities");
const MIXTURE = rulebookNamed("edga-2025+minqty+stp+gtd+luld+ssr");

test("it has the clauses of the mixture, each on the same basis", () => {
  const bases = (rulebook) => [...rulebook.clauses.values()].map((clause) => [clause.id, basisIn(rulebook, clause)]);
  expect(bases(US)).toEqual(bases(MIXTURE));
  expect(bases(US)).toEqual(
    expect.arrayContaining([
      ["qdp.trigger", "filed"],
      ["minqty.resting", "filed"],
      ["luld.trade", "published"],
    ]),
  );
});

test("an engine is checked under it only if it says so", () => {
  const six = RULEBOOKS.map(({ id }) => id);
  expect(rulebooksNamed(six)).toEqual(RULEBOOKS);
  expect(declaredAs(US, [...six, MIXTURE.id])).toBeUndefined();
  expect(declaredAs(US, [...six, "us-equities"])).toBe("us-equities");
});

test("its defaults are its own, and pass to a mixture that is built on it", () => {
  expect(defaultsUnder(["us-equities", "us-equities+aon"])).toMatchObject({
    idReuse: "finished",
    stopTrigger: "regular-sale",
  });
  expect(defaultsUnder([MIXTURE.id])).toMatchObject({ idReuse: "never", stopTrigger: "sale" });
  expect(defaultsUnder(["us-equities", "edga-2025"]).idReuse).toBe("never");
});

example(
  "it follows Cboe's choices without being told",
  "us-equities",
  `
  quote 10.00 10.10
  buy dark 100@10.11 hidden slide=cancel => cancelled dark 100
  buy dark 100 primary-peg hidden offset=-0.015
  buy m 100 mdo postOnly
  buy stop 100@10.01 stopPrice=10.05
  sale 10.05 regular=false | m 100@10.00, dark 100@9.98 hidden`,
);

example(
  "a session's own setting goes before its default",
  "us-equities hiddenCancelBack=ignore",
  `
  quote 10.00 10.10
  buy dark 100@10.11 hidden slide=cancel | dark 100@10.10 hidden`,
);
