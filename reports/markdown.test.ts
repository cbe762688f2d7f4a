import { expect, test } from "vitest";
import { renderMarkdown } from "./markdown.js";
import { failing, qdpFinding } from "./testing/results.js";

test("a summary has the verdict, the findings, the gaps and every clause", () => {
  const summary = renderMarkdown(failing());
  expect(summary).toMatch(/^## ❌ bookcheck: FAIL\n\n.*\n\n1\. \*\*Defect:\*\* The engine let an MDO/);
  expect(summary).toContain(
    "### Finding 1: qdp.duration (defect, filed) under edga-2025; also under edga-2016 (assumed)\n\n```text\nBroken ",
  );
  expect(summary).toContain("- unsupported: book.fok: needs the feature fok");
  expect(summary).toContain("| mdo.peg |  |  |  |  |  | ⚠️ waived, assumed, 1,234 |");
  expect(summary).toContain("not an exchange's approval");
});

test("an engine's name makes no link, image or emphasis", () => {
  const result = failing();
  const engine = { ...result.engine, name: "![a](https://x.test) *b* <i> www.x.test", version: "" };
  expect(renderMarkdown({ ...result, engine })).toContain(String.raw`!\[a\](https\://x.test) \*b\* \<i\> www\.x.test`);
});

test("too many findings are cut to fit 1 MB, and the verdict and clauses stay", () => {
  const findings = Array.from({ length: 300 }, (_, key) => qdpFinding({ key: `${key}`, hint: "€".repeat(1900) }));
  const summary = renderMarkdown({ ...failing(), findings });
  expect(Buffer.byteLength(summary)).toBeLessThan(1_000_000);
  expect(summary).toMatch(/300 findings.*Finding 1: .*<\/details>.*\d+ sections did not fit/s);
});
