import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { packageFile } from "../package.js";

export const BIN = packageFile("dist/src/cli/main.js");
/** The reference as an outside engine, for `--engine`. */
export const SERVE = `"${process.execPath}" "${BIN}" serve`;

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "bookcheck-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command line. `done` resolves when it exits. */
export function launch(args, { cwd = scratch(), env = {}, input = "" } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...process.env, GITHUB_STEP_SUMMARY: "", ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  child.stdin.on("error", () => {}).end(input);
  const report = (folder = "bookcheck-report") => JSON.parse(readFileSync(join(cwd, folder, "report.json"), "utf8"));
  const done = new Promise((resolve) => child.on("close", (code) => resolve({ code, cwd, report, ...output })));
  return { child, output, done };
}

/** Runs the built command line, by default in a new folder, and gives `{ code, stdout, stderr, cwd, report() }`. */
export const bookcheck = (args, options) => launch(args, options).done;

/** The command of an engine with planted faults or odd settings: see faulty-engine.js. */
export const faulty = (rulebook, faults = [], more = {}) =>
  `"${process.execPath}" "${packageFile("src/testing/faulty-engine.js")}" '${JSON.stringify({ rulebook, faults, ...more })}'`;

/** The path of an example rulebook. */
export const example = (name) => packageFile("examples/rulebooks", `${name}.ts`);
