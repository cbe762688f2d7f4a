import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { scratch } from "../src/testing/cli.js";
import { renderDiffHtml, renderHtml } from "./html.js";
import { renderJunit } from "./junit.js";
import { differing, failing, filedUnder, HOSTILE, longFinding } from "./testing/results.js";

let browser: Browser;

beforeAll(async () => {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  if (!executablePath) throw new Error("These tests need chromium on PATH.");
  browser = await chromium.launch({ executablePath });
});

afterAll(() => browser?.close());

/** Opens a page from a file, offline. The test fails if the page asks for anything, or logs an error. */
async function open(html, options = {}) {
  const path = join(scratch(), "report.html");
  writeFileSync(path, html);
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ offline: true, ...options });
  const troubles = [];
  page.on("request", (request) => request.url() !== url && troubles.push(request.url()));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const squeezed = (texts) => texts.map((text) => text.replace(/\s+/g, " ").trim());
const shown = async (within, selector) => squeezed(await within.locator(`${selector}:visible`).allInnerTexts());
const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);

test("the page says what was checked, and what was not", async () => {
  const page = await open(renderHtml(failing()));
  const [text] = await shown(page, "main");
  for (const fact of [
    "acme 2.1",
    "qdpCancel=none",
    "Seed 4242",
    "500 sessions for each rulebook",
    "not an exchange's approval",
  ]) {
    expect(text).toContain(fact);
  }
  expect(await shown(page, ".tiles")).toEqual([
    "3 filed clauses stated in an exchange's filing 1 fail 1 departs 1 unexercised",
    "1 published clause from a venue's or the SEC's publication 1 not testable",
    "3 assumed clauses our own model 1 pass 1 waived 1 unsupported",
  ]);
  expect(await shown(page, ".matrix td.fail")).toEqual(["✗ fail assumed, 1,234 hits", "✗ fail filed, 1,234 hits"]);
  await page.locator(".matrix td.waived a").click();
  expect(await page.locator(":target").innerText()).toContain("fixed in 2.2");
});

test("the ladder steps by button, key and row", async () => {
  const finding = (await open(renderHtml(failing()))).locator("#finding-1");
  expect(await shown(finding, ".order.odd")).toEqual(["m 300", "m 200"]);
  await finding.getByRole("button", { name: "First" }).click();
  expect(await shown(finding, ".ladder tbody tr")).toEqual(["20.10 NBO", "20.03", "20.00 NBB"]);
  await finding.page().keyboard.press("ArrowLeft");
  await finding.page().keyboard.press("ArrowRight");
  expect(await shown(finding, ".order")).toEqual(["b 100"]);
  await finding.getByRole("button", { name: "Next" }).click();
  expect(await shown(finding, ".order")).toEqual(["b 100", "m 300"]);
  await finding.locator("tr.event").nth(3).click();
  expect(await shown(finding, ".ladder tbody tr")).toContain("m 300 20.00 NBB 100 traded");
  await finding.page().keyboard.press("End");
  expect(await shown(finding, "output")).toEqual(["event 5, 10:00:03.001500, late: sell 100 @ 20.03 IOC"]);
});

const BEFORE_AND_AFTER = ["The reference's book", "Expected: the reference's book", "Actual: the engine's book"];

test("without scripts it shows the book before and after the failure, and no buttons", async () => {
  const finding = (await open(renderHtml(failing()), { javaScriptEnabled: false })).locator("#finding-1");
  expect(await shown(finding, "figcaption b")).toEqual(BEFORE_AND_AFTER);
  expect(await shown(finding, "button")).toEqual([]);
});

test("it prints the same whatever step is on show, within the width of the paper", async () => {
  const page = await open(renderHtml(failing()), { viewport: { width: 695, height: 1000 } });
  const finding = page.locator("#finding-1");
  await finding.getByRole("button", { name: "First" }).click();
  await page.emulateMedia({ media: "print" });
  expect(await shown(finding, "figcaption b")).toEqual(BEFORE_AND_AFTER);
  expect(await shown(page, "button")).toEqual([]);
  expect(await overflow(page)).toBe(0);
  expect((await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g).length).toBeLessThan(8);
});

/** The words that are split across lines, and the boxes whose content is cut off or must be scrolled to sideways. */
const misfits = (page) =>
  page.evaluate(() => {
    const found = [];
    const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
    for (let text = texts.nextNode(); text; text = texts.nextNode()) {
      // A digest is wider than a phone.
      for (const { 0: word, index } of text.data.matchAll(/(?<![\w.])[\w.]{2,40}(?![\w.])/g)) {
        const range = new Range();
        range.setStart(text, index);
        range.setEnd(text, index + word.length);
        if (new Set([...range.getClientRects()].map(({ top }) => Math.round(top))).size > 1) found.push(word);
      }
    }
    for (const box of document.querySelectorAll("html, .scroll, td, th, pre"))
      if (box.clientWidth > 0 && box.scrollWidth > box.clientWidth + 1) found.push(box.outerHTML.slice(0, 80));
    return found;
  });

test.each([375, 390, 768, 1152])("at %i px no word is split and no column is clipped", async (width) => {
  const result = {
    ...failing(),
    clauses: [...failing().clauses, ...filedUnder("edga-2016"), ...filedUnder("us-equities")],
  };
  for (const html of [renderHtml(result), renderDiffHtml(differing())])
    expect(await misfits(await open(html, { viewport: { width, height: 700 } }))).toEqual([]);
});

test("a deep book shows the price at which it differs", async () => {
  const page = await open(renderHtml({ ...failing(), findings: [longFinding(200)] }));
  expect(await shown(page.locator("#finding-1"), ".order.odd")).toEqual(["o200 100"]);
  expect((await shown(page.locator("#finding-1"), ".ladder"))[0]).toContain("186 more orders at other prices");
  await page.locator("#finding-1").getByRole("button", { name: "First" }).click();
  expect((await shown(page.locator("#finding-1"), "[aria-current=true] td"))[0]).toBe("171");
});

test("a diff sets the two sides beside each other", async () => {
  const page = await open(renderDiffHtml(differing()));
  expect(await shown(page, ".failing td")).toEqual([
    "5",
    "10:00:03.001500",
    "late: sell 100 @ 20.03 IOC",
    "accepted cancelled 100",
    "accepted takes 100 @ 20.03 from m",
  ]);
});

test("hostile text is shown as text, and leaves the XML well-formed", async () => {
  const page = await open(renderHtml(failing((text) => `${HOSTILE[1]}${text}`)));
  expect(await page.locator("h1").innerText()).toBe(`${HOSTILE[1]}acme ${HOSTILE[1]}2.1`);
  expect(await page.locator("img").count()).toBe(0);
  const documents = HOSTILE.map((hostile) => renderJunit(failing((text) => hostile + text)));
  const counts = await page.evaluate(
    (all) =>
      all.map((xml) => {
        const parsed = new DOMParser().parseFromString(xml, "text/xml");
        return parsed.querySelector("parsererror")?.textContent ?? parsed.querySelectorAll("testcase").length;
      }),
    documents,
  );
  expect(new Set(counts)).toEqual(new Set([20]));
});
