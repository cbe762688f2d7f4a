import { SECRET_TAGS, TAG } from "./tags.js";
import { DEFAULT_VERSION, type Version } from "./versions.js";

// Messages are held as latin1 strings, so that one character is one byte on the wire.

export const SOH = "\x01";
/** Room for a book of some 30,000 orders. */
export const MAX_BODY_BYTES = 4 * 1024 * 1024;

const TRAILER_BYTES = "10=000\x01".length;
const HEAD = new RegExp(`^8=FIX[^${SOH}]{0,8}${SOH}9=(\\d{1,10})${SOH}`);
const TRAILER = new RegExp(`^${SOH}10=\\d{3}${SOH}$`);
const MAX_HEAD_BYTES = 27;
const SHOWN_BYTES = 400;

/** By the tag of a length, the tag of the data that it measures. Only data may hold a SOH. */
export const DATA_AFTER: ReadonlyMap<number, number> = new Map([
  [90, 91],
  [93, 89],
  [95, 96],
  [212, 213],
  ...[348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621, 1184, 1401, 1403].map(
    (tag) => [tag, tag + 1] as const,
  ),
]);

/** A field with no value is left out. */
export type Field = readonly [tag: number, value: string | number | undefined];

export interface Message {
  readonly type: string;
  /** Of a repeated tag, the first. `fieldsInOrder` gives the entries of a repeating group. */
  readonly fields: ReadonlyMap<number, string>;
  readonly raw: string;
  /** Whether any tag comes more than once. */
  readonly repeats?: boolean;
}

/** Bytes that are no FIX message. `problem` completes "a message that ...". */
export class Garbled {
  constructor(
    readonly problem: string,
    readonly raw: string,
  ) {}
}

/** The start of a message as people write FIX, with no password in it. The message may be damaged. */
export function shown(raw: string): string {
  const delimiter = raw.includes(SOH) ? SOH : "|";
  let text = "";
  let measured = { tag: 0, bytes: 0 };
  for (let at = 0; at < raw.length && text.length < SHOWN_BYTES; ) {
    const [name = "", digits] = /^(\d{1,9})=/.exec(raw.slice(at, at + 10)) ?? [];
    const tag = Number(digits);
    const found = raw.indexOf(delimiter, at + name.length + (tag === measured.tag ? measured.bytes : 0));
    const end = found < 0 ? raw.length : found;
    const value = raw.slice(at + name.length, end);
    text += name + (SECRET_TAGS.has(tag) ? "***" : value) + (found < 0 ? "" : "|");
    measured = { tag: DATA_AFTER.get(tag) ?? 0, bytes: /^\d+$/.test(value) ? Number(value) : 0 };
    at = end + 1;
  }
  return text.slice(0, SHOWN_BYTES).replaceAll(SOH, "|");
}

export function encodeFields(fields: readonly Field[]): string {
  let text = "";
  for (const [tag, value] of fields) {
    if (value === undefined) continue;
    if (typeof value === "string" && (value === "" || value.includes(SOH))) {
      throw new RangeError(`The value of FIX tag ${tag} is empty or holds the delimiter`);
    }
    text += `${tag}=${value}${SOH}`;
  }
  return text;
}

function checksum(text: string): string {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return String(sum % 256).padStart(3, "0");
}

/** Wraps encoded fields, from MsgType on, in the BeginString, BodyLength and CheckSum. */
export function frame(body: string, version: Version = DEFAULT_VERSION): string {
  const text = `8=${version}${SOH}9=${body.length}${SOH}${body}`;
  return `${text}10=${checksum(text)}${SOH}`;
}

/** Visits each field in turn, and gives the problem that stops it, if any. A tag may be any whole number here. */
function scan(raw: string, visit: (tag: number, value: string) => void): string | undefined {
  let dataTag: number | undefined;
  let dataBytes = 0;
  for (let at = 0; at < raw.length; ) {
    const first = raw[at] === "-" ? at + 1 : at;
    let tag = 0;
    let equals = first;
    for (let code = raw.charCodeAt(first); code >= 48 && code <= 57; code = raw.charCodeAt(++equals)) {
      tag = tag * 10 + code - 48;
    }
    if (equals === first || equals - first > 9 || raw[equals] !== "=") return "has a field that is not tag=value";
    if (first > at) tag = 0 - tag;
    const end = tag === dataTag ? equals + 1 + dataBytes : raw.indexOf(SOH, equals);
    if (raw[end] !== SOH) return `has no delimiter where tag ${tag} should end`;
    const value = raw.slice(equals + 1, end);
    visit(tag, value);
    dataTag = DATA_AFTER.get(tag);
    if (dataTag !== undefined) dataBytes = /^\d+$/.test(value) ? Number(value) : Number.NaN;
    at = end + 1;
  }
  return undefined;
}

/** Splits a message into fields, without regard to its length and checksum. */
export function parseFields(raw: string): Message | Garbled {
  const fields = new Map<number, string>();
  let repeats = false;
  const problem = scan(raw, (tag, value) => {
    if (fields.has(tag)) repeats = true;
    else fields.set(tag, value);
  });
  if (problem) return new Garbled(problem, raw);
  const type = fields.get(TAG.MsgType);
  return type ? { type, fields, raw, repeats } : new Garbled("has no MsgType (35)", raw);
}

/** Every field as it came, repeated ones too. */
export function fieldsInOrder({ fields, raw, repeats }: Message): (readonly [number, string])[] {
  if (!repeats) return [...fields];
  const all: (readonly [number, string])[] = [];
  scan(raw, (tag, value) => all.push([tag, value]));
  return all;
}

/** Why the bytes are not exactly one message, if they are not. */
function framingProblem(raw: string): string | undefined {
  const head = HEAD.exec(raw);
  if (!head) return "does not begin with BeginString (8) and BodyLength (9)";
  const end = head[0].length + Number(head[1]);
  if (!TRAILER.test(raw.slice(end - 1))) return "has a wrong BodyLength (9), or does not end in a CheckSum (10)";
  return raw.slice(end + 3, -1) === checksum(raw.slice(0, end)) ? undefined : "has a wrong CheckSum (10)";
}

/** Cuts a stream into messages, however it was split into packets. After a garbled one it finds the next. */
export class Framer {
  #buffer = "";
  /** Nothing can be decided until the buffer is this long. */
  #needed = 0;
  /** The bytes up to the next BeginString belong to something already reported as garbled. */
  #skipping = false;

  push(chunk: string): (Message | Garbled)[] {
    const found: (Message | Garbled)[] = [];
    this.#buffer += chunk;
    if (this.#buffer.length < this.#needed) return found;
    for (let next = this.#next(); next; next = this.#next()) found.push(next);
    return found;
  }

  /** The start of a message whose end has not come. */
  get unfinished(): string {
    return this.#skipping ? "" : this.#buffer;
  }

  #next(): Message | Garbled | undefined {
    this.#needed = 0;
    if (this.#skipping) {
      const start = this.#buffer.indexOf("8=FIX");
      this.#skipping = start < 0;
      this.#buffer = this.#buffer.slice(this.#skipping ? -4 : start);
      if (this.#skipping) return undefined;
    }
    const buffer = this.#buffer;
    const head = HEAD.exec(buffer);
    if (!head) {
      const mayBecomeOne = buffer.length < MAX_HEAD_BYTES && "8=FIX".startsWith(buffer.slice(0, 5));
      return mayBecomeOne ? undefined : this.#skip("does not begin with BeginString (8) and BodyLength (9)");
    }
    if (Number(head[1]) > MAX_BODY_BYTES) return this.#skip(`is longer than the limit of ${MAX_BODY_BYTES} bytes`);
    this.#needed = head[0].length + Number(head[1]) + TRAILER_BYTES;
    if (buffer.length < this.#needed) return undefined;
    const raw = buffer.slice(0, this.#needed);
    const problem = framingProblem(raw);
    if (problem) return this.#skip(problem, raw);
    this.#buffer = buffer.slice(raw.length);
    return parseFields(raw);
  }

  #skip(problem: string, raw = this.#buffer): Garbled {
    this.#buffer = this.#buffer.slice(1);
    this.#skipping = true;
    return new Garbled(problem, raw);
  }
}
