import { isDecimal, type Price, parsePrice } from "../../oracles/market/price.js";

/**
 * A reply that breaks the protocol. The message names the field and the likely cause, and leaves out the value,
 * so that one fault always reads the same.
 */
export class BadReply extends Error {}

export type Fields = Readonly<Record<string, unknown>>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function kindOf(value: unknown): string {
  if (value === undefined) return "missing";
  if (value === null) return "null";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** `field` is the subject of the sentence, such as `A trade's "price"`. */
export function wrongKind(field: string, value: unknown, wanted: string, advice?: string): BadReply {
  return new BadReply(`${field} is ${kindOf(value)}, but must be ${wanted}${advice ? `: ${advice}` : ""}.`);
}

export function text(value: unknown, field: string): string {
  if (typeof value === "string") return value;
  throw wrongKind(field, value, "a string");
}

export function list(value: unknown, field: string): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw wrongKind(field, value, "an array", value == null ? "send [] when there is nothing in it" : undefined);
}

export function fields(value: unknown, field: string): Fields {
  if (isFields(value)) return value;
  throw wrongKind(field, value, "an object");
}

export function oneOf<T extends string>(value: unknown, choices: readonly T[], field: string): T {
  const choice = choices[choices.indexOf(value as T)];
  if (choice !== undefined) return choice;
  const wanted = `one of ${choices.join(", ")}`;
  throw typeof value === "string" ? new BadReply(`${field} is not ${wanted}.`) : wrongKind(field, value, wanted);
}

export function shares(value: unknown, field: string): number {
  if (typeof value !== "number") {
    throw wrongKind(field, value, "an integer", typeof value === "string" ? "send it without quotes" : undefined);
  }
  // No shares, or fewer, is well formed. It is the judges who say that it is impossible, and show what came before it.
  if (Number.isSafeInteger(value)) return value + 0;
  throw new BadReply(`${field} is not a whole number of shares.`);
}

export function decimal(value: unknown, field: string): string {
  if (typeof value !== "string") {
    const advice = typeof value === "number" ? "put it in quotes, since a JSON number may lose digits" : undefined;
    throw wrongKind(field, value, 'a decimal string such as "10.05"', advice);
  }
  if (isDecimal(value)) return value;
  throw new BadReply(`${field} is not a plain decimal such as "10.05": print it with no exponent, unit or separator.`);
}

export function price(value: unknown, field: string): Price {
  const parsed = typeof value === "string" ? parsePrice(value) : undefined;
  if (parsed !== undefined) return parsed;
  throw new BadReply(
    /\.\d{6}0*[1-9]/.test(decimal(value, field))
      ? `${field} has more than six decimals: the usual cause is floating-point arithmetic.`
      : `${field} is too large for a price: send dollars, not ticks or a sentinel.`,
  );
}
