import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packageFile } from "./package.js";
import { installedPackage } from "./testing/installed.js";

const USER_TEST = `
import { describeConformance } from "bookcheck/vitest";
import adapter from "./node_modules/bookcheck/examples/starter/adapter.mjs";
await describeConformance({ adapter, seed: 1, sessions: 300 });
`;

const USER_TYPES = `
import { type EngineAdapter, fc, RULEBOOKS, type Session, sessions } from "bookcheck";
import { describeConformance } from "bookcheck/vitest";
const adapter: EngineAdapter = {
  hello: () => ({ engine: "mine", rulebooks: ["price-time"] }),
  start: () => {},
  // @ts-expect-error A price on the wire is a string.
  apply: () => ({ reports: [{ type: "trade", maker: "a", taker: "b", price: 1, qty: 1 }] }),
};
export const drawn: Session[] = RULEBOOKS.flatMap((rulebook) => fc.sample(sessions(rulebook), 1));
await describeConformance({ adapter, basis: "filed" });
`;

const tool = (name, args, cwd) => spawnSync(packageFile("node_modules/.bin", name), args, { cwd, encoding: "utf8" });

test("publint is clean", () => {
  const { status, stdout } = tool("publint", ["--strict"], packageFile());
  expect([status, stdout]).toEqual([0, expect.stringContaining("All good")]);
});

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
  writeFileSync(join(cwd, "types.ts"), USER_TYPES);
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"];
  expect(tool("tsc", [...flags, "types.ts"], cwd)).toMatchObject({ status: 0, stdout: "" });
  const shipped = readdirSync(join(cwd, "node_modules/bookcheck"), { recursive: true });
  expect(shipped.filter((name) => /\.test\.|(^|\/)testing\//.test(name))).toEqual([]);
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
