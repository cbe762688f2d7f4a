import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { CATALOGUED } from "../oracles/rulebooks.js";
import { readCase } from "../src/files/case-file.js";
import { PROPERTIES } from "./checks.js";
import { examineReference } from "./testing/examine.js";

const folder = fileURLToPath(new URL(".", import.meta.url));
const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".jsonl"));
const filed = new Set(
  CATALOGUED.flatMap(({ clauses }) => [...clauses.values()])
    .filter((clause) => clause.filedIn?.length && !clause.notTestable)
    .map(({ id }) => id),
);

const examineCase = ({ sessions }, book) =>
  sessions.flatMap(({ start, steps }) =>
    examineReference({ start, events: steps.map(({ event }) => event) }, { book }),
  );

describe.each(files)("the worked case %s", (name) => {
  const worked = readCase(join(folder, name));

  it.each([true, false])("breaks no property (book: %s)", (book) => {
    expect(examineCase(worked, book).flatMap(({ breaches }) => breaches)).toEqual([]);
  });

  const [clause] = worked.clauses;
  it.runIf(filed.has(clause))("is evidence for its clause", () => {
    expect(examineCase(worked, true).flatMap(({ held }) => held)).toContain(clause);
  });
});

it("has a property for every filed clause", () => {
  expect([...filed].filter((id) => !PROPERTIES.some(({ clause }) => clause === id))).toEqual([]);
});

it("gives each property a title of its own, and a clause that some rulebook has", () => {
  expect(new Set(PROPERTIES.map(({ title }) => title)).size).toBe(PROPERTIES.length);
  expect(PROPERTIES.filter(({ clause }) => !CATALOGUED.some(({ clauses }) => clauses.has(clause)))).toEqual([]);
});
