import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fixture } from "../rulebook/testing/runs.js";
import { bookcheck, scratch } from "../testing/cli.js";

const SMALL = ["--seed", "1", "--sessions", "90", "--workers", "1"];

test("a rule that throws is told by its line, with the session that reaches it, shrunk and saved", async () => {
  const own = ["--rulebook", fixture("throws.ts")];
  const line =
    readFileSync(fixture("throws.ts"), "utf8")
      .split("\n")
      .findIndex((each) => each.includes("nope")) + 1;
  const { code, cwd, stderr } = await bookcheck(["run", ...own, ...SMALL]);
  const told = new RegExp(
    `throws.ts:${line}: the rulebook threw: Cannot read.*\n.*\n  1\\. a: .*\n  2\\. cancel a\nReplay`,
  );
  expect([code, stderr]).toEqual([2, expect.stringMatching(told)]);
  expect(stderr).not.toContain("    at ");
  const again = await bookcheck(["replay", ...own, "bookcheck-report/cases/t.threw.jsonl"], { cwd });
  expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining(`throws.ts:${line}:`) });
});

test("so is a property that throws", async () => {
  const cwd = scratch();
  const source = `import { defineRulebook, property } from "bookcheck";
    const judge = ({ maker }) => maker.nope.x;
    const properties = [property({ clause: "book.priority", title: "t", on: "trade", judge })];
    export default defineRulebook({ id: "p", extends: "price-time", properties });`;
  writeFileSync(join(cwd, "p.mjs"), source);
  const { stderr } = await bookcheck(["fuzz", "--rulebook", "./p.mjs", "--seed", "1", "--workers", "1"], { cwd });
  expect(stderr).toMatch(/p.mjs:2: the rulebook threw.*\n.*\n {2}1\. .*\n {2}2\. .*\nReplay/);
});
