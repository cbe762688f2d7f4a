import { closeSync, createReadStream, fstatSync, openSync, readSync } from "node:fs";
import { UsageError } from "../errors.js";
import { accessError, errorAt } from "./errors.js";
import { gunzipped, isGzip } from "./gzip.js";

export const MEGABYTE = 1024 * 1024;
const MAX_FILE_BYTES = 64 * MEGABYTE;
const MAX_LINE_LENGTH = 8 * MEGABYTE;
const CHUNK_BYTES = 64 * 1024;
/** Enough of a file's beginning to tell its encoding. */
const SAMPLE_BYTES = 64;
const LINE_END = /\r\n?|\n/g;

export interface Line {
  readonly text: string;
  /** Counted from 1. */
  readonly line: number;
}

interface ReadOptions {
  readonly maxBytes?: number;
  /** Undecodable bytes become U+FFFD, for a caller that checks the parts it uses. */
  readonly lenient?: boolean;
}

/** A whole file as text, from UTF-8 or UTF-16, with no byte-order mark and with every line end as `\n`. */
export function readText(path: string, { maxBytes = MAX_FILE_BYTES, lenient = false }: ReadOptions = {}): string {
  return decode(path, readBytes(path, maxBytes), lenient).replace(/\r\n?/g, "\n");
}

/** The lines of a file that are not blank, from a whole read. */
export function* linesOf(path: string): Generator<Line> {
  const text = readText(path);
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const kept = keep(path, text.slice(start, end), line);
    if (kept) yield kept;
    start = end + 1;
  }
}

/** Consecutive lines of a file, blank ones too. Each character of a text is one byte of its UTF-8. */
export interface LineBatch {
  readonly texts: readonly string[];
  /** The number of the first. */
  readonly line: number;
  /** The file is a gzip archive that stops before its end. Only the last batch says so. */
  readonly isCutShort?: boolean;
}

/**
 * The lines of a file, gzipped or not, in bounded memory whatever its size. Each line is a string of its own, since a
 * piece of a longer string would keep the whole alive.
 */
export async function* readLineBatches(path: string): AsyncGenerator<LineBatch> {
  let rest = "";
  let line = 1;
  let afterReturn = false;
  let isCutShort = false;
  try {
    for await (const bytes of utf8Of(path)) {
      const text = bytes.toString("latin1");
      const texts: string[] = [];
      // A CRLF may be cut in two by the end of a chunk.
      let start = afterReturn && text.startsWith("\n") ? 1 : 0;
      if (text) afterReturn = text.endsWith("\r");
      for (let feed = text.indexOf("\n", start), back = text.indexOf("\r"); feed >= 0 || back >= 0; ) {
        const end = back >= 0 && (feed < 0 || back < feed) ? back : feed;
        const whole = rest + bytes.toString("latin1", start, end);
        refuseIfLong(path, whole, line + texts.length);
        texts.push(withoutMark(whole));
        rest = "";
        start = end === back && feed === end + 1 ? end + 2 : end + 1;
        if (feed >= 0 && feed < start) feed = text.indexOf("\n", start);
        if (back >= 0 && back < start) back = text.indexOf("\r", start);
      }
      rest += bytes.toString("latin1", start);
      if (texts.length > 0) yield { texts, line };
      line += texts.length;
      refuseIfLong(path, rest, line);
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (!code.startsWith("Z_")) throw accessError("read", path, error);
    if (code !== "Z_BUF_ERROR") throw errorAt(path, line, `the gzip archive is damaged here or before: ${message}`);
    isCutShort = true;
  }
  yield { texts: [withoutMark(rest)], line, isCutShort };
}

const withoutMark = (bytes: string) => (bytes.startsWith("\xef\xbb\xbf") ? bytes.slice(3) : bytes);

/** A line of a batch as text. Undecodable bytes become U+FFFD. */
export const decoded = (bytes: string): string =>
  /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, "latin1").toString() : bytes;

function keep(path: string, text: string, line: number): Line | undefined {
  refuseIfLong(path, text, line);
  if (text.trim() === "") return undefined;
  // Joining files leaves each one's byte-order mark at the start of a line.
  return { text: text.startsWith("\ufeff") ? text.slice(1) : text, line };
}

function refuseIfLong(path: string, text: string, line: number): void {
  if (text.length > MAX_LINE_LENGTH) {
    throw errorAt(path, line, `the line is longer than the limit of ${MAX_LINE_LENGTH / MEGABYTE} MB`);
  }
}

/** A file's content, unpacked, and turned into UTF-8 if it is UTF-16. */
async function* utf8Of(path: string): AsyncGenerator<Buffer> {
  const stored = await withBeginning(createReadStream(path, { highWaterMark: CHUNK_BYTES }));
  const { beginning, chunks } = isGzip(stored.beginning) ? await withBeginning(gunzipped(stored.chunks)) : stored;
  const encoding = encodingOf(path, beginning.subarray(0, SAMPLE_BYTES));
  if (encoding === "utf-8") return yield* chunks;
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** Looks far enough into a stream to tell its encoding, even if it is a pipe, and takes nothing from it. */
async function withBeginning(stream: AsyncIterable<Buffer>) {
  const source = stream[Symbol.asyncIterator]();
  let beginning: Buffer = Buffer.alloc(0);
  while (beginning.length < SAMPLE_BYTES) {
    const next = await source.next();
    if (next.done) break;
    beginning = Buffer.concat([beginning, next.value]);
  }
  async function* chunks() {
    yield beginning;
    yield* { [Symbol.asyncIterator]: () => source };
  }
  return { beginning, chunks: chunks() };
}

/** Counts as it reads, since a pipe or a device does not know its size. */
function readBytes(path: string, maxBytes: number): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const stated = fstatSync(file).size;
    const chunks: Buffer[] = [];
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let total = 0; Math.max(stated, total) <= maxBytes; ) {
      const length = readSync(file, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    }
    throw new UsageError(`${path}: the file is larger than the limit of ${maxBytes / MEGABYTE} MB`);
  } catch (error) {
    throw accessError("read", path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function decode(path: string, bytes: Buffer, lenient: boolean): string {
  const encoding = encodingOf(path, bytes.subarray(0, SAMPLE_BYTES));
  try {
    return new TextDecoder(encoding, { fatal: !lenient }).decode(bytes);
  } catch {
    // The strict decoder knows whether a byte is bad, and the forgiving one shows where.
    const text = new TextDecoder(encoding).decode(bytes);
    const before = text.slice(0, text.indexOf("\ufffd")).match(LINE_END)?.length ?? 0;
    throw errorAt(path, 1 + before, `this is not valid ${encoding.toUpperCase()}; save the file as UTF-8`);
  }
}

const NOT_TEXT = [
  [/^(fffe0000|0000feff|..000000..000000|000000..000000..)/, "this is UTF-32 or binary data; save it as UTF-8"],
  [/^1f8b/, "this is a gzip archive; unpack it first"],
  [/^(425a68..314159|fd377a585a00|28b52ffd)/, "this is a bzip2, xz or zstd archive; unpack it first"],
  [/^(504b0304|d0cf11e0)/, "this is a workbook or a zip archive; save it as plain text or CSV"],
] as const;

function encodingOf(path: string, sample: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  const hex = sample.toString("hex");
  const refusal = NOT_TEXT.find(([signature]) => signature.test(hex));
  if (refusal) throw errorAt(path, 1, refusal[1]);
  if (hex.startsWith("fffe")) return "utf-16le";
  if (hex.startsWith("feff")) return "utf-16be";
  // With no mark, UTF-16 shows in the zero half of each ASCII character.
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) * 4 > sample.length) return "utf-16le";
  return zeros(0) * 4 > sample.length ? "utf-16be" : "utf-8";
}
