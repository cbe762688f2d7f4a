import { expect, test } from "vitest";
import { Reference } from "../../oracles/engine/reference.js";
import { printEvent } from "../../oracles/market/printed.js";
import { basisIn } from "../../oracles/rulebook.js";
import { RULEBOOKS, rulebookNamed } from "../../oracles/rulebooks.js";
import { generateAt } from "../../properties/generators/session.js";
import { referenceHello } from "../../properties/reference-engine.js";
import { defineRulebook } from "../define-rulebook.js";
import { loadRulebooks } from "../rulebook-file.js";
import { scopesOf } from "../run/plan.js";
import { readEvent } from "../wire/read-event.js";
import { Server } from "../wire/server.js";

const PLAN = { clauses: [], basis: "all" };
const declaring = (...rulebooks) => ({ ...referenceHello(RULEBOOKS), rulebooks });
const startFor = (named, hello) =>
  scopesOf(PLAN, named, hello).map((scope) => generateAt(scope, 1, 0).session.start.rulebook);

test("start carries a mixture's id as the engine wrote it, however the user wrote it", async () => {
  const hello = declaring("price-time+peg+minqty", "price-time");
  expect(startFor([], hello)).toEqual(["price-time", "price-time+peg+minqty"]);
  expect(startFor(await loadRulebooks(["price-time+minqty+peg"]), hello)).toEqual(["price-time+peg+minqty"]);
  expect(startFor([defineRulebook({ id: "mine", extends: "price-time+minqty+peg" })], hello)).toEqual([
    "price-time+peg+minqty",
  ]);
  expect(() => startFor([rulebookNamed("price-time+peg")], hello)).toThrow(
    "does not declare the rulebook price-time+peg.",
  );
});

test("a rulebook that extends a mixture keeps its bases", () => {
  const mine = defineRulebook({ id: "mine", extends: "edga-2025+minqty" });
  expect(basisIn(mine, mine.clauses.get("minqty.cede"))).toBe("filed");
});

test("a mixture that cannot work is refused with the reason, wherever it is named", async () => {
  const [id, reason] = ["edgx-2017+pilot", "no filing says which goes first"];
  await expect(loadRulebooks([id])).rejects.toThrow(reason);
  expect(() => startFor([], declaring(id))).toThrow(reason);
  expect(() => defineRulebook({ id: "mine", extends: id })).toThrow(reason);
  expect(started(RULEBOOKS, id).error).toContain(reason);
});

function started(rulebooks, rulebook) {
  const server = new Server(referenceHello(rulebooks), new Reference(rulebooks), () => {});
  return JSON.parse(
    server.answer(
      JSON.stringify({ seq: 1, type: "start", rulebook, date: "2025-12-02", securities: [{ symbol: "A" }] }),
    ),
  );
}

test("a server of every rulebook takes any mixture, and a server of one takes only that", () => {
  expect(started(RULEBOOKS, "price-time+peg")).toEqual({ seq: 1, reports: [] });
  const one = [rulebookNamed("price-time+peg+minqty")];
  expect(started(one, "price-time+minqty+peg")).toEqual({ seq: 1, reports: [] });
  expect(started(one, "price-time+peg").error).toContain("unknown rulebook");
});

test.each(["price-time+minqty+peg", "edga-2025+minqty"])(
  "every event generated for %s is one that the wire takes",
  (id) => {
    const [scope] = scopesOf(PLAN, [], declaring(id));
    const events = Array.from({ length: 190 }, (_, index) => generateAt(scope, 1, index).session.events).flat();
    expect(events.filter((event) => !readEvent(printEvent(event)))).toEqual([]);
  },
);
