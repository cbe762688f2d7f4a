import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packageFile } from "../package.js";
import { reportsOf } from "../run/out-folder.js";
import { bookcheck, faulty, scratch } from "../testing/cli.js";
import { readVerifiable, verify } from "./verify.js";

const ENGINE = faulty("price-time", ["trades-at-takers-limit"]);
const cwd = mkdtempSync(join(tmpdir(), "bookcheck-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const edit = (path, from, to) => {
  const text = readFileSync(path, "utf8");
  expect(text).toMatch(from);
  writeFileSync(path, text.replace(from, to));
};

function copyOf(name) {
  const folder = scratch();
  cpSync(join(cwd, name), folder, { recursive: true });
  return folder;
}

describe("a failing run's report", () => {
  beforeAll(async () => {
    writeFileSync(join(cwd, "engine.bin"), "one build");
    const flags = [
      "--engine",
      `API_TOKEN=hunter2 ${ENGINE}`,
      "--build",
      "engine.bin",
      "--seed",
      "1",
      "--sessions",
      "12",
      "--bail",
    ];
    expect((await bookcheck(["run", ...flags, "--out", "failing"], { cwd })).code).toBe(1);
  }, 120_000);

  /** In this process, which is quicker than the command. */
  async function discrepancies(folder, { command = ENGINE, build = [] } = {}) {
    const path = join(folder, "report.json");
    const spec = { kind: "command", command, timeoutMs: 30_000 };
    const found = await verify(path, readVerifiable(path), {
      spec,
      build,
      rulebookFiles: [],
      workers: 1,
      onProgress() {},
    });
    expect(found.doubt).toBeUndefined();
    return found.discrepancies.join("\n");
  }

  test("holds no secret in any file", () => {
    const names = readdirSync(join(cwd, "failing"), { recursive: true }).filter((name) => name !== "cases");
    const texts = names.map((name) => readFileSync(join(cwd, "failing", name), "utf8"));
    expect(texts.filter((text) => text.includes("API_TOKEN=***"))).toHaveLength(4);
    expect(texts.join()).not.toContain("hunter2");
  });

  test("verifies with the same engine and build, wherever they lie", async () => {
    const folder = copyOf("failing");
    writeFileSync(join(folder, "renamed"), "one build");
    const verified = await bookcheck(["verify", folder, "--engine", ENGINE, "--build", join(folder, "renamed")]);
    expect(verified).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/VERIFIED .*Verdict +FAIL.*Its digests/s),
    });
  });

  test("does not with another engine of the same name, and says where and with what effect", async () => {
    const { code, stdout } = await bookcheck(["verify", "failing", "--engine", faulty("price-time")], { cwd });
    expect(code).toBe(1);
    expect(stdout).toMatch(/NOT VERIFIED.*Under price-time.*sessions 1 to 12.*not found now: The engine/s);
  });

  test("does not with other declarations, or another build", async () => {
    const command = faulty("price-time", ["trades-at-takers-limit"], { declares: { idReuse: "finished" } });
    const found = await discrepancies(join(cwd, "failing"), { command, build: [packageFile("package.json")] });
    expect(found).toMatch(
      /package.json has SHA-256.*engine.settings.idReuse is "never", but this engine declares "finished"/s,
    );
  });

  test("does not after an edit to any page or case, and names each", async () => {
    const folder = copyOf("failing");
    const [name] = readdirSync(join(folder, "cases"));
    edit(join(folder, "report.html"), "<strong>FAIL", "<strong>PASS");
    edit(join(folder, "junit.xml"), /failures="\d+"/, 'failures="0"');
    edit(join(folder, "cases", name), /"qty":\d+/, '"qty":7');
    rmSync(join(folder, "summary.md"));
    const found = await discrepancies(folder);
    for (const place of [/report.html:\d+: it has .*PASS/, /junit.xml:2/, /summary.md is missing/, `cases/${name}:`])
      expect(found).toMatch(place);
    expect(found).not.toContain("report.json:");
  });

  test("does not after an edit to report.json, even with every page drawn again from it", async () => {
    const folder = copyOf("failing");
    const stored = readVerifiable(join(folder, "report.json"));
    const clauses = stored.clauses.map((clause) => ({ ...clause, status: "pass" }));
    for (const [name, text] of reportsOf({ ...stored, verdict: "pass", findings: [], clauses }))
      writeFileSync(join(folder, name), text);
    expect(await discrepancies(folder)).toMatch(
      /verdict is "pass", but the run gives "fail".*clauses\[book.maker-price under price-time\].status/s,
    );
  });

  test("does not after an edit to what no run repeats, such as its date", async () => {
    const folder = copyOf("failing");
    edit(join(folder, "report.json"), /\.\d+Z"/, '.0001Z"');
    expect(await discrepancies(folder)).toMatch(/^report.html:\d+/);
  });

  test("is never trusted for a command, a rulebook file or a config", async () => {
    const folder = copyOf("failing");
    const planted = join(folder, "ran");
    const stored = readVerifiable(join(folder, "report.json"));
    writeFileSync(
      join(folder, "rules.mjs"),
      `(await import("node:fs")).writeFileSync(${JSON.stringify(planted)}, "");`,
    );
    const tested = { ...stored.tested, engine: `touch ${planted}`, rulebooks: [join(folder, "rules.mjs")] };
    writeFileSync(join(folder, "report.json"), JSON.stringify({ ...stored, tested }));
    writeFileSync(join(folder, "bookcheck.config.json"), JSON.stringify({ engine: tested.engine }));
    await expect(discrepancies(folder)).rejects.toThrow("is not built in");
    expect(await bookcheck(["verify", folder])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("never run"),
    });
    expect(await bookcheck(["verify", "."], { cwd: folder })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--config"),
    });
    expect(existsSync(planted)).toBe(false);
  });

  test.each([
    [{ interrupted: true }, "interrupted"],
    [{ command: "fuzz" }, "fuzzing"],
    [{ command: "audit" }, "an audit"],
    [{ bookcheck: "9.0.0" }, "Verify it with that version"],
  ])("cannot be told true or false with %o", (changes, reason) => {
    const path = join(copyOf("failing"), "report.json");
    writeFileSync(path, JSON.stringify({ ...readVerifiable(path), ...changes }));
    expect(() => readVerifiable(path)).toThrow(reason);
  });
});

test("a report of release 0.1.0 opens, and cannot be verified", async () => {
  mkdirSync(join(cwd, "old"));
  cpSync(packageFile("src/files/stored/format-1/report.json"), join(cwd, "old/report.json"));
  expect(await bookcheck(["verify", "old", "--engine", ENGINE], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("bookcheck 0.1.0 wrote this report"),
  });
});
