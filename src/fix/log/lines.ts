import { DATA_AFTER, SOH } from "../codec.js";
import { TAG, TYPE } from "../tags.js";
import { Fields } from "./fields.js";

/** A message, or what is left of one, as it stands on a line. */
export interface Found {
  readonly fields: Fields;
  readonly raw: string;
  /** Why it cannot be read, if it cannot. It completes "a line that ...". */
  readonly problem: string | undefined;
  readonly hasWrongCheckSum: boolean;
}

const BEGINNING = "8=FIX";
/** Whatever stands between the version and the next field is the delimiter. */
const HEAD = /8=FIXT?\.\d\.\d(?:\.?SP\d)?([^=]{1,8}?)(?:9|35|34|49)=/y;
const SOME_FIELDS = /(?:^|[^\w.=])(\d{1,5}=[^\s|^;\p{Cc}]*(\p{Cc}|\||\^A|\^|;)\d{1,5}=.*)/u;
const TRAILER = /\D10=\d{3}(?!\d)/;
const FIRST_LENGTH_TAG = Math.min(...DATA_AFTER.keys());
const EQUALS = 61;

export const NOT_A_MESSAGE = "has FIX fields, but is no message";

/** The messages on one line, between whatever a logger has put before and after them. */
export function messagesOn(line: string, verify = true): Found[] {
  const found: Found[] = [];
  let start = line.indexOf(BEGINNING);
  if (start < 0) return fragmentsOn(line);
  const text = start > 0 && line.includes("\\") ? unquoted(line, start) : line;
  if (text !== line) start = text.indexOf(BEGINNING);
  while (start >= 0) {
    const delimiter = delimiterAt(text, start);
    const message = delimiter ? parse(text, start, delimiter, verify) : undelimited(text, start);
    if (message) found.push(message);
    start = text.indexOf(BEGINNING, start + (message?.raw.length ?? 1));
  }
  return found;
}

function delimiterAt(text: string, start: number): string | undefined {
  if (text.startsWith("9=", start + 10) && text[start + 7] === ".") return text[start + 9];
  HEAD.lastIndex = start;
  return HEAD.exec(text)?.[1];
}

/** A line of JSON with the escapes in its message undone. */
function unquoted(line: string, start: number): string {
  if (!/^\s*[[{"]/.test(line) && line[start - 1] !== '"') return line;
  return line.replace(/\\(?:u([0-9a-f]{4})|(["/\\]))/gi, (_, code?: string, character?: string) =>
    code ? Buffer.from(String.fromCharCode(Number.parseInt(code, 16))).toString("latin1") : (character as string),
  );
}

/** The tag of a field that begins here. Zero if none does. */
function tagAt(text: string, start: number): number {
  let tag = 0;
  for (let at = start; at - start < 10; at++) {
    const code = text.charCodeAt(at);
    if (code === EQUALS) return tag;
    if (!(code >= 48 && code <= 57)) break;
    tag = tag * 10 + code - 48;
  }
  return 0;
}

function parse(text: string, start: number, delimiter: string, verify: boolean): Found {
  const fields = new Fields();
  const width = delimiter.length;
  let at = start;
  let count = 0;
  let hasLength = false;
  let dataTag: number | undefined;
  let dataBytes = 0;
  for (let tag = tagAt(text, at); tag !== 0 && tag !== TAG.CheckSum; count++) {
    let from = at + 2;
    while (text.charCodeAt(from - 1) !== EQUALS) from++;
    const isData = tag === dataTag && text.startsWith(delimiter, from + dataBytes);
    let end = isData ? from + dataBytes : text.indexOf(delimiter, from);
    let next = end < 0 ? 0 : tagAt(text, end + width);
    // A printable delimiter may also stand in a value, so it counts only before a tag, or last.
    while (end >= 0 && next === 0) {
      const later = text.indexOf(delimiter, end + 1);
      if (later < 0) break;
      end = later;
      next = tagAt(text, end + width);
    }
    if (end < 0) end = text.length;
    const value = text.slice(from, end);
    // A writer that was cut off has had its next message put on the same line.
    const glued =
      !isData && value.length >= BEGINNING.length && next === TAG.BodyLength ? value.indexOf(BEGINNING) : -1;
    if (count > 0 && (glued >= 0 || tag === TAG.BeginString)) {
      const cut = glued >= 0 ? from + glued : at;
      return { fields, raw: text.slice(start, cut), problem: CUT_SHORT, hasWrongCheckSum: false };
    }
    if (tag === TAG.BodyLength) hasLength = true;
    else if (value && tag !== TAG.BeginString) fields.add(tag, value);
    dataTag = tag >= FIRST_LENGTH_TAG ? DATA_AFTER.get(tag) : undefined;
    if (dataTag !== undefined) dataBytes = Math.max(0, Math.floor(Number(value)) || 0);
    at = Math.min(text.length, end + width);
    tag = next;
  }
  const hasTrailer = text.startsWith("10=", at);
  const raw = text.slice(start, hasTrailer ? at + 6 : at);
  // A message that was written out by hand has neither a length nor a checksum.
  const problem = hasLength && !hasTrailer ? CUT_SHORT : fields.has(TAG.MsgType) ? undefined : "has no MsgType (35)";
  return { fields, raw, problem, hasWrongCheckSum: verify && hasTrailer && !isSummed(raw, delimiter, count) };
}

const CUT_SHORT = "is cut short before its CheckSum (10)";

function sumOf(text: string, length = text.length): number {
  let sum = 0;
  for (let index = 0; index < length; index++) sum += text.charCodeAt(index);
  return sum;
}

/** Some loggers sum the delimiter that they print, and the rest keep the sum that was on the wire. */
function isSummed(raw: string, delimiter: string, delimiters: number): boolean {
  const asPrinted = sumOf(raw, raw.length - 6);
  const onTheWire = asPrinted - delimiters * (sumOf(delimiter) - 1);
  const stated = Number(raw.slice(-3));
  return onTheWire % 256 === stated || asPrinted % 256 === stated;
}

/** What begins like a message but has no second field. A logger's remark may name a version, and is passed over. */
function undelimited(text: string, start: number): Found | undefined {
  const raw = text.slice(start);
  const isStripped = /^8=FIXT?\.\d\.\d9=/.test(raw);
  if (!isStripped && raw.length > "8=FIXT.1.1|9".length) return undefined;
  const problem = isStripped ? "has lost the delimiters between its fields" : CUT_SHORT;
  return { fields: new Fields(), raw, problem, hasWrongCheckSum: false };
}

/** Fields with no BeginString before them: the end of a message, or a logger's own remark. */
function fragmentsOn(line: string): Found[] {
  const [, rest, delimiter] = (line.includes("=") && SOME_FIELDS.exec(line.slice(0, 4000))) || [];
  const isEnd = TRAILER.test(line);
  if (!rest && !(isEnd && /[|^\p{Cc}]10=/u.test(line))) return [];
  const { fields } = rest && delimiter ? parse(rest, 0, delimiter, false) : { fields: new Fields() };
  const problem = isEnd ? "is the end of a message whose beginning is lost" : NOT_A_MESSAGE;
  return [{ fields, raw: line, problem, hasWrongCheckSum: false }];
}

/** Whether what is left of a message may have been a report on an order. */
export function mayBeReport({ fields, problem }: Found): boolean {
  const type = fields.get(TAG.MsgType) ?? TYPE.ExecutionReport;
  return problem !== NOT_A_MESSAGE && (type === TYPE.ExecutionReport || type === TYPE.OrderCancelReject);
}

/** A message as it would be on the wire, less the fields that would be untrue in an excerpt: 9, 10 and 34. */
export function unframed(raw: string): string {
  const version = /^8=FIXT?\.\d\.\d/.exec(raw)?.[0];
  const fields = [...(messagesOn(raw, false)[0]?.fields ?? [])].filter(([tag]) => tag !== TAG.MsgSeqNum);
  const [type, others] = [fields.filter(([tag]) => tag === TAG.MsgType), fields.filter(([tag]) => tag !== TAG.MsgType)];
  return [version, ...[...type, ...others].map(([tag, value]) => `${tag}=${value}`), ""].join(SOH);
}
