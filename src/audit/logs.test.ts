import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { audited } from "./testing/audited.js";

const linesOf = (name) =>
  readFileSync(new URL(`testing/logs/${name}.log`, import.meta.url), "utf8")
    .trimEnd()
    .split("\n");
const barred = (name) => linesOf(name).map((line) => line.replaceAll("\x01", "|"));
const edited = (lines, from, to) => lines.map((line) => line.replace(from, to));

/** Two offers at 10.01, a bid at 10.02 that takes the first, and a cancel of the second. */
const CLEAN = linesOf("caret").map((line) => line.replaceAll("^", "|"));
const AT_TAKERS_PRICE = ["31=10.01", "31=10.02"];

describe("a sound log", () => {
  test.each([
    ["caret"],
    ["json-lines"],
    ["long-preamble"],
    ["split-in", "split-out"],
    ["split-out", "split-in"],
    ["maxfloor-0"],
    ["tag-rho"],
    ["tag-notheld"],
  ])("%s passes whole, and fails once its trade is made wrong", async (...names) => {
    const sound = await audited(names.map(linesOf));
    expect(sound).toMatchObject({ verdict: "pass", totals: { events: 4 }, log: { kind: "venue", unjudged: [] } });
    expect(sound.notes).not.toContain("CheckSum");
    const wrong = await audited(names.map((name) => edited(linesOf(name), ...AT_TAKERS_PRICE)));
    expect(wrong.findings).toMatchObject([{ clause: "book.maker-price", occurrences: 1 }]);
    expect(wrong.notes).toContain("2 messages with a wrong CheckSum");
  });

  test.each([
    ["cut-last-line", /1 line not judged, at 1.log:11: .*cut short/],
    ["debug-line", /1 line not judged, at 1.log:3: .*is no message/],
    ["bust-44", /1 report not judged, at 1.log:11: .*busts/],
    ["fractional-qty", /1 event not judged, at 1.log:1: .*paused.*fraction of a share/],
  ])("%s passes with a note, and the rest of it is judged", async (name, note) => {
    const { verdict, notes } = await audited([linesOf(name)]);
    expect([verdict, notes]).toEqual(["pass", expect.stringMatching(note)]);
    expect((await audited([edited(linesOf(name), ...AT_TAKERS_PRICE)])).found).toEqual(["book.maker-price"]);
  });

  test.each([
    ["tag-priceadjust", /4 events not judged.*paused.*9479=P/],
    ["tag-aggressive", /4 events not judged.*paused.*9303/],
    ["stp-cancel-newest", /2 events not judged.*paused.*stp-cancel-newest, which price-time lacks/],
    ["gtc-overnight", /1 event not judged, at 1.log:3: .*paused.*earlier day/],
    ["reject-103-0", /1 event not judged, at 1.log:1: .*risk or a halt/],
  ])("%s has no finding, and says what was not judged", async (name, note) => {
    const { verdict, notes, log } = await audited([linesOf(name)]);
    expect([verdict, log.kind, notes]).toEqual(["inconclusive", "venue", expect.stringMatching(note)]);
  });

  test.each([
    "restated-size",
    "symbol-suffix",
    "two-venues",
    "displayqty",
    "clordid-reused-after-done",
    "replace-minimal",
  ])("%s is judged whole, with no finding", async (name) =>
    expect(await audited([linesOf(name)])).toMatchObject({ found: [], log: { unjudged: [] } }),
  );

  test.each([
    ["one-firm-false-trade", "firm", 2],
    ["one-firm", "firm", 1],
    ["routed-fill", "firm", 1],
    ["drop-copy", "drop-copy", 2],
  ])("%s is read as kind %s, and held to what one side shows", async (name, kind, fills) => {
    const { found, log, clause, notes } = await audited([linesOf(name)]);
    expect([found, log.kind, clause("book.priority").status]).toEqual([[], kind, "not-testable"]);
    expect([clause("book.quantity").hits, clause("fix.totals").status]).toEqual([fills, "pass"]);
    expect(notes).toContain("need the whole book");
  });
});

describe("a wrong log", () => {
  test("wrong-totals has a finding that quotes the order, in a case that shows it again", async () => {
    const { findings, cases } = await audited([linesOf("wrong-totals")]);
    const differences = [
      {
        expected:
          "OrdStatus (39) 1 (partially filled), CumQty (14) 100, LeavesQty (151) 200, with 100 of 300 shares filled",
        actual: "OrdStatus (39) 2 (filled), CumQty (14) 7, LeavesQty (151) 0",
      },
    ];
    expect(findings).toMatchObject([
      { clause: "fix.totals", differences, replay: "bookcheck audit cases/fix.totals.log" },
    ]);
    expect(findings[0].messages.map((text) => /:(\d+) /.exec(text)[1])).toEqual(["1", "2", "7"]);
    expect((await audited([[cases.get(findings[0].case)]])).findings).toMatchObject([{ differences }]);
    expect((await audited([linesOf("wrong-totals")], { clauses: ["book.*"] })).found).toEqual([]);
    expect((await audited([linesOf("wrong-totals")], { clauses: ["fix.*"] })).found).toEqual(["fix.totals"]);
  });

  test.each([
    ["one-firm", "31=10.00", "31=10.01", "book.limit-price"],
    ["routed-fill", "31=10.01", "31=10.02", "book.limit-price"],
    ["one-firm", "32=100", "32=200", "book.quantity"],
    ["drop-copy", "32=100", "32=200", "book.quantity"],
    ["drop-copy", "32=100", "32=50", "fix.totals"],
    ["drop-copy", "|32=100", "|44=10.00|32=100", "book.limit-price"],
    ["tag-priceadjust", "31=10.01", "31=10.03", "book.limit-price"],
    ["symbol-suffix", "65=B", "65=A", "book.marketable"],
    ["two-venues", "VENUEB", "VENUEA", "book.marketable"],
    ["displayqty", "|1138=100", "", "book.priority"],
    ["reject-103-0", "|103=0|58=f: risk limit exceeded", "", "book.valid"],
    ["stp-cancel-newest", /\|7928=NF|\|58=V: would wash/, "", "book.marketable"],
  ])("%s with %s as %s breaks %s", async (name, from, to, clause) => {
    expect((await audited([edited(barred(name), from, to)])).found).toEqual([clause]);
  });

  test("is caught gzipped, and in two files whose clocks differ, with each event's file", async () => {
    const wrong = edited(CLEAN, ...AT_TAKERS_PRICE);
    expect((await audited([gzipSync(wrong.join("\r\n"))])).found).toEqual(["book.maker-price"]);
    const requests = edited(barred("split-in"), "15:00:", "15:01:");
    const { findings } = await audited([
      edited(barred("split-out"), ...AT_TAKERS_PRICE),
      gzipSync(requests.join("\n")),
    ]);
    expect(findings[0].sessions[0].steps.at(-1)).toMatchObject({ line: 3, file: expect.stringMatching(/2.log$/) });
  });

  test("shows no password", async () => {
    const { findings, cases } = await audited([edited(barred("wrong-totals"), "|21=1", "|554=hunter2")]);
    expect(JSON.stringify([findings, [...cases]])).toMatch(/^(?!.*hunter2).*554=\*\*\*/);
  });
});

describe("fills that disagree", () => {
  const oneSide = (id, price) => edited(CLEAN, new RegExp(`(11=${id}\\|.*31=)10.01`), `$1${price}`);

  test("are a finding where no unseen order explains them", async () => {
    expect((await audited([oneSide(3, "10.02")])).findings).toMatchObject([
      { clause: "book.quantity", differences: [{ actual: "a fill of 100 at 10.01, and one of 100 at 10.02" }] },
    ]);
  });

  test("otherwise keep the log from passing, until its kind is declared", async () => {
    const lines = oneSide(3, "10.00");
    expect(await audited([lines])).toMatchObject({ verdict: "inconclusive", notes: expect.stringContaining("--kind") });
    expect((await audited([lines], { kind: "venue" })).found).toEqual(["book.quantity"]);
    expect((await audited([lines], { kind: "firm" })).verdict).toBe("pass");
  });
});

test("a self-trade that a port prevents with no word on the order is no finding, if the cancellation says why", async () => {
  expect((await audited([edited(barred("stp-cancel-newest"), "|7928=NF", "")])).found).toEqual([]);
});

test("a missed trade is a finding once the log goes on past it", async () => {
  const missed = edited(CLEAN.slice(0, 6), /11=\d|ABC/g, (text) => `${text}X`);
  expect(await audited([[...CLEAN, ...missed]])).toMatchObject({
    found: [],
    notes: expect.stringContaining("log ends"),
  });
  expect((await audited([[...CLEAN, ...missed, "8=FIX.4.2|35=0|49=VENUE|56=FIRMA"]])).found).toEqual([
    "book.marketable",
  ]);
});

test("answers in two files with one SendingTime are not ranked", async () => {
  const [a, b] = [["1", "3"], ["2"]].map((ids) =>
    CLEAN.slice(0, 8).filter((line) => ids.includes(/11=(\d)/.exec(line)[1])),
  );
  const tied = edited(b, /FIRMA|15:00:0[68]/g, (text) => (text === "FIRMA" ? "FIRMB" : "15:00:04"));
  expect(await audited([tied, a])).toMatchObject({ found: [], notes: expect.stringContaining("one SendingTime") });
  expect((await audited([edited(tied, "15:00:04", "15:00:03"), a])).found).toEqual(["book.priority"]);
});

test("a log that is mostly unjudged does not pass, though every clause has evidence", async () => {
  const paused = (round) => edited(barred("tag-priceadjust"), /ABC|(11|41)=/g, (text) => `${text}${round}`);
  expect((await audited([[...CLEAN, ...paused("X")]])).verdict).toBe("pass");
  const { verdict, notes } = await audited([[...CLEAN, ...paused("X"), ...paused("Y")]]);
  expect([verdict, notes]).toEqual(["inconclusive", expect.stringContaining("8 of 12")]);
});

test.each([
  [[["hello"]], /no line holds a FIX message/],
  [[['{"type":"order","rule":1}']], /1.log:1: /],
  [[barred("split-in")], /no request is answered/],
  [[["8=FIX.4.2|35=0|"]], /holds no orders/],
  [[CLEAN.map((line) => line.replaceAll("|", ""))], /1.log:1: .*lost the delimiters/],
  [[CLEAN, ['{"type":"start","rulebook":"price-time"}']], /2.log is a trace and .*1.log is not/],
])("input with nothing to judge is refused with its cause: %#", async (files, message) => {
  await expect(audited(files)).rejects.toMatchObject({ name: "UsageError", message: expect.stringMatching(message) });
});
