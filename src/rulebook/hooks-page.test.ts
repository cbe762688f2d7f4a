import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { renderHooksPage } from "../../scripts/hooks-page.js";
import { RULEBOOKS } from "../index.js";
import { packageFile } from "../package.js";

const page = readFileSync(packageFile("docs/hooks.md"), "utf8");

test("docs/hooks.md is what the declarations give: run `npm run generate`", () => {
  expect(page).toBe(renderHooksPage());
});

test("it has every hook and parameter of every rulebook", () => {
  const names = RULEBOOKS.flatMap(({ rules, parameters }) => Object.keys({ ...rules, ...parameters }));
  expect(names.filter((name) => !new RegExp(`^  (readonly )?${name}[(:]`, "m").test(page))).toEqual([]);
});
