import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dollars } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { order } from "../fix/testing/sessions.js";
import { scratch } from "../testing/cli.js";
import { auditFiles } from "./audit.js";
import { played, startOf, traceLines } from "./testing/traces.js";

const US = rulebookNamed("us-equities");
const news = (type, fields) => ({ type, symbol: "ABC", ...fields });
const QUOTE = news("quote", { bid: dollars("10.00"), ask: dollars("10.20") });
const ISO = { tif: "ioc", iso: true };
/** Long enough that the history is trimmed between the news and the trade. */
const LULL = Array.from({ length: 1_050 }, (_, n) => [
  order(`n${n}`, "buy", 1, "9.60"),
  { type: "cancel", id: `n${n}` },
]).flat();

/** The trace has no hello, so only its events tell what the engine takes. */
async function audit(engine, events) {
  const start = startOf(US, ["ABC"]);
  const timed = events.map((event, place) => ({ ...event, time: 10 * HOUR + place }));
  const file = join(scratch(), "trace");
  writeFileSync(file, [...traceLines(start, played(engine, start, timed))].join("\n"));
  return (await auditFiles([file], { named: [], clauses: [], basis: "all" })).rulebooks[0];
}

test.each([
  [
    "luld.trade",
    "iso-trades-through-the-band",
    news("bands", { lower: dollars("9.50"), upper: dollars("10.05") }),
    [order("a", "sell", 100, "10.06"), order("b", "buy", 100, "10.06", ISO)],
  ],
  [
    "ssr.execute",
    "short-iso-skips-the-test",
    news("ssr", { active: true }),
    [order("a", "buy", 100, "10.00"), order("b", "sell-short", 100, "10.00", ISO)],
  ],
])("%s is judged by a state that was announced long before", async (clause, id, state, orders) => {
  const events = [QUOTE, state, ...LULL, ...orders];
  const honest = await audit(US, events);
  expect(honest.drafts).toEqual([]);
  expect(honest.clauses.find((each) => each.id === clause).hits).toBeGreaterThan(0);

  const fault = FAULTS.find((each) => each.id === id);
  const [{ finding }, ...others] = (await audit(plantedRulebook(fault, US), events)).drafts;
  expect([finding.clause, others]).toEqual([clause, []]);
  expect(finding.sessions[0].steps.map(({ event }) => event.type)).toEqual(["quote", state.type, "order", "order"]);
});
