import assert from "node:assert/strict";
import { test } from "vitest";
import { Exchange } from "../engine/exchange.js";
import { sideOf } from "../market/events.js";
import { parseClock } from "../market/time.js";
import { rulebookNamed } from "../rulebooks.js";
import { DEFAULT_SETTINGS } from "../vocabulary.js";
import { AS_WRITTEN, fields, items, MIRRORED, readEvent, readReport, readRow, words } from "./notation.js";

/**
 * Tests a session, written one event to a line:
 *
 *     [TIME] EVENT [=> REPORT, ...] [| ROW, ...] [# NOTE, ...]
 *     sell b 100@10.00 ioc => b takes a 100@10.00 | a 200@10.00 shows 100 # book.reserve b a
 *
 * - The time is 10:00:00 until a line gives another. An order named `_` gets a fresh id.
 * - The reports are all that the event brings, in order, less `accepted`.
 * - The rows, if given, are the whole book in priority order, or `empty`.
 * - A note is a clause and its orders, with `~` before it if it only places an order. A clause that an example
 *   names anywhere must be noted on the lines that name it and on no other. `not CLAUSE` names one that never is.
 * - A line that starts with `=>`, `|` or `#`, or follows a comma, continues the one before.
 *
 * The setup is a rulebook, then any settings and fields of the securities A and B. An example also runs mirrored,
 * unless the setup says `unmirrored`: percentages and the $1.00 boundary are not symmetric.
 * `unmonitored` leaves out obligation reports.
 */
export function example(title, setup, script) {
  test(title, () => play(setup, script, AS_WRITTEN));
  if (!setup.includes("unmirrored")) test(`${title} (mirrored)`, () => play(setup, script, MIRRORED));
}

function open(setup) {
  const [id, ...rest] = words(setup);
  const rulebook = rulebookNamed(id);
  const { date = rulebook.date, close, unmirrored: _, unmonitored, ...others } = fields(rest, AS_WRITTEN);
  const [settings, security] = [{}, {}];
  for (const [name, value] of Object.entries(others)) (name in DEFAULT_SETTINGS ? settings : security)[name] = value;
  const securities = ["A", "B"].map((symbol) => ({ symbol, ...security }));
  const start = { type: "start", rulebook: id, date, close: close && parseClock(close), settings, securities };
  return { rulebook, unmonitored, noting: new Exchange(rulebook, start), plain: new Exchange(rulebook, start) };
}

function readLines(script) {
  const lines = script
    .replace(/\n\s*(=>|\||#)/g, " $1")
    .replace(/,\n/g, ",")
    .trim();
  return lines.split(/\s*\n\s*/).map((text) => {
    const [, event, reports, rows, notes] = /^(.*?)(?:=>(.*?))?(?:\|(.*?))?(?:#(.*))?$/.exec(text);
    return {
      text,
      event: words(event),
      reports: reports ? items(reports) : [],
      rows,
      notes: notes ? items(notes) : [],
    };
  });
}

function play(setup, script, view) {
  const { rulebook, unmonitored, noting, plain } = open(setup);
  const lines = readLines(script);
  const named = new Set(lines.flatMap(({ notes }) => notes.map(([a, b]) => (a === "not" ? b : a.replace("~", "")))));
  const orders = new Map();
  let time = parseClock("10:00:00");
  for (const [index, line] of lines.entries()) {
    const same = (actual, expected) => {
      try {
        assert.deepEqual(actual, expected);
      } catch (error) {
        error.message = `${line.text}\n${error.message}`;
        throw error;
      }
    };
    if (/^\d/.test(line.event[0])) time = parseClock(line.event.shift());
    const event = { ...readEvent(line.event, view), time, book: line.rows !== undefined };
    if (event.id === "_") event.id = `_${index}`;
    const notes = [];
    const answer = noting.apply(event, notes);
    same(plain.apply(event), answer);

    const reports = line.reports.map((report) => readReport(report, event, view));
    if (event.type === "order" && reports[0]?.type !== "rejected") {
      reports.unshift({ type: "accepted", id: event.id });
      orders.set(event.id, { symbol: event.symbol, side: sideOf(event.side) });
    }
    same(
      answer.reports.filter(({ type }) => !(unmonitored && type === "obligation")),
      reports,
    );
    same(answer.book, line.rows && expectedBook(line.rows, orders, view));
    same(
      notes.filter(({ clause }) => !rulebook.clauses.has(clause)),
      [],
    );
    const given = notes.filter(({ clause }) => named.has(clause)).map(printNote);
    const wanted = line.notes.filter(([first]) => first !== "not").map((note) => note.join(" "));
    same([...new Set(given)].sort(), wanted.sort());
  }
}

const printNote = ({ clause, orders, latent }) => [latent ? `~${clause}` : clause, ...orders].join(" ");

function expectedBook(text, orders, view) {
  if (text.trim() === "empty") return [];
  const rows = items(text).map((row) => ({ ...readRow(row, view), ...orders.get(row[0]) }));
  return rows.sort((a, b) => a.symbol.localeCompare(b.symbol) || a.side.localeCompare(b.side));
}
