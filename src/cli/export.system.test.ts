import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bookcheck, faulty } from "../testing/cli.js";

const SMALL = ["export", "--rulebook", "price-time", "--seed", "1", "--sessions", "20"];

async function exported(...args) {
  const { cwd } = await bookcheck([...SMALL, ...args]);
  const folder = join(cwd, "bookcheck-cases/price-time");
  return readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
}

test("features and settings by flag give the same cases as an engine that declares them", async () => {
  const declares = { replacePriority: "always-lose" };
  const without = ["market", "ioc", "fok", "replace-terms", "post-only", "hidden", "reserve", "validation"].concat([
    "reduce",
    "unique-ids",
    "all-settings",
    "restart",
    "depth",
  ]);
  const byFlag = await exported("--feature", "replace,book", "--setting", "replacePriority=always-lose");
  expect(await exported("--engine", faulty("price-time", [], { declares, without }))).toEqual(byFlag);
  expect(byFlag.map((text) => JSON.parse(text.split("\n")[0]).settings)).toEqual(Array(20).fill(declares));
  expect(byFlag.join()).not.toMatch(/"tif":"ioc"|"hidden":true/);
});

test.each([
  [["--setting", "replacePriorty=always-lose"], "replacePriority"],
  [["--setting", "qdpCancel=never"], "refresh"],
])("%j is exit 2, with what would do", async (args, advice) => {
  expect(await bookcheck([...SMALL, ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(advice) });
});
