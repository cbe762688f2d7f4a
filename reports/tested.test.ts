import { expect, test } from "vitest";
import { renderHtml } from "./html.js";
import { renderJunit } from "./junit.js";
import { renderMarkdown } from "./markdown.js";
import { renderRun } from "./terminal.js";
import { failing, passing } from "./testing/results.js";

const STORED = Object.entries({ renderHtml, renderJunit, renderMarkdown });
const ALL = [...STORED, ["renderRun", (result) => renderRun(result, { color: false, width: 200 })]];

test.each(ALL)("%s shows all that was declared, a default too", (_, render) => {
  const { engine } = failing();
  const limits = { tick: "0.0001", maxPrice: "500.00", maxQty: 25_000, without: [["market", "fok"]] };
  const text = render({
    ...failing(),
    engine: { ...engine, ...limits, declared: ["qdpCancel", "idReuse"], overridden: ["tick"] },
  });
  for (const fact of [
    "ioc, mdo, qdp, book",
    "qdpCancel=none",
    "idReuse=never",
    "0.0001",
    "500.00",
    "25,000",
    "market with fok",
    "declares tick",
  ])
    expect(text).toContain(fact);
});

test.each(STORED)("%s says what was tested", (_, render) => {
  for (const fact of ["./acme --fast", `build/acme, SHA-256 ${"ab".repeat(32)}`, "cd".repeat(32), "ABC, SHA-256"])
    expect(render(failing())).toContain(fact);
});

test.each(ALL)("%s has a summary before any table, and before what was not checked", (_, render) => {
  const text = render(failing());
  const later = text.search(/<table|<testcase|\| --- | unsupported|the engine answered/);
  expect(text.slice(0, later)).toContain("The engine let an MDO with QDP use discretion");
});

test.each(ALL)("%s does not let a self-check read as a certificate", (_, render) => {
  const text = render(passing({ selfCheck: true, fullConformance: false }));
  expect(text).toContain("SELF-CHECK");
  expect(text).not.toMatch(/Conformance report|classname="price-time"|\bPASS\b/);
});
