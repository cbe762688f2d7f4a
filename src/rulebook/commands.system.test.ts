import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bookcheck, SERVE } from "../testing/cli.js";
import { fixture } from "./testing/runs.js";

const SMALL = ["--seed", "1", "--sessions", "90", "--workers", "1"];

test("a kind, an instruction and a setting go over stdio, shrink, and come back through a case file", async () => {
  const own = ["--rulebook", fixture("lag-peg.ts")];
  const serve = `${SERVE} --rulebook "${fixture("lag-peg.ts")}"`;
  const { code, cwd, report } = await bookcheck(["run", "--engine", `FLAW=1 ${serve}`, ...own, ...SMALL]);
  const [finding] = report().findings;
  expect([code, finding.clause]).toEqual([1, "lag.price"]);
  const [{ start, steps }] = finding.sessions;
  expect([start.settings, steps.length, steps.at(-1).event.kind]).toEqual([{ "x-lag": "0.02" }, 2, "x-lag-peg"]);
  const replay = (engine) =>
    bookcheck(["replay", "--engine", engine, ...own, join("bookcheck-report", finding.case)], { cwd });
  expect([(await replay(`FLAW=1 ${serve}`)).code, (await replay(serve)).code]).toEqual([1, 0]);
});

test("serve refuses a value that a setting of one's own does not have", async () => {
  const start = { seq: 1, type: "start", rulebook: "lag", date: "2025-12-02", securities: [{ symbol: "A" }] };
  const input = [{ "x-lag": "0.03" }, { "x-lagg": "0.01" }].map(
    (settings) => `${JSON.stringify({ ...start, settings })}\n`,
  );
  const { stdout } = await bookcheck(["serve", "--rulebook", fixture("lag-peg.ts")], { input: input.join("") });
  expect(stdout).toMatch(/x-lag cannot be .*one of 0.01, 0.02.*\n.*x-lagg is unknown.*x-lag/);
});

test("an engine that declares only the base is held to the rulebook, and its case replays under either id", async () => {
  const flags = ["--adapter", fixture("rests-remainder.mjs"), "--rulebook", fixture("own-stp.ts")];
  const { code, cwd, report } = await bookcheck(["run", ...flags, ...SMALL]);
  expect([code, report().findings[0].clause]).toEqual([1, "stp.taker"]);
  const text = readFileSync(join(cwd, "bookcheck-report", report().findings[0].case), "utf8");
  writeFileSync(join(cwd, "base.jsonl"), text);
  writeFileSync(join(cwd, "own.jsonl"), text.replace('"rulebook":"price-time"', '"rulebook":"stp"'));
  const replay = async (...more) => (await bookcheck(["replay", "base.jsonl", "own.jsonl", ...more], { cwd })).stdout;
  expect(await replay(...flags)).toContain("0 passed, 2 failed, 0 skipped");
  expect(await replay(...flags.slice(2))).toContain("2 passed, 0 failed, 0 skipped");
});
