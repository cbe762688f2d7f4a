import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { FAMILIES } from "../oracles/vocabulary.js";
import { CHECKS } from "../properties/checks.js";
import { packageFile } from "./package.js";

const LAYERS = ["oracles", "properties", "reports", "src"];

/** Each source file, with its code less the comments, and what it imports. */
const SOURCES = LAYERS.flatMap((layer) =>
  readdirSync(packageFile(layer), { recursive: true }).map((name) => `${layer}/${name.replaceAll("\\", "/")}`),
)
  .filter((file) => file.endsWith(".ts") && !/\.test\.ts$|\/testing\//.test(file))
  .map((file) => {
    const code = readFileSync(packageFile(file), "utf8").replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, "");
    const imports = [...code.matchAll(/^(?:import|export) (type )?[^;]*?from "(\.[^"]*)\.js";/gm)].map(
      ([, type, path]) => ({ file: `${posix.join(posix.dirname(file), path)}.ts`, isType: type !== undefined }),
    );
    return { file, code, imports };
  });

const folderOf = (file) => file.split("/").slice(0, -1).slice(0, 2).join("/");
const OTHERS = FAMILIES.filter(({ name }) => name !== "book");
const isFamilys = (file) =>
  /^(oracles|properties)\//.test(file) && FAMILIES.some(({ name }) => file.split("/")[1] === name);
const machinery = (pattern) => SOURCES.filter(({ file }) => pattern.test(file) && !isFamilys(file));

/** The nodes that can reach themselves. */
function inCircles(edges) {
  const next = new Map();
  for (const [from, to] of edges) if (from !== to) next.set(from, [...(next.get(from) ?? []), to]);
  return [...next.keys()]
    .filter((start) => {
      const reached = new Set(next.get(start));
      for (const node of reached) for (const further of next.get(node) ?? []) reached.add(further);
      return reached.has(start);
    })
    .sort();
}
const edges = (keep) =>
  SOURCES.flatMap(({ file, imports }) => imports.filter((each) => keep(file, each)).map((each) => [file, each.file]));

test("imports point one way: src, reports, properties, oracles", () => {
  const depth = (file) => LAYERS.indexOf(file.split("/")[0]);
  expect(edges(() => true).length).toBeGreaterThan(1000);
  expect(edges((from, { file }) => depth(file) > depth(from))).toEqual([]);
});

test("no file needs itself in order to load", () => {
  expect(inCircles(edges((_, { isType }) => !isType))).toEqual([]);
});

test("of the observer's files, only an order, its side and its market know each other's types", () => {
  const within = (file) => folderOf(file) === "properties/evidence";
  expect(inCircles(edges((from, { file }) => within(from) && within(file)))).toEqual(
    ["book-side", "market", "order"].map((name) => `properties/evidence/${name}.ts`),
  );
});

test.each([
  ["src/wire", "src/files"],
  ["src/fix", "src/engines"],
])("%s does not import %s, which imports it", (lower, upper) => {
  expect(edges((from, { file }) => folderOf(from) === lower && folderOf(file) === upper)).toEqual([]);
});

test("each family has its two folders, a layer of its own, and its checks listed", () => {
  expect(CHECKS.map(({ family }) => family)).toEqual(FAMILIES);
  expect(new Set(FAMILIES.map(({ layer }) => layer)).size).toBe(FAMILIES.length);
  const files = FAMILIES.flatMap(({ name }) => [`oracles/${name}/family.ts`, `properties/${name}/checks.ts`]);
  expect(files.filter((file) => !existsSync(packageFile(file)))).toEqual([]);
});

const MACHINERY =
  /^(oracles\/(engine|market)|properties\/(blame|evidence|faults|generators|judge|shrink|triage)|src\/(wire|catalogue))\/|^reports\/phrases|^src\/files\/case-/;

test("the machinery imports no family's folder", () => {
  const from = machinery(MACHINERY).map(({ file }) => file);
  expect(edges((importer, { file }) => from.includes(importer) && isFamilys(file))).toEqual([]);
});

const naming = (words) =>
  machinery(MACHINERY)
    .filter(({ code }) => words.some((word) => word.test(code)))
    .map(({ file }) => file)
    .sort();

test("the machinery names no family's clauses, but for the released members of a market", () => {
  expect(naming(OTHERS.map(({ name }) => new RegExp(`["\`]${name}\\.[a-z]`)))).toEqual([
    "oracles/engine/market.ts",
    "properties/evidence/market.ts",
    "properties/evidence/percentages.ts",
  ]);
});

/**
 * An order, in the reference and as observed, has released members that stand on these terms and kinds, such as
 * `awaitsElection` and `unseenPeg`. The list may shrink, and no new family's word belongs in it.
 */
const RELEASED_WORDS =
  "slide iso routable discretion stopPrice offset midpoint qdp retailProgram obligation primary-peg market-peg midpoint-peg supplemental-peg mm-peg mdo".split(
    " ",
  );

test("the machinery names no family's terms, kinds or settings, but for those behind an order's released members", () => {
  const words = OTHERS.flatMap(({ terms, kinds, timesInForce, settings }) =>
    Object.keys({ ...terms, ...kinds, ...timesInForce, ...settings }),
  );
  const asWord = (word) => new RegExp(`\\b${word}\\b`);
  const asTerm = (word) => new RegExp(`(terms|event|order)\\??\\.${word}\\b|[kK]ind\\W+${word}"`);
  expect(naming(words.filter((word) => !RELEASED_WORDS.includes(word)).map(asWord))).toEqual([]);
  expect(
    naming(RELEASED_WORDS.map(asTerm)).filter((file) => !/^(oracles\/engine|properties\/evidence)\//.test(file)),
  ).toEqual([]);
});
