import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { bookcheck, example, launch, scratch } from "../testing/cli.js";

/** Fuzzes the flawed example until a finding has been saved, and then interrupts it. */
async function untilFound(cwd, ...args) {
  rmSync(join(cwd, "bookcheck-report"), { recursive: true, force: true });
  const flags = ["--rulebook", example("one-level"), "--clause", "one-level.*", "--time", "1h"];
  const { child, done } = launch(["fuzz", ...flags, ...args], { cwd });
  await vi
    .waitFor(() => readFileSync(join(cwd, "bookcheck-report/report.json")), 300_000)
    .finally(() => child.kill("SIGINT"));
  return done;
}

test("fuzz saves the flaw in the example instruction as it comes, and finds it again in its corpus", async () => {
  const cwd = scratch();
  const { code, report } = await untilFound(cwd, "--seed", "1", "--workers", "2");
  expect([code, report().findings[0].clause]).toEqual([1, "one-level.price"]);
  const stored = readdirSync(join(cwd, "bookcheck-corpus/one-level")).length;
  expect(stored).toBeGreaterThan(10);
  writeFileSync(join(cwd, "bookcheck-corpus/one-level/0.jsonl"), "damaged");
  const again = await untilFound(cwd, "--seed", "2", "--workers", "1");
  expect([again.code, again.stdout]).toEqual([1, expect.stringContaining("Left out of the corpus")]);
  expect(again.report().findings[0].firstSession).toBeLessThanOrEqual(stored);
});

test("fuzz ends by itself when the time is up", async () => {
  const { report } = await bookcheck(["fuzz", "--rulebook", "price-time", "--time", "1s"]);
  expect(report()).toMatchObject({ command: "fuzz", interrupted: false, findings: [] });
});

test("a duration that cannot be read is exit 2", async () => {
  expect(await bookcheck(["fuzz", "--time", "soon"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("10m"),
  });
});
