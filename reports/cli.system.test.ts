import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readReport } from "../src/files/report-file.js";
import { fileOf } from "../src/files/testing/files.js";
import { bookcheck } from "../src/testing/cli.js";
import { renderHtml } from "./html.js";

const HOSTILE = "<img src=x>]]>&\x1b[2J\0\n```\n::error::[a](b)";

/** It rejects every order, and dies at a cancel. */
const ENGINE = `
import { createInterface } from "node:readline";
const text = ${JSON.stringify(HOSTILE)};
for await (const line of createInterface({ input: process.stdin })) {
  const { seq, type, id } = JSON.parse(line);
  if (type === "cancel" && process.argv[2] === "crash") throw text;
  const hello = { protocol: 1, engine: text, version: text, rulebooks: ["price-time"], features: [] };
  const reports = type === "order" || type === "cancel" ? [{ type: "rejected", id, reason: text }] : [];
  console.log(JSON.stringify({ seq, ...(type === "hello" ? hello : { reports }) }));
}`;

test.each([
  ["reject", "rejected (<img src=x>]]>&\\u{1b}[2J"],
  ["crash", "| <img src=x>]]>&\\u{1b}[2J"],
])("the text of an engine that can only %s stays text in every report", async (mode, shown) => {
  const engine = `"${process.execPath}" "${fileOf(ENGINE, "engine.mjs")}" ${mode}`;
  const { code, stdout, cwd } = await bookcheck(["run", "--engine", engine, "--seed", "1", "--sessions", "5"], {
    env: { FORCE_COLOR: "0" },
  });
  const written = (name) => readFileSync(join(cwd, "bookcheck-report", name), "utf8");
  const [page, junit, summary] = ["report.html", "junit.xml", "summary.md"].map(written);
  expect(code).toBe(1);
  expect(stdout).toContain(shown);
  expect(stdout).not.toMatch(/^\s*::/m);
  for (const text of [stdout, page, junit, summary]) expect(text.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  for (const markup of [page, junit]) {
    expect(markup).toContain("&lt;img src=x&gt;]]&gt;&amp;");
    expect(markup).not.toContain("<img");
  }
  expect(summary.replace(/^(`{3,})text\n[\s\S]*?^\1$/gm, "")).not.toMatch(/(?<!\\)(<img|`|\[a)/);

  // The JSON keeps the text as it came, and holds all that the page is drawn from.
  const report = readReport(join(cwd, "bookcheck-report", "report.json"));
  expect(report.engine.name).toBe(HOSTILE);
  expect(renderHtml(report)).toBe(page);
});
