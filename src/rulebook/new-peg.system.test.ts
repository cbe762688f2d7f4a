import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packageFile } from "../package.js";
import { installedPackage } from "../testing/installed.js";

const STRICT = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"];

test("from an installed package, a new peg kind is under 60 lines and strictly typed, and fuzz finds its flaw", () => {
  const cwd = installedPackage("pack");
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const shipped = (path) => readFileSync(join(cwd, "node_modules/bookcheck", path), "utf8");
  const flawed = shipped("examples/rulebooks/step-peg.ts");
  expect(flawed.split("\n").length).toBeLessThan(60);
  const mended = flawed.replace("Math.min(", "capped(side, ").replace("import { ", "import { capped, ");
  // Each whole rulebook in the guide is checked too, and the types that the reference page names.
  const guide = [...shipped("docs/changing-a-rule.md").matchAll(/```ts\n(import .*?)```/gs)].map(([, code]) => code);
  const types = [...shipped("docs/hooks.md").matchAll(/^### (\w+)$/gm)].map(([, name]) => name);
  expect([guide.length > 2, types.length > 15]).toEqual([true, true]);
  const files = {
    "flawed.ts": flawed,
    "mended.ts": mended,
    "types.ts": `export type { ${types.join(", ")} } from "bookcheck";`,
    ...Object.fromEntries(guide.map((code, place) => [`guide-${place}.ts`, code])),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const tsc = spawnSync(packageFile("node_modules/.bin/tsc"), [...STRICT, ...Object.keys(files)], {
    cwd,
    encoding: "utf8",
  });
  expect(tsc).toMatchObject({ status: 0, stdout: "" });

  const bookcheck = (...args) => spawnSync("npx", ["--no", "--", "bookcheck", ...args], { cwd, encoding: "utf8" });
  const report = () => JSON.parse(readFileSync(join(cwd, "bookcheck-report/report.json"), "utf8"));
  const small = ["--seed", "1", "--workers", "1"];
  expect(bookcheck("fuzz", "--rulebook", "./flawed.ts", "--time", "4s", ...small).status).toBe(1);
  const [finding] = report().findings;
  expect(finding).toMatchObject({ clause: "step.price", events: 2 });
  expect(finding.sessions[0].steps.at(-1).event).toMatchObject({ kind: "x-step-peg", side: "sell" });

  bookcheck("run", "--rulebook", "./mended.ts", "--sessions", "500", ...small);
  const { findings, clauses } = report();
  expect([findings, clauses.find(({ id }) => id === "step.price").status]).toEqual([[], "pass"]);
});
