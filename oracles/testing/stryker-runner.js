// A Stryker test runner for the oracle's tests. Stryker's vitest runner starts a worker and imports every module for
// each of several thousand mutants. This one compiles the tests once, and evaluates them afresh for each mutant, so
// that rule tables built at import are mutated too and no cache carries over. It offers `expect` and a synchronous
// `test`, and anything else from vitest fails the initial run.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";
import picomatch from "picomatch";
import { expect } from "vitest";

/** Where instrumented code finds the active mutant, and counts what it covers. */
globalThis.__stryker__ ??= {};
const shared = globalThis.__stryker__;

function compile(files) {
  const { outputFiles } = buildSync({
    stdin: {
      contents: `module.exports = [${files.map((file) => `() => require(${JSON.stringify(file)})`)}]`,
      resolveDir: process.cwd(),
    },
    bundle: true,
    write: false,
    platform: "node",
    packages: "external",
    define: { "import.meta.url": JSON.stringify(pathToFileURL(resolve("src/package.ts")).href) },
  });
  return compileFunction(`"use strict";${outputFiles[0].text}`, ["module", "require"]);
}

class OracleRunner {
  static inject = ["options"];

  constructor(options) {
    this.files = options.oracleRunner.files.flatMap((glob) => {
      const folder = glob.split("/")[0];
      const paths = readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
      const matches = picomatch(glob, { windows: sep === "\\" });
      const files = paths.filter((path) => matches(path)).sort();
      if (files.length === 0) throw new Error(`No test file matches ${glob}`);
      return files.map((file) => resolve(file));
    });
    this.require = createRequire(resolve("package.json"));
  }

  capabilities() {
    return { reloadEnvironment: true };
  }

  init() {
    this.bundle = compile(this.files);
  }

  /** The tests of some files, from new copies of every module. A file is evaluated only when it is reached. */
  *tests(indexes) {
    const found = [];
    const vitest = { expect, test: (name, run) => found.push({ name, run }) };
    const module = {};
    this.bundle(module, (name) => (name === "vitest" ? vitest : this.require(name)));
    for (const file of indexes) {
      module.exports[file]();
      yield* found.splice(0).map((test, index) => ({ ...test, id: `${file}:${index}` }));
    }
  }

  dryRun() {
    const tests = [];
    for (const { id, name, run } of this.tests(this.files.keys())) {
      const began = performance.now();
      shared.currentTestId = id;
      if (run() instanceof Promise) throw new Error(`${name} is asynchronous`);
      shared.currentTestId = undefined;
      tests.push({ id, name, status: 0, timeSpentMs: performance.now() - began });
    }
    return { status: "complete", tests, mutantCoverage: shared.mutantCoverage };
  }

  mutantRun({ activeMutant, testFilter, hitLimit }) {
    Object.assign(shared, { activeMutant: activeMutant.id, hitLimit, hitCount: hitLimit && 0 });
    const wanted = testFilter && new Set(testFilter);
    const indexes = new Set(testFilter?.map((id) => Number.parseInt(id, 10)) ?? this.files.keys());
    // The tests beside a mutant are the likeliest to kill it.
    const isBeside = (index) => basename(dirname(this.files[index])) === basename(dirname(activeMutant.fileName));
    let nrOfTests = 0;
    let killedBy = [];
    try {
      for (const { id, run } of this.tests([...indexes].sort((a, b) => isBeside(b) - isBeside(a)))) {
        if (wanted && !wanted.has(id)) continue;
        nrOfTests++;
        killedBy = [id];
        run();
        killedBy = [];
      }
      return { status: "survived", nrOfTests };
    } catch (error) {
      if (shared.hitCount > hitLimit) return { status: "timeout", reason: "The hit limit was reached" };
      return { status: "killed", killedBy, nrOfTests, failureMessage: String(error).slice(0, 300) };
    }
  }
}

export const strykerPlugins = [{ kind: "TestRunner", name: "oracle", injectableClass: OracleRunner }];
export const strykerValidationSchema = { properties: { oracleRunner: { type: "object" } } };
