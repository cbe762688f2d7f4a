import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bookcheck, launch, scratch } from "../testing/cli.js";
import { HOSTILE_MODULES, onCancel } from "./testing/modules.js";
import { HOSTILE, hostile, survivors } from "./testing/sessions.js";

async function expectFinding(engine, clause, message, line) {
  const timeout = clause === "engine.timeout" ? "0.5" : "10";
  const { code, report } = await bookcheck(["run", ...engine, "--seed", "1", "--sessions", "5", "--timeout", timeout]);
  expect(code).toBe(1);
  const [finding, ...others] = report().findings;
  expect(others).toEqual([]);
  expect(finding).toMatchObject({ clause, events: 1, sessions: [{ steps: [{ event: { type: "cancel" } }] }] });
  expect(finding.breakdown.message).toMatch(message);
  expect(finding.breakdown.stderr).toContain("about to cancel");
  if (line) expect(finding.breakdown.line).toMatch(line);
}

test.each(HOSTILE)("run tells the engine %s as one shrunk %s", (mode, ...expected) =>
  expectFinding(["--engine", hostile(mode)], ...expected),
);

test.each(HOSTILE_MODULES)("run tells the adapter %s as one shrunk %s", (code, ...expected) =>
  expectFinding(["--adapter", onCancel(code)], ...expected),
);

test("run ends with exit 2 and the engine's stderr if it does not start", async () => {
  const { code, stderr } = await bookcheck(["run", "--engine", "echo no licence | tr a-z A-Z >&2; exit 4"]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/exited with code 4.*NO LICENCE/s);
});

test.each(["SIGINT", "SIGTERM"])("no stubborn engine outlives a run with workers that gets %s", async (signal) => {
  const pids = join(scratch(), "pids");
  const { child, done } = launch(["run", "--engine", hostile("stubborn", pids), "--workers", "2", "--timeout", "600"]);
  await expect.poll(() => existsSync(pids) && survivors(pids).length >= 4, { timeout: 60_000 }).toBe(true);
  child.kill(signal);
  expect((await done).code).not.toBe(0);
  await expect.poll(() => survivors(pids)).toEqual([]);
});
