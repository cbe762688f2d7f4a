import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bookcheck, faulty, scratch } from "../testing/cli.js";

const SMALL = ["--seed", "1", "--sessions", "200", "--workers", "1"];

test("with no engine, a run reads as a self-check everywhere, and points to a config that it did not read", async () => {
  const parent = scratch();
  const cwd = join(parent, "build");
  mkdirSync(cwd);
  writeFileSync(join(parent, "bookcheck.config.json"), "{}");
  const { code, stdout, report } = await bookcheck(["run", "--rulebook", "price-time", ...SMALL], { cwd });
  expect([code, report().selfCheck, report().fullConformance]).toEqual([0, true, false]);
  expect(stdout).toContain("../bookcheck.config.json");
  for (const file of ["report.html", "junit.xml", "summary.md"])
    expect(readFileSync(join(cwd, "bookcheck-report", file), "utf8")).toContain("SELF-CHECK PASSED");

  writeFileSync(join(cwd, "bookcheck.json"), "{}");
  const strict = await bookcheck(["run", "--rulebook", "price-time", "--strict", ...SMALL], { cwd });
  expect([strict.code, strict.stdout]).toEqual([
    1,
    expect.stringContaining("to use bookcheck.json, give it with --config"),
  ]);
});

test("a run tells a finding as it goes, and the next removes that report and nothing else", async () => {
  const cwd = scratch();
  const run = (engine, ...args) => bookcheck(["run", "--engine", engine, "--out", "out", ...SMALL, ...args], { cwd });
  const failing = await run(faulty("price-time", ["trades-at-takers-limit"]));
  expect(failing.stdout.split("\n")[1]).toMatch(
    /^Found a difference: The engine traded at \S+ instead of the resting order's price/,
  );
  expect(readdirSync(join(cwd, "out/cases"))).toEqual(["book.maker-price.jsonl"]);
  for (const own of ["notes.txt", "cases/mine.jsonl"]) writeFileSync(join(cwd, "out", own), "mine");

  expect((await run("exit 1")).code).toBe(2);
  expect(readdirSync(join(cwd, "out"), { recursive: true }).sort()).toEqual(["cases", "cases/mine.jsonl", "notes.txt"]);

  expect((await run(faulty("price-time"), "--strict")).code).toBe(0);
  expect(existsSync(join(cwd, "out/cases/mine.jsonl"))).toBe(true);
  expect((await run(faulty("price-time", [], { without: ["fok"] }), "--strict")).code).toBe(1);
});
