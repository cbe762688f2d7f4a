import { CsvError, parse } from "csv-parse/sync";
import type { Security } from "../../oracles/market/events.js";
import { Exact } from "../../oracles/market/price.js";
import { didYouMean, shown } from "../spelling.js";
import { complaint, firstComplaint } from "../wire/complaints.js";
import { securitySchema } from "../wire/schemas.js";
import { errorAt } from "./errors.js";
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

/** A strange heading with one of these words probably means the field, and ignoring it would leave a wrong default. */
const TELLING_WORDS: ReadonlyMap<string, Field> = new Map([
  ["tier", "tier"],
  ["lot", "roundLot"],
  ["pilot", "pilotGroup"],
  ["group", "pilotGroup"],
  ["pause", "pauseTrigger"],
  ["trigger", "pauseTrigger"],
  ["close", "previousClose"],
]);

const TRAILER = /^(file creation time|end_file$)/i;

/** By position: a field, a column that we do not read, or one with no heading. */
type Columns = readonly (Field | "ignored" | undefined)[];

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
    if (!isFurniture(row, header, columns)) {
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

/** Of the lines with a symbol column, under any delimiter, the one with the most columns that we know. */
function findHeader(path: string, text: string): { header: Row; delimiter: string } {
  const known = ({ cells }: Row) => cells.filter((cell) => HEADINGS.has(plain(cell))).length;
  const [best] = text
    .split("\n", HEADER_LINES)
    .flatMap((line, index) =>
      DELIMITERS.map((delimiter) => ({ delimiter, header: { cells: cellsOf(line, delimiter), line: index + 1 } })),
    )
    .filter(({ header }) => header.cells.some((cell) => HEADINGS.get(plain(cell)) === "symbol"))
    .sort(({ header: a }, { header: b }) => known(b) - known(a) || a.line - b.line || b.cells.length - a.cells.length);
  if (!best) throw errorAt(path, 1, `no header with a "symbol" column in the first ${HEADER_LINES} lines`);
  return best;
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

function columnsOf(path: string, { cells, line }: Row): Columns {
  const fields = cells.map((cell) => HEADINGS.get(plain(cell)));
  const absent = FIELDS.filter((field) => !fields.includes(field));
  return cells.map((cell, index) => {
    const field = fields[index];
    if (field && fields.indexOf(field) !== index) throw errorAt(path, line, `two columns give the ${field}`);
    if (field || cell === "") return field;
    const words = cell.split(/\P{L}|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => TELLING_WORDS.get(word.toLowerCase()));
    const meant = absent.find((each) => words.includes(each));
    const guess = didYouMean(meant ?? cell, absent);
    if (guess) throw errorAt(path, line, `unknown column ${shown(cell)}${guess}`);
    return "ignored";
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

/** A row with nothing to read, a trailer, a note, or the header again where two files were joined. */
function isFurniture({ cells }: Row, header: Row, columns: Columns): boolean {
  if (cells.every((cell, index) => columns[index] === "ignored" || !/[\p{L}\p{N}]/u.test(cell))) return true;
  if (cells.every((cell, index) => cell === header.cells[index]) || cells.some((cell) => TRAILER.test(cell)))
    return true;
  const [first = "", ...others] = cells.filter((cell) => cell !== "");
  // "TOTAL" and "ABC PR A" may be symbols. "Total" and "12 rows" are not.
  return /^(#|Totals?:?$)/.test(first) || (others.length === 0 && /\s/.test(first) && /\p{Ll}{4}/u.test(first));
}

function securityOf(path: string, { cells, line }: Row, columns: Columns): Security {
  const fields: Partial<Record<Field, unknown>> = {};
  for (const [index, cell] of cells.entries()) {
    const field = columns[index];
    if (cell === "" || field === "ignored") continue;
    if (!field) throw errorAt(path, line, `${shown(cell)} is in a column with no heading`);
    if (cell.includes("\ufffd")) throw errorAt(path, line, `${field} is not valid UTF-8; save the file as UTF-8`);
    if (/\p{Cc}/u.test(cell)) throw errorAt(path, line, `${field} holds a control character: ${shown(cell)}`);
    fields[field] = VALUES[field](cell);
  }
  const parsed = securitySchema.safeParse(fields, { error: complaint });
  if (!parsed.success) throw errorAt(path, line, firstComplaint(parsed.error.issues).cause);
  return parsed.data;
}

/** A number as a spreadsheet or pandas writes it. What could be read two ways, such as `1,234`, is left to be refused. */
function decimal(cell: string): string {
  if (/^\d+(\.\d+)?e[+-]?\d\d?$/i.test(cell)) return new Exact(cell).toFixed();
  if (/^\d{1,3}([,\s]\d{3})+\.\d+$/.test(cell)) return cell.replace(/[,\s]/g, "");
  if (/^\d{1,3}([.\s]\d{3})+,\d+$/.test(cell)) return cell.replace(/[.\s]/g, "").replace(",", ".");
  return /^(0,\d+|\d+,(\d{1,2}|\d{4,}))$/.test(cell) ? cell.replace(",", ".") : cell;
}

/** `100.0` is a hundred, but `1.000` may be one or a thousand. */
const whole = (cell: string) => (/^\d+(\.00?)?$/.test(decimal(cell)) ? Number(decimal(cell)) : cell);

const VALUES: Readonly<Record<Field, (cell: string) => unknown>> = {
  symbol: (cell) => cell,
  tier: whole,
  roundLot: whole,
  pilotGroup: (cell) => cell.toUpperCase(),
  pauseTrigger: (cell) => decimal(cell.replace(/\s*%$/, "")),
  previousClose: (cell) => decimal(cell.replace(/^\$\s*/, "")),
};
