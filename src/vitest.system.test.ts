import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "./package.js";
import { bookcheck, faulty, scratch } from "./testing/cli.js";

/** A user's project, with this checkout's build as its bookcheck. */
function project() {
  const cwd = scratch();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packageFile(), join(cwd, "node_modules/bookcheck"));
  symlinkSync(packageFile("node_modules/vitest"), join(cwd, "node_modules/vitest"));
  cpSync(packageFile("examples/starter"), cwd, { recursive: true });
  const config = { test: { isolate: false, testTimeout: 120_000, server: { deps: { external: ["/dist/"] } } } };
  writeFileSync(join(cwd, "vitest.config.mjs"), `export default ${JSON.stringify(config)};`);
  return cwd;
}

/** Runs test files there, and gives each file's tests, or its error if it has none. */
async function vitest(cwd, sources) {
  for (const [index, source] of sources.entries()) writeFileSync(join(cwd, `${index}.test.mjs`), source);
  const args = [packageFile("node_modules/vitest/vitest.mjs"), "run", "--maxWorkers=1", "--reporter=json"];
  await new Promise((resolve) => execFile(process.execPath, [...args, "--outputFile=tests.json"], { cwd }, resolve));
  const { testResults } = JSON.parse(readFileSync(join(cwd, "tests.json"), "utf8"));
  return testResults
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map(({ assertionResults, message }) => (assertionResults.length > 0 ? assertionResults : message));
}

const conformance = (options) =>
  `import { describeConformance } from "bookcheck/vitest"; await describeConformance(${JSON.stringify(options)});`;
const testOf = (tests, clause) => tests.find(({ title }) => title.split(" ")[0] === clause);

test("the examples in docs/api.md pass", async () => {
  const examples = readFileSync(packageFile("docs/api.md"), "utf8").matchAll(/```js\n(.*?)```/gs);
  const files = await vitest(
    project(),
    [...examples].map(([, source]) => source),
  );
  expect(files.flat().filter(({ status }) => status !== "passed" && status !== "skipped")).toEqual([]);
  expect(files.map((tests) => tests.some(({ status }) => status === "passed"))).toEqual([true, true, true]);
  expect(testOf(files[0], "book.fok").status).toBe("skipped");
});

test("a broken or unexercised clause, a crash and a bad option fail, and a waived clause is skipped", async () => {
  const cwd = project();
  const run = { engine: faulty("price-time", ["trades-at-takers-limit"]), seed: 1, sessions: 20 };
  const flags = Object.entries(run).flatMap(([name, value]) => [`--${name}`, String(value)]);
  await bookcheck(["run", ...flags, "--baseline", "known.json", "--waive", "known"], { cwd });
  writeFileSync(
    join(cwd, "crashing.mjs"),
    'import make from "./adapter.mjs"; export default () => ({ ...make(), apply() { throw new Error("no"); } });',
  );
  const [broken, waived, idle, crashed, misspelt, negative] = await vitest(cwd, [
    conformance({ ...run, out: "broken" }),
    conformance({ ...run, baseline: "known.json" }),
    conformance({ adapter: "./adapter.mjs", sessions: 0 }),
    conformance({ adapter: "./crashing.mjs", seed: 1, sessions: 1 }),
    conformance({ ...run, rulebook: ["price-time"] }),
    conformance({ ...run, sessions: -1 }),
  ]);
  expect(testOf(broken, "book.maker-price").failureMessages[0]).toMatch(/Expected +Actual[\s\S]*bookcheck replay/);
  expect(existsSync(join(cwd, "broken/cases/book.maker-price.jsonl"))).toBe(true);
  expect(testOf(waived, "book.maker-price").status).toBe("skipped");
  expect(testOf(idle, "book.priority").failureMessages[0]).toContain("no evidence");
  expect(testOf(crashed, "engine.crash").status).toBe("failed");
  expect([misspelt, negative]).toEqual([expect.stringContaining("rulebooks"), expect.stringContaining("whole number")]);
});

test("`declare` overrides the engine's hello, and is checked", async () => {
  const cwd = project();
  const options = { adapter: "./adapter.mjs", seed: 1, sessions: 90 };
  const [declared, misspelt] = await vitest(cwd, [
    conformance({ ...options, declare: { features: ["book"], maxQty: 500 } }),
    conformance({ ...options, declare: { maxqty: 500 }, out: "other" }),
  ]);
  expect([testOf(declared, "book.ioc").status, testOf(declared, "book.priority").status]).toEqual([
    "skipped",
    "passed",
  ]);
  expect(JSON.parse(readFileSync(join(cwd, "bookcheck-report/report.json"), "utf8")).engine.maxQty).toBe(500);
  expect(misspelt).toContain('did you mean "maxQty"');
});
