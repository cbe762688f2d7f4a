// The package as a user gets it: packed, and installed once in a project outside the checkout.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packageFile, VERSION } from "./package.js";
import { readerIn } from "./testing/guides.js";
import { installedPackage } from "./testing/installed.js";
import { anchorsOf, blocksOf, commandsOf, linksOf } from "./testing/pages.js";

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

const DOCS = readdirSync(packageFile("docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));
/** The commands on these pages are for a clone. */
const FOR_DEVELOPERS = ["docs/architecture.md", "docs/selftest.md", "docs/speed.md"];
const SMALL = ["--seed", "1", "--workers", "1"];

let project = "";
beforeAll(() => {
  project = installedPackage("pack");
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

const installed = (...parts) => join(project, "node_modules/bookcheck", ...parts);
const shipped = (path) => readFileSync(installed(path), "utf8");
const binOf = (folder, name) => join(folder, "node_modules/.bin", name);
const spawned = (file, args, cwd = project) =>
  spawnSync(file, args, { cwd, encoding: "utf8", env: { ...process.env, NO_COLOR: "1" } });
const cli = (...args) => spawned(binOf(project, "bookcheck"), args, folderFor("elsewhere"));
const reportIn = (folder) => JSON.parse(readFileSync(join(folder, "bookcheck-report/report.json"), "utf8"));

/** A folder with no config, from which the project's node_modules is at hand. */
function folderFor(name) {
  const folder = join(project, name);
  if (mkdirSync(folder, { recursive: true })) symlinkSync(join(project, "node_modules"), join(folder, "node_modules"));
  return folder;
}

describe("the manual", () => {
  const reader = (name, options?) => readerIn(folderFor(name), options);

  test("has links and anchors that all resolve inside the package", () => {
    const links = ["README.md", ...DOCS].flatMap((page) => linksOf(shipped(page)).map((link) => ({ page, link })));
    const broken = links.filter(({ page, link }) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      if (target.startsWith("..") || !existsSync(installed(target))) return true;
      return anchor !== undefined && !anchorsOf(shipped(target)).includes(anchor);
    });
    expect(links.length).toBeGreaterThan(100);
    expect(broken).toEqual([]);
    expect(linksOf(shipped("README.md"))).toEqual(expect.arrayContaining(DOCS));
  });

  test("leads in the README from nothing to the finding that it shows", async () => {
    const readme = shipped("README.md");
    const isForClone = (line) => line.startsWith("npm ci && ");
    const install = `npm install path/to/bookcheck-${VERSION}.tgz`;
    const lines = blocksOf(readme, "sh").flatMap((block) => commandsOf(block).map(({ line }) => line));
    expect(lines.filter(isForClone)).toEqual(["start", "test", "pack"].map((name) => `npm ci && npm ${name}`));
    expect(lines).toContain(install);

    expect(spawned("npx", ["--no", "--", "bookcheck", "--version"]).stdout).toBe(`${VERSION}\n`);
    const printed = await readerIn(project, { sessions: 100 })(readme, (line) => isForClone(line) || line === install);
    expect(printed).toMatch(/The engine is connected.*QUALIFIED PASS.*\nVERIFIED/s);
    const words = (text) => text.replace(/\s+/g, " ");
    const [, summary] = /Broken +(.*?)\n +Severity/s.exec(blocksOf(readme, "")[0]);
    expect(words(printed)).toContain(words(summary));
  });

  const apart = ["docs/changing-a-rule.md", "docs/fix.md", "docs/fix-simulator.md", ...FOR_DEVELOPERS];
  const guides = DOCS.filter(
    (page) => !apart.includes(page) && /^```sh$/m.test(readFileSync(packageFile(page), "utf8")),
  );
  test.each(guides)("has commands that work in %s", async (page) => {
    // One page follows a filing, and --strict on the other needs every clause to be exercised.
    const options = { "docs/certifying.md": { rulebook: "edga-2025" }, "docs/ci.md": { sessions: 120 } }[page];
    expect(await reader(page, options)(shipped(page))).not.toBe("");
  });

  test("has a command that checks the FIX simulator", async () => {
    const follow = reader("fix", { sessions: 5 });
    await follow(shipped("docs/fix-simulator.md"));
    expect(await follow(shipped("docs/fix.md"))).toMatch(/No finding from [1-9]/i);
  });

  test("shows how fuzz finds a new peg's flaw, and what diff makes of a change", async () => {
    const printed = await reader("rules", { rulebook: "edga-2025", sessions: 50 })(shipped("docs/changing-a-rule.md"));
    expect(printed).toMatch(/self-check of the logic of step-peg.*let a Step Peg reach.*qdp\.duration/s);
    expect(printed).not.toContain("bookcheck calibrate");
    const [finding] = reportIn(folderFor("rules")).findings;
    expect(finding).toMatchObject({ clause: "step.price", events: 2 });
    expect(finding.sessions[0].steps.at(-1).event).toMatchObject({ kind: "x-step-peg", side: "sell" });
  });
});

describe("the example rulebooks", () => {
  const example = (name) => `node_modules/bookcheck/examples/rulebooks/${name}.ts`;

  test("have a new peg in under 60 lines, which passes once it is mended", () => {
    const flawed = shipped("examples/rulebooks/step-peg.ts");
    expect(flawed.split("\n").length).toBeLessThan(60);
    const mended = flawed.replace("Math.min(", "capped(side, ").replace("import { ", "import { capped, ");
    writeFileSync(join(folderFor("elsewhere"), "mended.ts"), mended);
    cli("run", "--rulebook", "./mended.ts", "--sessions", "200", ...SMALL);
    const { findings, clauses } = reportIn(folderFor("elsewhere"));
    expect([findings, clauses.find(({ id }) => id === "step.price").status]).toEqual([[], "pass"]);
  });

  test("have a finer tick and a flawed instruction", () => {
    expect(cli("diff", "edga-2025", example("half-penny"), "--seed", "1", "--sessions", "20").stdout).toContain(
      "nms.tick",
    );
    expect(cli("run", "--rulebook", example("one-level"), "--clause", "one-level.*", "--bail", ...SMALL)).toMatchObject(
      {
        status: 1,
        stdout: expect.stringContaining("never takes at two prices"),
      },
    );
  });
});

test("the types, the examples and the guide's rulebooks pass strict checking, with no types of Node's", () => {
  const guide = blocksOf(shipped("docs/changing-a-rule.md"), "ts");
  const names = [...shipped("docs/hooks.md").matchAll(/^### (\w+)$/gm)].map(([, name]) => name);
  const examples = readdirSync(installed("examples/rulebooks")).map((name) => shipped(`examples/rulebooks/${name}`));
  expect([guide.length > 2, names.length > 15, examples.length]).toEqual([true, true, 4]);
  const sources = [USER_TYPES, `export type { ${names.join(", ")} } from "bookcheck";`, ...guide, ...examples];
  const files = sources.map((source, place) => {
    writeFileSync(join(project, `typed-${place}.ts`), source);
    return `typed-${place}.ts`;
  });
  const flags = ["--strict", "--noEmit", "--module", "nodenext"];
  expect(spawned(binOf(packageFile(), "tsc"), [...flags, ...files])).toMatchObject({ status: 0, stdout: "" });
});

test("vitest gets a test for each clause, and fails one with no evidence", () => {
  const vitest = (source) => {
    writeFileSync(join(project, "engine.test.js"), source);
    return spawned(binOf(project, "vitest"), ["run"]);
  };
  expect(vitest(USER_TEST)).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d\d passed/) });
  expect(vitest(USER_TEST.replace("sessions: 300", "sessions: 0"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no evidence"),
  });
});

test("the worked cases and the starters ship, and the tests do not", () => {
  expect(cli("rules", "qdp.cancel").stdout).toContain("worked case");
  for (const starter of ["java", "rust", "python"]) expect(cli("init", starter, "--starter", starter).status).toBe(0);
  const files = readdirSync(installed(), { recursive: true });
  expect(files.filter((name) => /\.test\.|(^|\/)testing\//.test(name))).toEqual([]);
});

test("publint is clean", () => {
  const { status, stdout } = spawned(binOf(packageFile(), "publint"), [installed(), "--strict", "--pack", "false"]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("All good")]);
});

test("the package builds itself when it is installed from git", () => {
  const cwd = installedPackage("git");
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const args = ["run", "--rulebook", "price-time", "--sessions", "200", ...SMALL];
  expect(spawned(binOf(cwd, "bookcheck"), args, cwd).status).toBe(0);
});
