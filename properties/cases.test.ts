import { describe, expect, test } from "vitest";
import { CATALOGUED, rulebookNamed } from "../oracles/rulebooks.js";
import { entriesOf, workedCases } from "../src/catalogue/entries.js";
import { PROPERTIES } from "./checks.js";
import { referenceEngine, referenceHello } from "./reference-engine.js";
import { replayCase } from "./triage/replay.js";

const cases = workedCases();
const hello = referenceHello(CATALOGUED);

test.each(cases)("the reference passes: $source.title", async ({ source }) => {
  const scopeOf = (id) => ({ rulebook: rulebookNamed(id), hello });
  expect((await replayCase(source, referenceEngine(CATALOGUED), scopeOf)).status).toBe("passed");
});

describe("every testable clause", () => {
  const entries = entriesOf(CATALOGUED).filter(({ id, notTestable }) => !notTestable && !id.startsWith("engine."));

  test("has a worked case", () => {
    const worked = cases.flatMap(({ source }) => source.clauses);
    expect(entries.map(({ id }) => id).filter((id) => !worked.includes(id))).toEqual([]);
  });

  test("has a property, if it is filed", () => {
    const filed = entries.filter(({ basis }) => basis === "filed").map(({ id }) => id);
    expect(filed.filter((id) => !PROPERTIES.some(({ clause }) => clause === id))).toEqual([]);
    expect(filed.length).toBeGreaterThan(50);
  });
});
