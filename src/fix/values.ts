import { DOLLAR, Exact, type Price, parsePrice } from "../../oracles/market/price.js";
import type { Message } from "./codec.js";

/** The values of SessionRejectReason (373) that we give. */
export const REJECT = {
  tag: 0,
  missing: 1,
  tagNotForType: 2,
  empty: 4,
  value: 5,
  format: 6,
  compId: 9,
  sendingTime: 10,
  type: 11,
  repeated: 13,
  order: 14,
  groupOrder: 15,
  groupCount: 16,
} as const;

/** A well-framed message that cannot be understood. Its text completes "a message that ...". */
export class BadField extends Error {
  constructor(
    problem: string,
    readonly tag: number,
    readonly reason: number = REJECT.value,
  ) {
    super(problem);
  }
}

/** A sound message that asks for something that no rulebook models, such as an auction order or half a share. */
export class Unmodelled extends BadField {}

export function required({ fields }: Message, tag: number): string {
  const value = fields.get(tag);
  if (!value) throw new BadField(`lacks tag ${tag}`, tag, REJECT.missing);
  return value;
}

/** Reads a field that may be absent. */
export function optional<T>(message: Message, tag: number, read: (message: Message, tag: number) => T): T | undefined {
  return message.fields.has(tag) ? read(message, tag) : undefined;
}

export const isSet = ({ fields }: Message, tag: number): boolean => fields.get(tag) === "Y";

/** FIX 4.2 holds quantities as floats, so `100.0` is whole too. */
export function whole(message: Message, tag: number): number {
  const text = required(message, tag);
  const value = Number(text);
  if (/^-?\d+(\.0*)?$/.test(text) && Number.isSafeInteger(value)) return value + 0;
  throw new BadField(`has no whole number in tag ${tag}`, tag, REJECT.format);
}

export function shares(message: Message, tag: number): number {
  if (!/^\d*\.0*[1-9]\d*$/.test(required(message, tag))) return whole(message, tag);
  throw new Unmodelled(`has a fraction of a share in tag ${tag}`, tag, REJECT.format);
}

const FLOAT = /^-?(\d{1,30}\.?\d{0,60}|\.\d{1,60})(e[-+]?\d{1,3})?$/i;
/** A few units in the last place of a double. */
const PRINTING_ERROR = "1e-15";

/** `10.099999999999999645` is how some print the double nearest to 10.10. Anything further off is an error. */
export function price(message: Message, tag: number): Price {
  const text = required(message, tag);
  const exact = parsePrice(text);
  if (exact !== undefined) return exact;
  if (FLOAT.test(text)) {
    const micros = new Exact(text).times(DOLLAR);
    const nearest = micros.round();
    const close = micros.minus(nearest).abs().lte(micros.abs().times(PRINTING_ERROR));
    if (close && Number.isSafeInteger(nearest.toNumber())) return nearest.toNumber() + 0;
  }
  throw new BadField(`has no price of at most six decimals in tag ${tag}`, tag, REJECT.format);
}

const SHOWN_CODE_BYTES = 20;

/** Reads a field by a table of each name's code. */
export function coded<Name extends string>(codes: Readonly<Partial<Record<Name, string>>>) {
  const names = new Map(Object.entries(codes).map(([name, code]) => [code, name as Name]));
  return (message: Message, tag: number): Name => {
    const name = names.get(required(message, tag));
    if (name !== undefined) return name;
    const value = escapeText(required(message, tag).slice(0, SHOWN_CODE_BYTES));
    throw new Unmodelled(`has ${tag}=${value}, which is not modelled`, tag);
  };
}

/** Besides what FIX cannot carry: `|` and `^`, which logs use as delimiters, and `~`, which is ours in a ClOrdID. */
const UNSAFE = /[^\x21-\x7e]|[%|^~]/gu;
const ESCAPES = /%u(D[89A-F][0-9A-F]{2})|(?:%[0-9A-F]{2})+/g;

/** Percent-encodes an id, symbol or firm, so that whatever it holds stays within its field. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, (character) => {
    if (/\p{Cs}/u.test(character)) return `%u${character.charCodeAt(0).toString(16).toUpperCase()}`;
    return Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
  });
}

/** Undoes `escapeText`, and reads another sender's raw bytes as UTF-8 where they are that. */
export function unescapeText(bytes: string): string {
  if (!/[%\x80-\xff]/.test(bytes)) return bytes;
  return (utf8(Buffer.from(bytes, "latin1")) ?? bytes).replace(ESCAPES, (run, half?: string) =>
    half ? String.fromCharCode(Number.parseInt(half, 16)) : (utf8(Buffer.from(run.replaceAll("%", ""), "hex")) ?? run),
  );
}

function utf8(bytes: Buffer): string | undefined {
  const decoded = bytes.toString();
  return Buffer.from(decoded).equals(bytes) ? decoded : undefined;
}

export const text = (message: Message, tag: number): string => unescapeText(required(message, tag));

/** Free text for tag 58, where spaces stay as they are. */
export const sentence = (words: string | undefined): string | undefined =>
  words ? words.split(" ").map(escapeText).join(" ") : undefined;

/** JSON in printable ASCII. */
export const writeJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^\x20-\x7e]|[|^]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export function jsonObject(message: Message, tag: number): Record<string, unknown> {
  const source = Buffer.from(required(message, tag), "latin1").toString();
  try {
    const value = JSON.parse(source);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  } catch {
    // Told below, in the same words as JSON of the wrong kind.
  }
  throw new BadField(`has no JSON object in tag ${tag}`, tag, REJECT.format);
}

/** An instant, in milliseconds since 1970, as a UTCTimestamp. */
export const timestampAt = (at: number): string => new Date(at).toISOString().replace(/[-Z]/g, "").replace("T", "-");

let stamp = { at: 0, text: "" };

/** The present as a UTCTimestamp. A burst of messages shares one millisecond. */
export function timestamp(): string {
  const at = Date.now();
  if (at !== stamp.at) stamp = { at, text: timestampAt(at) };
  return stamp.text;
}
