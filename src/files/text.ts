import { closeSync, createReadStream, fstatSync, openSync, readSync } from "node:fs";
import { UsageError } from "../errors.js";
import { accessError, errorAt } from "./errors.js";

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
  const bytes = readBytes(path, maxBytes);
  return decoderFor(path, bytes, lenient)(bytes, { line: 1, last: true }).replace(/\r\n?/g, "\n");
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

/** The lines of a file that are not blank, in bounded memory whatever its size. */
export async function* readLines(path: string, { lenient = false }: Pick<ReadOptions, "lenient"> = {}) {
  let decode: Decode | undefined;
  let rest = "";
  let line = 1;
  let afterReturn = false;
  for await (const { bytes, last } of chunksOf(path)) {
    decode ??= decoderFor(path, bytes, lenient);
    const text = decode(bytes, { line, last });
    // A CRLF may be cut in two by the end of a chunk.
    const pieces = (afterReturn && text.startsWith("\n") ? text.slice(1) : text).split(LINE_END);
    if (text) afterReturn = text.endsWith("\r");
    pieces[0] = rest + pieces[0];
    rest = last ? "" : (pieces.pop() ?? "");
    for (const piece of pieces) {
      const kept = keep(path, piece, line++);
      if (kept) yield kept;
    }
    refuseIfLong(path, rest, line);
  }
}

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

/** The first chunk is long enough to tell the encoding, even from a pipe. */
async function* chunksOf(path: string): AsyncGenerator<{ bytes: Buffer; last: boolean }> {
  let held: Buffer = Buffer.alloc(0);
  let begun = false;
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
      held = held.length === 0 ? chunk : Buffer.concat([held, chunk]);
      begun ||= held.length >= SAMPLE_BYTES;
      if (!begun) continue;
      yield { bytes: held, last: false };
      held = Buffer.alloc(0);
    }
  } catch (error) {
    throw accessError("read", path, error);
  }
  yield { bytes: held, last: true };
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

type Decode = (bytes: Buffer, place: { line: number; last: boolean }) => string;

function decoderFor(path: string, beginning: Buffer, lenient: boolean): Decode {
  const encoding = encodingOf(path, beginning.subarray(0, SAMPLE_BYTES));
  // The strict decoder knows whether a byte is bad, and the forgiving one shows where.
  const strict = new TextDecoder(encoding, { fatal: true });
  const forgiving = new TextDecoder(encoding);
  return (bytes, { line, last }) => {
    const text = forgiving.decode(bytes, { stream: !last });
    try {
      if (!lenient) strict.decode(bytes, { stream: !last });
    } catch {
      const before = text.slice(0, text.indexOf("\ufffd")).match(LINE_END)?.length ?? 0;
      throw errorAt(path, line + before, `this is not valid ${encoding.toUpperCase()}; save the file as UTF-8`);
    }
    return text;
  };
}

const NOT_TEXT = [
  [/^(fffe0000|0000feff|..000000..000000|000000..000000..)/, "this is UTF-32 or binary data; save it as UTF-8"],
  [/^1f8b/, "this is a gzip archive; unpack it first"],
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
