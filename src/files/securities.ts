import { CsvError, parse } from "csv-parse/sync";
import type { Security } from "../../oracles/market/events.js";
import { securitySchema } from "../wire/schemas.js";
import { complaint, firstComplaint } from "./complaints.js";
import { didYouMean, errorAt, shown } from "./errors.js";
import { MEGABYTE, readText } from "./text.js";

type Field = keyof Security;

const FIELDS = Object.keys(securitySchema.shape) as Field[];
const DELIMITERS = [",", ";", "\t", "|"];
/** How far down the header may be, below titles and notes. */
const HEADER_LINES = 20;

const plain = (heading: string) => heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** Our own headings, and Nasdaq's and FINRA's for the same things. */
const HEADINGS: ReadonlyMap<string, Field> = new Map([
  ...FIELDS.map((field) => [plain(field), field] as const),
  ["actsymbol", "symbol"],
  ["ticker", "symbol"],
  ["tickersymbol", "symbol"],
  ["roundlotsize", "roundLot"],
  ["ticksizepilotprogramgroup", "pilotGroup"],
]);

/** A published list has one of these, and other columns of no use to us. In our own, a strange column is a mistake. */
const PUBLISHED = new Set(["securityname", "companyname", "roundlotsize", "ticksizepilotprogramgroup"]);
const TRAILER = /^(file creation time|end_file$|totals?:?$)/i;

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** Reads a table of securities: our own columns, Nasdaq's symbol directory or FINRA's Tick Pilot list. */
export function readSecurities(path: string): Security[] {
  // A spreadsheet saves company names in a legacy code page. They are not read, so they may be garbled.
  const text = readText(path, { maxBytes: 16 * MEGABYTE, lenient: true });
  if (text.trim() === "") throw errorAt(path, 1, "the file is empty");
  const { header, delimiter } = findHeader(path, text);
  const columns = columnsOf(path, header);
  const lines = new Map<string, number>();
  const securities: Security[] = [];
  for (const row of rowsBelow(path, text, header, delimiter)) {
    if (row.cells.some((cell) => cell !== "") && !isFurniture(row, header, columns)) {
      const security = securityOf(path, row, columns);
      const earlier = lines.get(security.symbol);
      if (earlier) throw errorAt(path, row.line, `${shown(security.symbol)} is already listed on line ${earlier}`);
      lines.set(security.symbol, row.line);
      securities.push(security);
    }
  }
  if (securities.length === 0) throw errorAt(path, header.line, "no securities follow the header");
  return securities;
}

const CSV = { relax_column_count: true, relax_quotes: true, skip_empty_lines: true, record_delimiter: "\n" } as const;

/** The first line with a symbol column, under the delimiter that gives it the most columns that we know. */
function findHeader(path: string, text: string): { header: Row; delimiter: string } {
  const known = (cells: readonly string[]) => cells.filter((cell) => HEADINGS.has(plain(cell))).length;
  for (const [index, line] of text.split("\n", HEADER_LINES).entries()) {
    const [best] = DELIMITERS.map((delimiter) => ({ delimiter, cells: cellsOf(line, delimiter) }))
      .filter(({ cells }) => cells.some((cell) => HEADINGS.get(plain(cell)) === "symbol"))
      .sort((a, b) => known(b.cells) - known(a.cells) || b.cells.length - a.cells.length);
    if (best) return { header: { cells: best.cells, line: index + 1 }, delimiter: best.delimiter };
  }
  throw errorAt(path, 1, `no header with a "symbol" column in the first ${HEADER_LINES} lines`);
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return (parse(line.slice(0, 10_000), { ...CSV, delimiter })[0] ?? []).map(tidy);
  } catch {
    // A title may have a quote that never closes.
    return [];
  }
}

/** Quotes survive the parser where a space stands before them. */
const tidy = (cell: string) => cell.trim().replace(/^"(.*)"$/s, (_, inner) => inner.trim());

function columnsOf(path: string, { cells, line }: Row): (Field | "ignored" | undefined)[] {
  const published = cells.some((cell) => PUBLISHED.has(plain(cell)));
  const seen = new Set<Field>();
  return cells.map((cell) => {
    const field = HEADINGS.get(plain(cell));
    if (field && seen.has(field)) throw errorAt(path, line, `two columns give the ${field}`);
    if (field) seen.add(field);
    if (field || cell === "") return field;
    if (published) return "ignored";
    const advice = didYouMean(cell, FIELDS) || `; the columns are ${FIELDS.join(", ")}`;
    throw errorAt(path, line, `unknown column ${shown(cell)}${advice}`);
  });
}

function rowsBelow(path: string, text: string, header: Row, delimiter: string): Row[] {
  const body = text.split("\n").slice(header.line).join("\n");
  const rows: Row[] = [];
  try {
    parse(body, {
      ...CSV,
      delimiter,
      on_record: (cells, { lines }) => void rows.push({ cells: cells.map(tidy), line: header.line + lines }),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw errorAt(path, (rows.at(-1)?.line ?? header.line) + 1, "a quote is opened and never closed");
  }
  return rows;
}

/** A trailer, a comment, or the header again where two files were joined. */
function isFurniture({ cells }: Row, header: Row, columns: ReturnType<typeof columnsOf>): boolean {
  const [first = "", ...others] = cells.filter((cell) => cell !== "");
  const symbolColumn = columns.indexOf("symbol");
  if (TRAILER.test(first) || first.startsWith("#")) return true;
  if (cells[symbolColumn] === header.cells[symbolColumn]) return true;
  // A symbol may hold one space, as in "BRK B"; more words than that, alone on a row, are a note.
  return others.length === 0 && /\s\S+\s|:\s/.test(first);
}

function securityOf(path: string, { cells, line }: Row, columns: ReturnType<typeof columnsOf>): Security {
  const fields: Partial<Record<Field, unknown>> = {};
  for (const [index, cell] of cells.entries()) {
    const field = columns[index];
    if (cell === "" || field === "ignored") continue;
    if (!field) throw errorAt(path, line, `${shown(cell)} is in a column with no heading`);
    if (/[\ufffd\p{Cc}]/u.test(cell)) {
      throw errorAt(path, line, `${field} has a character that is not text; save the file as UTF-8`);
    }
    fields[field] = VALUES[field](cell);
  }
  const parsed = securitySchema.safeParse(fields, { error: complaint });
  if (!parsed.success) throw errorAt(path, line, firstComplaint(parsed.error.issues).cause);
  return parsed.data;
}

/** `100.0` is how pandas writes a whole number in a column with gaps. `1.000` could be a thousand, so it is refused. */
const whole = (cell: string) => (/^\d+(\.00?)?$/.test(cell) ? Number(cell) : cell);

/** A comma is a decimal point only where it cannot be a thousands mark. */
function decimal(cell: string): string {
  if (/^\d{1,3}(,\d{3})+\.\d+$/.test(cell)) return cell.replaceAll(",", "");
  return /^(0,\d+|\d+,(\d{1,2}|\d{4,}))$/.test(cell) ? cell.replace(",", ".") : cell;
}

const VALUES: Readonly<Record<Field, (cell: string) => unknown>> = {
  symbol: (cell) => cell,
  tier: whole,
  roundLot: whole,
  pilotGroup: (cell) => cell.toUpperCase(),
  pauseTrigger: (cell) => decimal(cell.replace(/\s*%$/, "")),
  previousClose: (cell) => decimal(cell.replace(/^\$\s*/, "")),
};
