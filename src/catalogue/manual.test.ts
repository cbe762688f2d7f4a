import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packageFile } from "../package.js";
import { renderManual } from "./manual.js";

test("docs/rules.md is current (if not: npm run generate)", () => {
  expect(renderManual()).toBe(readFileSync(packageFile("docs", "rules.md"), "utf8"));
});
