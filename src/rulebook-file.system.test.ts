import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { defineRulebook } from "./define-rulebook.js";
import { bookcheck, example, SERVE, scratch } from "./testing/cli.js";

test("every command takes a rulebook file", async () => {
  const cwd = scratch();
  const own = ["--rulebook", example("qdp-5ms")];
  const engine = ["--engine", `${SERVE} --rulebook "${example("qdp-5ms")}"`];
  const small = ["--seed", "1", "--sessions", "200", "--clause", "qdp.*"];
  for (const args of [
    ["doctor", ...engine],
    ["run", ...engine, ...small, "--record", "trace.jsonl"],
    ["audit", "trace.jsonl", "--clause", "qdp.*"],
    ["export", ...small],
    ["replay", ...engine, "bookcheck-cases"],
  ]) {
    expect(await bookcheck([...args, ...own], { cwd }), args[0]).toMatchObject({ code: 0 });
  }
  expect((await bookcheck(["rules", "qdp.duration", ...own])).stdout).toContain("five milliseconds");
});

test("an engine that has yet to make the change fails under the changed rulebook", async () => {
  const args = ["--rulebook", example("qdp-5ms"), "--seed", "1", "--sessions", "200", "--clause", "qdp.*"];
  const { code, cwd, report } = await bookcheck(["run", "--engine", SERVE, ...args]);
  expect([code, report().findings[0].rulebook]).toEqual([1, "qdp-5ms"]);
  expect(readFileSync(join(cwd, "bookcheck-report", report().findings[0].case), "utf8")).toContain("edga-2025");
});

test("a mistake in a rulebook file is named", async () => {
  const cwd = scratch();
  const source =
    'import { defineRulebook } from "bookcheck"; export default defineRulebook({ id: "x", extends: "edga-2025", parameters: { qdpDuration: 1 } });';
  writeFileSync(join(cwd, "x.ts"), source);
  expect(await bookcheck(["run", "--rulebook", "./x.ts"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("qdpDurationNs"),
  });
});

test("another tick drops the QDP properties, which take an MDO's default offset to be a cent", () => {
  const { amends } = defineRulebook({ id: "fine", extends: "edga-2025", parameters: { tick: 5_000 } });
  expect(["qdp.trigger", "qdp.duration", "qdp.ranked-only"].filter((clause) => !amends.has(clause))).toEqual([]);
});
