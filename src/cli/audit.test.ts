import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { busyDay, logLines, played, startOf } from "../audit/testing/traces.js";
import { bookcheck, scratch } from "../testing/cli.js";

const PRICE_TIME = rulebookNamed("price-time");

function audit(lines, ...args) {
  const cwd = scratch();
  writeFileSync(join(cwd, "day.log"), [...lines].join("\n"));
  return bookcheck(["audit", "day.log", ...args], { cwd });
}

const dayOf = (engine) =>
  logLines(played(engine, startOf(engine, ["ABC"]), busyDay({ length: 600, symbols: ["ABC"] })));
const statusOf = (report, id) => report().clauses.find((clause) => clause.id === id).status;

test("a sound log passes, with the features that it never uses unsupported", async () => {
  const { code, report } = await audit(dayOf(PRICE_TIME));
  expect([code, statusOf(report, "book.priority"), statusOf(report, "book.fok")]).toEqual([0, "pass", "unsupported"]);
  expect(report()).toMatchObject({ command: "audit", fullConformance: false, totals: { events: 600 } });
});

test("under a rulebook that needs quotes, the same log is inconclusive", async () => {
  const { code, report } = await audit(dayOf(PRICE_TIME), "--rulebook", "edgx-2015");
  expect([code, statusOf(report, "nms.trade-through"), report().findings]).toEqual([3, "unexercised", []]);
});

test("a faulty log fails with line numbers, unless --clause leaves the fault out", async () => {
  const engine = plantedRulebook(FAULTS.find(({ id }) => id === "trades-at-takers-limit"));
  const { code, stdout, report } = await audit(dayOf(engine));
  expect([code, report().findings.map(({ clause }) => clause)]).toEqual([1, ["book.maker-price"]]);
  expect(stdout).toMatch(new RegExp(`line[\\s\\S]*> ${report().findings[0].sessions[0].steps.at(-1).line} `));
  const narrowed = await audit(dayOf(engine), "--clause", "book.cancel");
  expect([narrowed.code, narrowed.stdout]).toEqual([0, expect.stringContaining("outside that scope")]);
});

const START = '{"type":"start","rulebook":"price-time","date":"2025-12-02","securities":[{"symbol":"A"}]}';

test.each([
  [[], [], "day.log:1: the file is empty"],
  [[START, '{"type":"cancel","time":1,"id":"a"}'], [], "day.log:2: the event has no `answer`"],
  [[START.replace("price-time", "edga-2052")], [], "day.log:1: there is no rulebook"],
  [[START], ["--basis", "filed"], "nothing to check"],
  [[...dayOf(PRICE_TIME)], ["--rulebook", "edgx-2015", "--rulebook", "nsx-2010"], "one rulebook"],
])("bad input is exit 2 with its cause: %#", async (lines, args, cause) => {
  expect(await audit(lines, ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});
