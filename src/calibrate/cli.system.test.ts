import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { planted } from "../../properties/faults/fault.js";
import { rewriting, serve } from "../fix/testing/peer.js";
import { packageFile } from "../package.js";
import { bookcheck, scratch } from "../testing/cli.js";
import { DESIGNS, pythonEngine } from "./testing/python.js";

const CONFIG = "bookcheck.config.json";
const SMALL = ["--seed", "1", "--sessions", "90", "--workers", "1"];
const read = (cwd, name = CONFIG) => readFileSync(join(cwd, name), "utf8");
const ALWAYS_LOSES = ["if new.price == old.price and new.total <= old.total:", "if False:"];

test("calibrate shows its evidence, adds to the config and keeps the rest, and the reports show what was declared", async () => {
  const { cwd, engine } = pythonEngine(
    ...DESIGNS["refuses more than 25,000 shares"],
    ...DESIGNS["refuses market FOKs"],
    ALWAYS_LOSES,
  );
  const head = `{\n\t"seed": 7,   "engine": "${engine}",\n\t"clause": "book.*",\n`;
  writeFileSync(join(cwd, CONFIG), `${head}\t"declare": {\n\t\t"version": "9",\n\t\t"tick": 0.010\n\t}\n}\n`);
  const { code, stdout } = await bookcheck(["calibrate", "--write", CONFIG], { cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(/maxQty: 25000\n.*buy 25,000 @ 10.00 +accepted.*buy 25,001 @ 10.00 +rejected/s);
  expect(read(cwd).startsWith(head)).toBe(true);
  const found = { maxQty: 25_000, without: [["market", "fok"]], settings: { replacePriority: "always-lose" } };
  expect(JSON.parse(read(cwd)).declare).toEqual({ version: "9", tick: 0.01, ...found });

  const run = await bookcheck(["run", ...SMALL], { cwd });
  expect(run.report()).toMatchObject({ findings: [], engine: { version: "9", tick: "0.01", maxQty: 25_000 } });
  for (const text of [
    run.stdout,
    ...["summary.md", "report.html", "junit.xml"].map((name) => read(cwd, `bookcheck-report/${name}`)),
  ]) {
    expect(text.replaceAll("\\", "")).toMatch(
      /always-lose.*steps of 0.01, sizes up to 25,000, never market with fok.*declares maxQty/s,
    );
  }
});

test("a defect is listed, and nothing is written without --write", async () => {
  const { cwd, engine } = pythonEngine([
    'total=event["qty"],',
    'total=event["qty"] if event["qty"] < 70_000 else 1 // 0,',
  ]);
  const { code, stdout } = await bookcheck(["calibrate", "--engine", engine], { cwd });
  expect(code).toBe(1);
  expect(stdout).toMatch(/no declaration explains.*maxQty.*buy 999,999.*exited with code 1.*0 to declare/s);
  expect(() => read(cwd)).toThrow(/ENOENT/);
});

test("a new config names the engine, from its own folder", async () => {
  const cwd = scratch();
  cpSync(packageFile("examples/starter"), cwd, { recursive: true });
  expect((await bookcheck(["calibrate", "--adapter", "adapter.mjs", "--write", "ci/new.json"], { cwd })).code).toBe(0);
  expect(JSON.parse(read(cwd, "ci/new.json"))).toEqual({ adapter: "../adapter.mjs", declare: {} });
});

test("doctor and replay keep to the config's declarations", async () => {
  const { cwd, engine } = pythonEngine(["MAX_QTY = 999_999", "MAX_QTY = 50"]);
  const config = (declare) => writeFileSync(join(cwd, CONFIG), JSON.stringify({ engine, declare }));
  config({ maxQty: 50, tick: "0.25" });
  expect((await bookcheck(["doctor"], { cwd })).code).toBe(0);
  const replay = await bookcheck(["replay", packageFile("properties/book/cases/ioc.jsonl")], { cwd });
  expect(replay.stdout).toContain("it needs a higher maxQty");
  config({ without: [["market", "fokk"]] });
  expect(await bookcheck(["doctor"], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('did you mean "fok"'),
  });
});

test("a stock FIX gateway's size limit is found, and then no longer stops a run", async () => {
  const limited = { entry: { "book.size": ({ terms }) => terms.qty <= 25_000 } };
  const port = await serve([planted(rulebookNamed("price-time"), [{ plant: () => limited }])]);
  const overLimit = (message, send) => send(message[150] === "8" ? { ...message, 103: "3" } : message);
  const fix = `127.0.0.1:${(await rewriting(port, overLimit)).port}`;
  const cwd = scratch();
  const config = { fix, timeout: 60, fixSession: { peer: "stock" }, declare: { features: ["ioc", "book"] } };
  writeFileSync(join(cwd, CONFIG), JSON.stringify(config));
  expect((await bookcheck(["calibrate", "--write", "--no-suggest"], { cwd })).code).toBe(0);
  expect(JSON.parse(read(cwd)).declare).toEqual({ ...config.declare, maxQty: 25_000 });
  const run = await bookcheck(["run", ...SMALL], { cwd });
  expect([run.code, run.report().engine.features]).toEqual([0, ["ioc"]]);
});

test.each([
  ["{}", /Name an engine/],
  ['{"engine": "true",\n', /bookcheck.config.json:2: not valid JSON/],
  ['{"declare": {"maxqty": 5}}', /did you mean "maxQty"/],
  ['{"declare": {"tick": "0"}}', /declare.tick.* above zero/],
  ['{"declare": {"without": ["market", "fok"]}}', /declare.without.* must be a pair/],
  ['{"declare": {"settings": {"replacePriority": "never"}}}', /replacePriority.*always-lose/],
])("the config %s is refused, and left as it was", async (text, message) => {
  const cwd = scratch();
  writeFileSync(join(cwd, CONFIG), text);
  expect(await bookcheck(["calibrate", "--write"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(read(cwd)).toBe(text);
});
