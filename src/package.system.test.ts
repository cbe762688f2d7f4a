import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installedPackage } from "./testing/installed.js";

const USER_TEST = `
import { describeConformance } from "bookcheck/vitest";
import adapter from "./node_modules/bookcheck/examples/starter/adapter.mjs";
await describeConformance({ adapter, seed: 1, sessions: 300 });
`;

test.each(["pack", "git"])("the package works when installed by %s", (source) => {
  const cwd = installedPackage(source);
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const npx = (...args) =>
    spawnSync("npx", ["--no", "--", ...args], { cwd, encoding: "utf8", env: { ...process.env, NO_COLOR: "1" } });
  const example = (name) => `node_modules/bookcheck/examples/rulebooks/${name}.ts`;
  const small = ["--seed", "1", "--sessions", "200"];

  expect(npx("bookcheck", "run", "--rulebook", "price-time", ...small).status).toBe(0);
  expect(npx("bookcheck", "rules", "qdp.cancel").stdout).toContain("worked case");
  writeFileSync(join(cwd, "engine.test.js"), USER_TEST);
  expect(npx("vitest", "run")).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d\d passed/) });
  if (source === "git") return;

  expect(npx("bookcheck", "diff", "edga-2025", example("qdp-5ms"), ...small).stdout).toContain("qdp.duration");
  expect(npx("bookcheck", "diff", "edga-2025", example("half-penny"), ...small).stdout).toContain("nms.tick");
  const fuzzed = npx(
    "bookcheck",
    "fuzz",
    "--rulebook",
    example("one-level"),
    "--clause",
    "one-level.*",
    "--seed",
    "1",
    "--time",
    "8s",
  );
  expect(fuzzed).toMatchObject({ status: 1, stdout: expect.stringContaining("never takes at two prices") });
  writeFileSync(join(cwd, "engine.test.js"), USER_TEST.replace("sessions: 300", "sessions: 0"));
  expect(npx("vitest", "run")).toMatchObject({ status: 1, stderr: expect.stringContaining("no evidence") });
});
