// Remakes docs/report.png: the top of the report on an engine with two planted faults. It needs chromium on PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { rulebookNamed } from "../dist/oracles/rulebooks.js";
import { FAULTS } from "../dist/properties/faults/index.js";
import { renderHtml } from "../dist/reports/html.js";
import { packageFile } from "../dist/src/package.js";
import { check } from "../dist/src/run/check.js";
import { conclude } from "../dist/src/run/conclude.js";
import { scopesOf } from "../dist/src/run/plan.js";
import { helloWithout, plantedEngine } from "../dist/src/selftest/engines.js";

const PLANTED = [
  { plant: () => ({ parameters: { qdpDurationNs: 3_000_000 } }) },
  FAULTS.find(({ id }) => id === "size-increase-keeps-place"),
];
const WIDTH = 1000;

const rulebook = rulebookNamed("edga-2025");
const hello = { ...helloWithout(rulebook, ["settings"]), engine: "Example engine", version: "2.1" };
const engine = plantedEngine(rulebook, PLANTED, hello);
const plan = { rulebooks: [], clauses: [], basis: "all", seed: 1, sessions: 600 };
const { result } = conclude(await check(plan, scopesOf(plan, [], hello), engine));

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);
if (!executablePath) throw new Error("This needs chromium on PATH.");
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 } });
  await page.setContent(renderHtml(result));
  const { y, height } = await page.locator("#finding-1 .events").boundingBox();
  const clip = { x: 0, y: 20, width: WIDTH, height: y + height - 10 };
  await page.screenshot({ path: packageFile("docs/report.png"), fullPage: true, clip });
} finally {
  await browser.close();
}
