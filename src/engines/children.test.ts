import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../package.js";
import { scratch } from "../testing/cli.js";
import { hostile, survivors } from "./testing/sessions.js";

test.each([
  ["exit", 0],
  ["error", 1],
  ["SIGINT", "SIGINT"],
  ["handled SIGINT", 130],
  ["SIGTERM", "SIGTERM"],
  ["SIGHUP", "SIGHUP"],
])("no engine of any thread, nor its child, outlives %s", async (ending, outcome) => {
  const pids = join(scratch(), "pids");
  const args = [packageFile("src/engines/testing/parent.mjs"), hostile("stubborn", pids), ending];
  const { status, signal } = spawnSync(process.execPath, args, { stdio: "ignore", timeout: 60_000 });
  expect(signal ?? status).toBe(outcome);
  expect(readFileSync(pids, "utf8").trim().split("\n")).toHaveLength(4);
  await expect.poll(() => survivors(pids)).toEqual([]);
});
