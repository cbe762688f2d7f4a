import { VOCABULARY } from "../vocabulary.js";
import type { Answer, BookRow, DepthLevel, Report } from "./answers.js";
import type { Event, Start } from "./events.js";
import { formatPrice } from "./price.js";

/** The fields of an event that hold a price. */
const PRICE_FIELDS = new Set([...VOCABULARY.fieldsOf("price"), ...VOCABULARY.fieldsOf("amount")]);

/** These give the same value with its prices as decimal strings, as the wire, files and reports hold them. */
export function printEvent(event: Event): Event<string> {
  const printed: Record<string, unknown> = { ...event };
  for (const field in printed) {
    const value = printed[field];
    if (typeof value === "number" && PRICE_FIELDS.has(field)) printed[field] = formatPrice(value);
  }
  return printed as unknown as Event<string>;
}

export function printStart(start: Start): Start<string> {
  const securities = start.securities.map(({ previousClose, ...security }) =>
    previousClose === undefined ? security : { ...security, previousClose: formatPrice(previousClose) },
  );
  return { ...start, securities };
}

export function printReport(report: Report): Report<string> {
  return report.type === "trade" ? { ...report, price: formatPrice(report.price) } : report;
}

export function printRow(row: BookRow): BookRow<string> {
  const displayPrice = row.displayPrice === null ? null : formatPrice(row.displayPrice);
  return { ...row, price: formatPrice(row.price), displayPrice };
}

export const printLevel = (level: DepthLevel): DepthLevel<string> => ({ ...level, price: formatPrice(level.price) });

export function printAnswer({ reports, book, depth }: Answer): Answer<string> {
  return {
    reports: reports.map(printReport),
    ...(book && { book: book.map(printRow) }),
    ...(depth && { depth: depth.map(printLevel) }),
  };
}
