import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packageFile } from "../package.js";
import { BIN } from "../testing/cli.js";

const GUIDE = readFileSync(packageFile("docs/connecting.md"), "utf8");
const [, EXAMPLE] = /For example, in C\+\+:\n\n```sh\n(.*?)```/s.exec(GUIDE);
const buildOf = (starter) => new RegExp(`^\\| \`${starter}\` .*\`(.*)\` +\\|$`, "m").exec(GUIDE)[1];

let project = "";
beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "bookcheck-starters-"));
  mkdirSync(join(project, "node_modules/.bin"), { recursive: true });
  symlinkSync(BIN, join(project, "node_modules/.bin/bookcheck"));
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

const shell = (script, cwd, input = "") => spawnSync("sh", ["-ec", script], { cwd, input, encoding: "utf8" });

describe.each([
  ["cpp", "-Wall -Wextra -Wpedantic -Wconversion -Werror"],
  ["java", "--release 11 -Xlint:all -Werror"],
  ["rust", "-D warnings"],
])("the %s starter", (starter, warnings) => {
  const folder = () => join(project, starter);
  const engine = () => JSON.parse(readFileSync(join(folder(), "bookcheck.config.json"), "utf8")).engine;

  test("builds with warnings as errors, and passes by the guide's commands", () => {
    const script = EXAMPLE.replaceAll("conformance", starter)
      .replaceAll("npx ", "npx --no -- ")
      .replace("--starter cpp", `--starter ${starter}`)
      .replace(buildOf("cpp"), `${buildOf(starter)} ${warnings}`);
    const { status, stdout, stderr } = shell(script, project);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain(`  ${buildOf(starter)}\n`);
    expect(stdout).toMatch(/The engine is connected.*0 to declare, 0 suggested, 0 unexplained/s);
    const report = JSON.parse(readFileSync(join(folder(), "bookcheck-report/report.json"), "utf8"));
    expect(report).toMatchObject({ verdict: "pass", findings: [], engine: { name: `${starter}-starter` } });
  });

  test("reads any JSON, and gives back any id and price exactly", () => {
    const id = 'q"\\/\b\f\n\r\t\u0001é€𝄞';
    const escaped = JSON.stringify(id).replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    const requests = [
      '{"seq":1,"type":"start","securities":[{"symbol":"A"}],"more":[[],{},null,-1.5e3,true]}',
      ` { "seq" : 2 , "type":"order","id":${escaped},"symbol":"A","side":"buy","qty":999999,"price":"999999.000001" }\r`,
      `{"seq":3,"type":"order","id":"b","symbol":"A","side":"sell-short","qty":1,"price":"7"}`,
      `{"seq":4,"type":"cancel","id":${JSON.stringify(id)},"book":true}`,
    ];
    const { status, stdout } = shell(engine(), folder(), `${requests.join("\n")}\n`);
    expect(status).toBe(0);
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
        .slice(2),
    ).toEqual([
      {
        seq: 3,
        reports: [
          { type: "accepted", id: "b" },
          { type: "trade", maker: id, taker: "b", price: "999999.000001", qty: 1 },
        ],
      },
      { seq: 4, reports: [{ type: "cancelled", id, qty: 999_998 }], book: [] },
    ]);
  });

  test.each(['{"seq":1,"type":"hel', "hello"])("names the line %s, which is no request", (line) => {
    expect(shell(engine(), folder(), `${line}\n`)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(line),
    });
  });
});
