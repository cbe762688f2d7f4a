import { z } from "zod";
import { type Event, KINDS, MARKS, SIDES, type Start } from "../../oracles/market/events.js";
import { FEATURES } from "../../oracles/market/features.js";
import { isDecimal, PRICE_CEILING, parsePrice } from "../../oracles/market/price.js";
import { CHOICES, type Settings } from "../../oracles/market/settings.js";
import { HOUR } from "../../oracles/market/time.js";

// These judge form only. An order for no shares, or at a negative price, is the engine's to reject.

/** The complaint about a decimal that is no string. File readers look for it, to take a bare number's digits. */
export const NOT_A_DECIMAL_STRING = 'must be a decimal string, such as "10.05"';

const decimalText = z.string({ error: (issue) => (issue.input === undefined ? undefined : NOT_A_DECIMAL_STRING) });
const excerpt = (value: unknown) => JSON.stringify(value).slice(0, 40);
const notDecimal = (text: unknown) => `must be a plain decimal, such as "10.05", not ${excerpt(text)}`;

export const decimalSchema = decimalText
  .refine(isDecimal, { error: (issue) => notDecimal(issue.input) })
  .meta({ pattern: "^-?\\d{1,20}(\\.\\d{1,20})?$" });

/** A decimal string in, micro-dollars out, of any size that can be held exactly. */
const amount = decimalText.meta({ pattern: "^-?\\d{1,20}(\\.\\d{1,6}0*)?$" });
const priceBelow = (ceiling: number, complaint: string) =>
  amount.transform((text, context) => {
    const price = parsePrice(text);
    if (price !== undefined && Math.abs(price) < ceiling) return price;
    context.issues.push({ code: "custom", input: text, message: isDecimal(text) ? complaint : notDecimal(text) });
    return z.NEVER;
  });

const price = priceBelow(PRICE_CEILING, "must be below 1,000,000, with at most six decimals");
/** A peg can be ranked above any price that was sent. */
const answeredPrice = priceBelow(Number.POSITIVE_INFINITY, "must be below 9,000,000,000, with at most six decimals");

const IN_THE_DAY = "must be whole nanoseconds since midnight, within one day";
export const timeSchema = z
  .int({ error: (issue) => (issue.input === undefined ? undefined : IN_THE_DAY) })
  .min(0, IN_THE_DAY)
  .max(24 * HOUR - 1, IN_THE_DAY);

/** An object keyed by users' names. `z.record` would drop the key `__proto__`, which is an ordinary id. */
export function keyedBy<Value extends z.ZodType>(value: Value) {
  const toMap = (input: unknown) =>
    typeof input === "object" && input !== null && !Array.isArray(input) ? new Map(Object.entries(input)) : input;
  return z
    .preprocess(toMap, z.map(z.string(), value, "must be an object"))
    .transform((entries) => Object.fromEntries(entries));
}

const name = z.string().min(1, "must not be empty");
const flag = z.boolean().optional();

export const settingShape = {
  replacePriority: z.enum(CHOICES.replacePriority),
  postOnlyReplace: z.enum(CHOICES.postOnlyReplace),
  fixedTerms: z.enum(CHOICES.fixedTerms),
  minQtyMisuse: z.enum(CHOICES.minQtyMisuse),
  qdpCancel: z.enum(CHOICES.qdpCancel),
  tierPrice: z.enum(CHOICES.tierPrice),
  earlyClose: z.enum(CHOICES.earlyClose),
  takeFee: decimalSchema,
  makeRebate: decimalSchema,
  mmPegInnerPoints: decimalSchema,
} satisfies Record<keyof Settings, z.ZodType>;

export const settingsSchema = z.strictObject(settingShape).partial() satisfies z.ZodType<Partial<Settings>>;

export const securitySchema = z.strictObject({
  symbol: name,
  tier: z.literal([1, 2]).optional(),
  roundLot: z.int().min(1, "must be 1 or more").optional(),
  pilotGroup: z.enum(["C", "G1", "G2", "G3"]).optional(),
  pauseTrigger: decimalSchema.optional(),
  previousClose: price.optional(),
});

const securities = z
  .array(securitySchema)
  .min(1, "must list a security")
  .superRefine((listed, context) => {
    const seen = new Set<string>();
    for (const [index, { symbol }] of listed.entries()) {
      if (seen.has(symbol)) context.addIssue({ code: "custom", path: [index, "symbol"], message: "is listed twice" });
      seen.add(symbol);
    }
  });

const date = z.iso.date({
  error: ({ input }) =>
    input === undefined ? undefined : `must be a day of the calendar, such as "2025-12-01", not ${excerpt(input)}`,
});

/** A `start` with the given way of writing a time, and further fields. */
export function startWith<More extends z.ZodRawShape>(time: z.ZodType<number>, more: More) {
  return z.strictObject({
    type: z.literal("start"),
    rulebook: name,
    date,
    close: time.optional(),
    settings: settingsSchema.optional(),
    securities,
    ...more,
  });
}

const terms = z.strictObject({
  symbol: name,
  side: z.enum(MARKS),
  qty: z.int(),
  firm: name.optional(),
  kind: z.enum(KINDS).optional(),
  price: price.optional(),
  tif: z.enum(["day", "ioc", "fok"]).optional(),
  hidden: flag,
  maxFloor: z.int().optional(),
  postOnly: flag,
  slide: z.enum(["once", "multiple", "cancel"]).optional(),
  iso: flag,
  routable: flag,
  discretion: price.optional(),
  offset: price.optional(),
  midpoint: z.enum(["no-lock", "alternate"]).optional(),
  qdp: flag,
  minQty: z.int().optional(),
  minQtyMode: z.enum(["aggregate", "each"]).optional(),
  stopPrice: price.optional(),
  retailProgram: flag,
  obligation: flag,
  instructions: keyedBy(z.union([z.string(), z.number(), z.boolean()])).optional(),
});

/** An event with the given way of writing a time, and further fields. */
export function eventWith<More extends z.ZodRawShape>(time: z.ZodType<number>, more: More) {
  const event = <Type extends string, Fields extends z.ZodRawShape>(type: Type, fields: Fields) =>
    z.strictObject({ type: z.literal(type), time, ...fields, book: flag, ...more });
  return z.discriminatedUnion("type", [
    event("order", { id: name, ...terms.shape }),
    event("cancel", { id: name }),
    event("replace", { id: name, ...terms.partial().shape }),
    event("quote", { symbol: name, bid: price.nullable(), ask: price.nullable() }),
    event("sale", { symbol: name, price, primary: flag, regular: flag }),
    event("status", { symbol: name, state: z.enum(["trading", "halted", "limit", "straddle"]) }),
    event("excuse", {
      symbol: name,
      reason: z.enum(["outage", "granted"]),
      active: z.boolean(),
      firm: name.optional(),
    }),
    event("firm", {
      firm: name,
      symbols: z.array(name),
      netCapital: decimalSchema.optional(),
      requiredCapital: decimalSchema.optional(),
      traders: z.array(z.strictObject({ id: name, suspended: flag })).optional(),
      clearing: z.enum(["direct", "service", "correspondent", "none"]).optional(),
    }),
    event("clock", {}),
  ]);
}

/** Requests without their `seq`: wire form in, internal form out. */
export const startSchema = startWith(timeSchema, {}) satisfies z.ZodType<Start>;
export const eventSchema = eventWith(timeSchema, {}) satisfies z.ZodType<Event>;

/** What an engine says of itself, less `seq` and `protocol`. */
export const helloSchema = z.strictObject({
  engine: z.string(),
  version: z.string().default(""),
  rulebooks: z.array(z.string()).min(1),
  features: z.array(z.string().meta({ examples: [...FEATURES] })).default([]),
  settings: settingsSchema.default({}),
  maxPrice: answeredPrice.optional(),
});

const id = z.string();

export const tradeSchema = z.strictObject({ maker: id, taker: id, price: answeredPrice, qty: z.int() });

export const reportSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: z.enum(["accepted", "replaced"]), id }),
  z.strictObject({ type: z.literal("rejected"), id, reason: z.string().optional() }),
  z.strictObject({ type: z.enum(["cancelled", "routed"]), id, qty: z.int() }),
  z.strictObject({ type: z.literal("trade"), ...tradeSchema.shape }),
  z.strictObject({
    type: z.literal("obligation"),
    firm: id,
    symbol: id,
    side: z.enum(SIDES),
    status: z.enum(["met", "breached", "suspended", "off"]),
  }),
  z.strictObject({
    type: z.literal("standing"),
    firm: id,
    grounds: z.array(z.enum(["net-capital", "no-trader", "no-clearing"])),
  }),
]);

export const bookRowSchema = z.strictObject({
  id,
  symbol: id,
  side: z.enum(SIDES),
  qty: z.int(),
  price: answeredPrice,
  displayPrice: answeredPrice.nullable(),
  displayQty: z.int(),
});

/** An answer as a trace holds it. */
export const answerSchema = z.strictObject({ reports: z.array(reportSchema), book: z.array(bookRowSchema).optional() });
