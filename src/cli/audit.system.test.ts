import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { busyDay, logLines, played, startOf } from "../audit/testing/traces.js";
import { bookcheck, faulty, scratch } from "../testing/cli.js";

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

describe("a trace", () => {
  test("finds in a trace what the run found, with line numbers", async () => {
    const engine = faulty("edga-2025", ["qdp-lasts-1ms"]);
    const { cwd } = await bookcheck([
      "run",
      "--engine",
      engine,
      "--seed",
      "1",
      "--clause",
      "qdp.*",
      "--sessions",
      "60",
      "--record",
      "trace.jsonl",
    ]);
    const { code, report } = await bookcheck(["audit", "trace.jsonl", "--out", "audit"], { cwd });
    const finding = report("audit").findings.find(({ clause }) => clause === "qdp.duration");
    const { line, event } = finding.sessions[0].steps.at(-1);
    expect([code, finding.basis]).toEqual([1, "filed"]);
    expect(JSON.parse(readFileSync(join(cwd, "trace.jsonl"), "utf8").split("\n")[line - 1]).id).toBe(event.id);
    expect((await bookcheck(["replay", join("audit", finding.case)], { cwd })).code).toBe(0);
  });

  test("times a firm's duty from the open, between events too", async () => {
    const cwd = scratch();
    const status = (side, status) => ({ type: "obligation", firm: "MM", symbol: "A", side, status });
    const lines = [
      { type: "start", rulebook: "nsx-2010", date: "2010-12-15", securities: [{ symbol: "A" }] },
      { type: "firm", time: "09:00:00", firm: "MM", symbols: ["A"], answer: { reports: [] } },
      {
        type: "order",
        time: "09:31:00",
        id: "a",
        symbol: "A",
        side: "buy",
        qty: 100,
        price: "10",
        firm: "MM",
        obligation: true,
        answer: { reports: [{ type: "accepted", id: "a" }, status("buy", "met"), status("sell", "breached")] },
      },
      { type: "clock", time: "09:34:00", answer: { reports: [] } },
    ];
    writeFileSync(join(cwd, "trace.jsonl"), lines.map((line) => JSON.stringify(line)).join("\n"));
    const { code, report } = await bookcheck(["audit", "trace.jsonl"], { cwd });
    const minute = 60e9;
    expect([code, report().findings]).toEqual([3, []]);
    expect(report().quoting.find(({ side }) => side === "buy")).toMatchObject({
      durationNs: { met: 3 * minute, breached: minute, suspended: 0 },
      breaches: [{ from: 570 * minute, to: 571 * minute }],
    });
  });
});
