import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { CENT } from "../../oracles/market/price.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { renderFinding } from "../../reports/terminal.js";
import { audited } from "./testing/audited.js";
import { busyDay, logLines, played, startOf } from "./testing/traces.js";

const RUNS = { seed: 14, numRuns: Number(process.env.FUZZ_RUNS ?? 40) };
const PRICE_TIME = rulebookNamed("price-time");
const SYMBOLS = ["ABC", "XYZ"];

const spice = fc.oneof(
  { weight: 8, arbitrary: fc.constant({}) },
  fc.constantFrom(
    { tif: "ioc" },
    { tif: "fok" },
    { postOnly: true },
    { maxFloor: 100 },
    { kind: "market", price: undefined },
  ),
  fc.record({ replace: fc.record({ qty: fc.constantFrom(100, 200, 700), cents: fc.integer({ min: -9, max: 9 }) }) }),
);

/** A sound engine's day, in which some orders have further terms and some are replaced a while after they arrive. */
const days = fc.tuple(fc.nat(), fc.array(spice, { minLength: 80, maxLength: 80 })).map(([seed, spices]) => {
  const plain = [...busyDay({ length: spices.length, symbols: SYMBOLS, depth: 20, seed })];
  const events = plain.flatMap((event, index) => {
    const { replace, ...terms } = spices[index];
    const earlier = plain[index - 3];
    if (!replace || earlier?.type !== "order") return event.type === "order" ? { ...event, ...terms } : event;
    const { qty, cents } = replace;
    return [event, { type: "replace", time: event.time, id: earlier.id, qty, price: earlier.price + cents * CENT }];
  });
  return [...played(PRICE_TIME, startOf(PRICE_TIME, SYMBOLS), events)];
});
const firmOf = (id) => `F${Number(id.slice(-2)) % 3}`;
const logs = days.map((steps) => [...logLines(steps, { firmOf })]);

const delimiters = fc.constantFrom("\x01", "|", "^", "^A", ";", " | ", "\\x01", "<SOH>", "␁", "\t");
const wrappers = fc.constantFrom(
  (text) => text,
  (text) => `2025-12-02 10:00:00,123 INFO [FIX.4.2:EX->F] in: ${text}`,
  (text) => `<20251202-15:00:00, FIX.4.2:EX->F, incoming> (${text})`,
  (text) => JSON.stringify({ type: "fix", message: text, length: 9 }),
  (text) => `17,"${text}",ok`,
);
const isRequest = (line) => line.includes("|56=EX|");
const splits = fc.constantFrom(
  (lines) => [lines],
  (lines) => [lines.flatMap((line) => [line, line])],
  (lines) => [lines.filter((line) => !isRequest(line)), lines.filter(isRequest)],
);
const forms = fc.tuple(delimiters, wrappers, splits, fc.constantFrom("\n", "\r\n"), fc.boolean());

const inForm = (lines, [delimiter, wrap, split, end, isPacked]) =>
  split(lines).map((part) => {
    const bytes = Buffer.from(part.map((line) => wrap(line.replaceAll("|", delimiter))).join(end));
    return isPacked ? gzipSync(bytes) : bytes;
  });

const accusations = ({ findings }) => findings.map((each) => renderFinding(each, { width: 160 })).join("");
const gist = ({ verdict, found, totals, clauses, log }) => ({ verdict, found, totals, clauses, kind: log.kind });

test("every form of a log gives one result, and a fill beyond its limit is caught in each", async () => {
  const holds = async (lines, form) => {
    const plain = await audited([lines]);
    expect([plain.found, plain.log.kind, plain.log.unjudged.filter(({ unit }) => unit !== "event")]).toEqual([
      [],
      "venue",
      [],
    ]);
    expect(gist(await audited(inForm(lines, form)))).toEqual(gist(plain));
    const place = lines.findIndex((line) => /\|54=1\|.*\|44=.*\|31=/.test(line));
    fc.pre(place >= 0);
    const wrong = lines.with(place, lines[place].replace(/\|31=[\d.]+/, "|31=150"));
    expect((await audited(inForm(wrong, form))).found).toContain("book.limit-price");
  };
  await fc.assert(fc.asyncProperty(logs, forms, holds), { ...RUNS, numRuns: RUNS.numRuns / 2, endOnFailure: true });
});

const views = fc.constantFrom(
  ["one firm", (lines) => lines.filter((line) => line.includes("=F1|"))],
  ["two firms of three", (lines) => lines.filter((line) => !line.includes("=F1|"))],
  ["a drop copy", (lines) => lines.filter((line) => !isRequest(line))],
  ["a drop copy of fills", (lines) => lines.filter((line) => line.includes("|150=F|"))],
  ["the afternoon", (lines) => lines.slice(lines.length / 2)],
  ["one firm's reports alone", (lines) => lines.filter((line) => !line.includes("49=F1|"))],
);

test("no part of a sound engine's log accuses it", async () => {
  const holds = async (lines, [, view]) => {
    fc.pre(view(lines).some((line) => !isRequest(line)));
    expect(accusations(await audited([view(lines)]))).toBe("");
  };
  await fc.assert(fc.asyncProperty(logs, views, holds), { ...RUNS, endOnFailure: true });
});

test("a log may end at any line after its first trade", async () => {
  const holds = async (lines, length) => {
    const first = lines.findIndex((line) => line.includes("|150=F|")) + 2;
    fc.pre(first > 1);
    const report = await audited([lines.slice(0, first + (length % (lines.length - first + 1)))]);
    expect([accusations(report), report.log.kind]).toEqual(["", "venue"]);
    expect(report.notes).not.toContain("misreported");
  };
  await fc.assert(fc.asyncProperty(logs, fc.nat(), holds), { ...RUNS, endOnFailure: true });
});

const cuts = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 5, max: 140 }), fc.boolean()), {
  minLength: 1,
  maxLength: 4,
});

test("lines that have lost their ends or their beginnings are noted, and never accuse a sound engine", async () => {
  const holds = async (lines, damage) => {
    const damaged = [...lines];
    const places = new Map(damage.map(([place, ...cut]) => [place % lines.length, cut]));
    for (const [place, [length, isEnd]] of places) {
      const kept = Math.min(length + 4, lines[place].length - 12);
      damaged[place] = isEnd ? lines[place].slice(0, kept) : lines[place].slice(-kept);
    }
    const { log, ...report } = await audited([damaged]);
    expect(accusations(report)).toBe("");
    expect(log.unjudged.reduce((sum, { unit, count }) => sum + (unit === "line" ? count : 0), 0)).toBe(places.size);
  };
  await fc.assert(fc.asyncProperty(logs, cuts, holds), { ...RUNS, endOnFailure: true });
});

test("an order whose terms are hidden behind an unknown tag pauses its security, and nothing accuses the engine", async () => {
  const isOdd = ({ postOnly, maxFloor, tif }) => postOnly || maxFloor || tif;
  const termsOf = ({ postOnly, maxFloor, tif, ...terms }) => terms;
  const holds = async (steps) => {
    const more = (event) => (isOdd(event) ? "|9479=?" : "");
    expect(accusations(await audited([logLines(steps, { firmOf, termsOf, more })]))).toBe("");
  };
  await fc.assert(fc.asyncProperty(days, holds), { ...RUNS, endOnFailure: true });
});

const oddValues = fc.constantFrom(
  "",
  "0",
  "-1",
  "1e99",
  "0.5",
  "NaN",
  "__proto__",
  "é\u0000",
  "9".repeat(40),
  "8=FIX.4.2",
  "D",
  "8",
  "U1",
  "H",
  "5",
  "change1",
);
const changes = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.oneof(oddValues, fc.string())), {
  minLength: 1,
  maxLength: 12,
});

test("whatever stands in its fields, a log gets a verdict", async () => {
  const holds = async (lines, edits) => {
    const messages = lines.map((line) => line.split("|"));
    for (const [place, field, value] of edits) {
      const fields = messages[place % messages.length];
      fields[field % fields.length] = fields[field % fields.length].replace(/=.*/, () => `=${value}`);
    }
    const { log } = await audited([messages.map((fields) => fields.join("|"))]);
    expect(log.messages).toBeGreaterThanOrEqual(lines.length - edits.length);
  };
  await fc.assert(fc.asyncProperty(logs, changes, holds), { ...RUNS, numRuns: RUNS.numRuns / 2, endOnFailure: true });
});
