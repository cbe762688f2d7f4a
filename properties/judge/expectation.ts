import type { Answer, BookRow, Report } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import type { Expectation, ReportPattern } from "../case.js";
import type { Scope } from "../scope.js";
import { compareTrades, without } from "./compare.js";
import { compareBooks, queuesOf } from "./compare-books.js";
import { compareDepth } from "./compare-depth.js";
import type { Difference, Exhibit } from "./difference.js";
import { reworded } from "./reworded.js";
import { isOwed, mergeTrades, type SymbolOf, tradesIn } from "./tolerances.js";

const MOST_ROWS = 20;

const isEqual = (wanted: unknown, value: unknown) =>
  Array.isArray(wanted) && Array.isArray(value)
    ? String(wanted.toSorted()) === String(value.toSorted())
    : wanted === value;

/** A reason is free text, and never compared. */
const matches = (pattern: object) => (value: object) =>
  Object.entries(pattern).every(
    ([field, wanted]) => field === "reason" || isEqual(wanted, (value as Record<string, unknown>)[field]),
  );

/** A pattern in words, since one with some fields left out is no report. */
function described(pattern: ReportPattern, reference: readonly Report[]): Exhibit {
  const { type = "report", ...fields } = pattern;
  return reference.find(matches(pattern)) ?? `${type} ${Object.values(fields).join(" ")}`.trim();
}

/** How an answer falls short of a case's `expect`. The reference's answer only says which tolerances apply. */
export function checkExpectation(
  event: Event,
  expect: Expectation,
  answers: { readonly actual: Answer; readonly reference: Answer },
  scope: Scope,
  symbolOf: SymbolOf,
): Difference[] {
  const { actual, reference } = answers;
  const given = reworded(event, reference.reports, actual.reports, scope.rulebook);
  const trades = mergeTrades(tradesIn(given), symbolOf);
  const forms = [...given, ...trades];
  const differences: Difference[] = [];
  const add = (expected: Exhibit[], shown: readonly Exhibit[]) =>
    differences.push({ symptom: "acknowledgement", orders: [], expected, actual: shown });
  if (expect.trades) {
    const due = expect.trades.map((trade) => ({ type: "trade" as const, ...trade }));
    differences.push(...compareTrades(mergeTrades(due, symbolOf), trades));
  }
  for (const pattern of expect.reports ?? []) {
    const found = [...forms, ...actual.reports].some(matches(pattern));
    if (!found) add([described(pattern, reference.reports)], given.length > 0 ? given : ["no report"]);
  }
  for (const pattern of expect.absent ?? []) {
    const found = forms.find(matches(pattern));
    if (found) add(["no such report"], [found]);
  }
  if (actual.book) differences.push(...checkBook(expect, actual.book, reference.book ?? []));
  if (actual.depth && expect.depth) differences.push(...compareDepth(expect.depth, actual.depth));
  return differences;
}

function checkBook(
  { book = {}, queues = [] }: Expectation,
  rows: readonly BookRow[],
  reference: readonly BookRow[],
): Difference[] {
  const rowOf = (id: string, among = rows) => among.find((row) => row.id === id);
  const misplaced = Object.entries(book).flatMap(([id, fields]): Difference[] => {
    const [row, like] = [rowOf(id), rowOf(id) ?? rowOf(id, reference)];
    if (fields === null) return row ? compareBooks([], [row]) : [];
    if (like) return compareBooks([{ ...like, ...fields }], row ? [row] : []);
    return [{ symptom: "missing-row", orders: [id], expected: [`${id} rests`], actual: [`${id} is not on the book`] }];
  });
  const misordered = queues.flatMap((queue): Difference[] => {
    const given = rows.map(({ id }) => id).filter((id) => queue.includes(id));
    if (given.length === queue.length && given.every((id, index) => id === queue[index])) return [];
    const told = (ids: readonly string[]) => [`the queue is ${ids.join(", ") || "empty"}`];
    return [{ symptom: "queue", orders: queue, expected: told(queue), actual: told(given) }];
  });
  return [...misplaced, ...misordered];
}

/** The reference's answer as an `expect`, with what the engine wrongly added ruled out. */
export function expectationOf(event: Event, reference: Answer, actual: Answer | undefined, scope: Scope): Expectation {
  const notices = (reports: readonly Report[]) =>
    reports
      .filter((report) => report.type !== "trade" && isOwed(report, scope.hello.features))
      .map((report): Report => (report.type === "rejected" ? { type: report.type, id: report.id } : report));
  const reports = notices(reference.reports);
  const surplus = without(notices(reworded(event, reference.reports, actual?.reports ?? [], scope.rulebook)), reports);
  // A pattern cannot say "only once", and a symbol that is not the session's cannot be written in a case.
  const absent = surplus
    .filter((report) => !reports.some(matches(report)))
    .map((report) =>
      report.type === "obligation" && !reports.some(({ type }) => type === "obligation")
        ? { type: report.type }
        : report,
    );
  return {
    trades: tradesIn(reference.reports).map(({ type: _, ...trade }) => trade),
    ...(reports.length > 0 && { reports }),
    ...(absent.length > 0 && { absent }),
    ...(reference.book && bookExpectation(reference.book, actual?.book ?? [])),
    ...(reference.depth && { depth: reference.depth }),
  };
}

function bookExpectation(
  reference: readonly BookRow[],
  actual: readonly BookRow[],
): Pick<Expectation, "book" | "queues"> {
  const differences = compareBooks(reference, actual);
  const involved = differences.flatMap(({ orders }) => orders).slice(0, MOST_ROWS);
  const ids = new Set([...(reference.length <= MOST_ROWS ? reference.map(({ id }) => id) : []), ...involved]);
  const book = [...ids].map((id) => {
    const row = reference.find((each) => each.id === id);
    return [
      id,
      row
        ? { side: row.side, qty: row.qty, price: row.price, displayPrice: row.displayPrice, displayQty: row.displayQty }
        : null,
    ];
  });
  const queues = [...queuesOf(reference.filter(({ id }) => ids.has(id))).values()].filter((queue) => queue.length > 1);
  return { book: Object.fromEntries(book), ...(queues.length > 0 && { queues }) };
}
