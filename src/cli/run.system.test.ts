import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { omit } from "../../properties/shrink/edits.js";
import { bookcheck, faulty, launch, SERVE, scratch } from "../testing/cli.js";

const run = (engine, args = [], options = {}) =>
  bookcheck(["run", "--engine", engine, "--seed", "1", "--sessions", "400", "--workers", "1", ...args], options);
const timeless = ({ timings: _, ...report }) => report;
const clausesOf = ({ findings }) => findings.map(({ clause }) => clause);

describe("verdicts", () => {
  test("the reference passes over stdio, with the seed first and no progress in piped output", async () => {
    const { code, stdout, stderr, report } = await run(SERVE, ["--rulebook", "nsx-2010"]);
    expect([code, stdout.split("\n")[0], stderr]).toEqual([0, "Seed 1", ""]);
    expect(report()).toMatchObject({ verdict: "pass", fullConformance: true, findings: [] });
  });

  test.each([
    ["edga-2025", "qdp-lasts-1ms", "qdp.duration", "QDP blocks discretion for 2 ms"],
    ["edga-2016", "mm-peg-buy-rounds-down", "pilot.mm-peg-rounding", "MM Peg buy never rounds below band"],
  ])("under %s, %s breaks %s in a short case that replays", async (rulebook, fault, clause, property) => {
    const engine = faulty(rulebook, [fault]);
    const { code, cwd, report } = await run(engine);
    const [finding] = report().findings;
    expect(code).toBe(1);
    expect(finding).toMatchObject({ clause, basis: "filed", property });
    expect(finding.events).toBeLessThanOrEqual(6);
    const file = join(cwd, "bookcheck-report", finding.case);
    expect((await bookcheck(["replay", "--engine", engine, file])).code).toBe(1);
    expect((await bookcheck(["replay", file])).code).toBe(0);
  });

  test("two unrelated faults are both told", async () => {
    const { report } = await run(faulty("edgx-2015", ["trades-at-takers-limit", "straddle-does-not-suspend"]));
    expect(clausesOf(report())).toEqual(expect.arrayContaining(["book.maker-price", "quoting.luld"]));
  });

  test("too small a budget is inconclusive", async () => {
    expect((await bookcheck(["run", "--sessions", "2"])).code).toBe(3);
  });

  test.each([[[]], [["--basis", "filed"]], [["--clause", "nms.tick"]]])(
    "rejecting every order never passes: %j",
    async (args) => {
      const { code } = await run(faulty("edgx-2015", [], { rejectsAll: true }), ["--sessions", "60", ...args]);
      expect([1, 3]).toContain(code);
    },
  );

  test("an undeclared setting is named, and a declared departure is no full conformance", async () => {
    const settings = { qdpCancel: "none" };
    const hidden = await run(faulty("edga-2025", [], { follows: settings }), ["--clause", "qdp.*"]);
    expect(hidden.report().findings).toMatchObject([
      { clause: "qdp.cancel", basis: "filed", setting: { name: "qdpCancel", value: "none" } },
    ]);
    const open = await run(faulty("edga-2025", [], { declares: settings }), ["--clause", "qdp.*"]);
    expect([open.code, open.report().fullConformance]).toEqual([0, false]);
    expect(open.report().clauses.find(({ id }) => id === "qdp.cancel").status).toBe("departs");
  });

  test("Ctrl-C leaves a partial report that is no pass", async () => {
    const { child, done } = launch(["run", "--engine", SERVE, "--sessions", "1000000", "--record", "trace.jsonl"]);
    child.stdout.once("data", () => setTimeout(() => child.kill("SIGINT"), 4_000));
    const { code, report } = await done;
    expect([code, report().verdict, report().interrupted]).toEqual([3, "inconclusive", true]);
  });

  test.each([
    [["--sessions", "many"], "--sessions"],
    [["--rulebook", "edga-2026"], "edga-20"],
    [["--clause", "qpd.*"], "matches no clause"],
    [["--shard", "0/2"], "counting from 1"],
    [["--baseline", "absent.json"], "absent.json"],
  ])("%j is a usage error", async (args, cause) => {
    const { code, stderr } = await bookcheck(["run", ...args]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });

  test("a config holds the flags, in any encoding, and an unknown key is refused with its line", async () => {
    const cwd = scratch();
    const config = (text) => writeFileSync(join(cwd, "bookcheck.config.json"), `\ufeff${text}`, "utf16le");
    config('{\r\n"rulebook": "price-time", "seed": 7, "sessions": 200 }');
    expect((await bookcheck(["run"], { cwd })).report()).toMatchObject({ seed: 7, totals: { sessions: 200 } });
    config('{\n"sesions": 200 }');
    expect(await bookcheck(["run"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("config.json:2"),
    });
  });
});

test("workers and merged shards give the report of one run, and a wrong set of shards is refused", async () => {
  const cwd = scratch();
  const engine = faulty("price-time", ["partial-fill-goes-to-back", "fok-fills-one-share-short"]);
  const one = await run(engine, ["--out", "one"], { cwd });
  await run(engine, ["--out", "two", "--workers", "2"], { cwd });
  for (const shard of ["1", "2"]) await run(engine, ["--shard", `${shard}/2`, "--out", shard], { cwd });
  await run(engine, ["--shard", "2/2", "--seed", "2", "--sessions", "2", "--out", "other"], { cwd });
  const merge = (...folders) => bookcheck(["merge", ...folders, "--out", "merged"], { cwd });
  expect((await merge("2", "1")).code).toBe(1);
  expect(timeless(one.report("two"))).toEqual(timeless(one.report("one")));
  // Each shard chooses its own failures to shrink, so it may come on other stray forms of the same faults.
  const faultsOf = (report) => ({
    ...report,
    findings: report.findings.map((each) => omit(each, "fingerprints", "alsoBreaks")),
  });
  expect(faultsOf(timeless(one.report("merged")))).toEqual(faultsOf(timeless(one.report("one"))));
  for (const [folders, cause] of [
    [["1"], "missing"],
    [["1", "1", "2"], "repeated"],
    [["1", "other"], "seed"],
  ]) {
    expect(await merge(...folders)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  }
});

test("a baseline waives what it knows, hides nothing new under that clause, and goes stale", async () => {
  const cwd = scratch();
  const against = (faults, ...args) =>
    run(faulty("price-time", faults), ["--baseline", "known.json", "--sessions", "1000", ...args], { cwd });
  await against(["partial-fill-goes-to-back"], "--waive", "Fixed in 2.2");
  expect(JSON.parse(readFileSync(join(cwd, "known.json"), "utf8")).failures[0].reason).toBe("Fixed in 2.2");
  const known = await against(["partial-fill-goes-to-back"], "--seed", "2");
  expect([known.code, known.report().fullConformance, known.report().waived[0].reason]).toEqual([
    0,
    false,
    "Fixed in 2.2",
  ]);
  const more = await against(["partial-fill-goes-to-back", "new-order-takes-cancelled-slot"]);
  expect([more.code, clausesOf(more.report())[0]]).toEqual([1, "book.priority"]);
  const fixed = await against([]);
  expect([fixed.code, fixed.report().stale[0].clause]).toEqual([0, "book.priority"]);
});
