import { z } from "zod";
import type { FieldDefinition, FieldType } from "../../oracles/market/definitions.js";
import { type Event, MARKS, SIDES, type Start } from "../../oracles/market/events.js";
import { isOwnName, OWN_NAME } from "../../oracles/market/own-names.js";
import { isDecimal, PRICE_CEILING, parsePrice } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { HOUR } from "../../oracles/market/time.js";
import { FEATURES, SETTINGS, VOCABULARY } from "../../oracles/vocabulary.js";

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

const SCALARS = {
  flag: z.boolean(),
  text: name,
  shares: z.int(),
  price,
  amount: price,
  decimal: decimalSchema,
  symbols: z.array(name),
};

function schemaOf(type: FieldType, time: z.ZodType<number>): z.ZodType {
  if (typeof type === "string") return type === "time" ? time : SCALARS[type];
  return "each" in type ? z.array(z.strictObject(shapeOf(Object.entries(type.each), time))) : z.enum(type);
}

function shapeOf(fields: Iterable<[string, FieldDefinition]>, time: z.ZodType<number>): Record<string, z.ZodType> {
  const entries = [...fields].map(([field, { type, nullable, optional }]) => {
    const schema = nullable ? schemaOf(type, time).nullable() : schemaOf(type, time);
    return [field, optional ? schema.optional() : schema];
  });
  return Object.fromEntries(entries);
}

const builtInSettings = z.looseObject(shapeOf(SETTINGS, timeSchema)).partial();

/** Only the form of a user's own setting is judged here. Its rulebook knows its values. */
export const settingsSchema = builtInSettings
  .check(({ value, issues }) => {
    for (const [key, input] of Object.entries(value)) {
      if (SETTINGS.has(key)) continue;
      if (!isOwnName(key)) issues.push({ code: "unrecognized_keys", keys: [key], input: value, inst: builtInSettings });
      else if (typeof input !== "string") issues.push({ code: "invalid_type", expected: "string", input, path: [key] });
    }
  })
  .meta({
    patternProperties: { [OWN_NAME.source]: { type: "string" } },
    additionalProperties: false,
  }) as z.ZodType<Partial<Settings>>;

const KINDS = ["limit", ...VOCABULARY.kinds.keys()];

const kind = z
  .string()
  .check(({ value, issues }) => {
    if (!KINDS.includes(value) && !isOwnName(value))
      issues.push({ code: "invalid_value", values: KINDS, input: value });
  })
  .meta({ anyOf: [{ enum: KINDS }, { pattern: OWN_NAME.source }] });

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

const termsWith = (time: z.ZodType<number>) =>
  z.strictObject({
    symbol: name,
    side: z.enum(MARKS),
    qty: z.int(),
    kind: kind.optional(),
    price: price.optional(),
    tif: z.enum(["day", ...VOCABULARY.timesInForce.keys()]).optional(),
    ...z.object(shapeOf(VOCABULARY.terms, time)).partial().shape,
    instructions: keyedBy(z.union([z.string(), z.number(), z.boolean()])).optional(),
  });

/** The schema of one type of event. Its fields come from the definitions, and so does the type `Event`. */
type EventSchema<More extends z.ZodRawShape> = z.ZodType<Event & z.output<z.ZodObject<More, z.core.$strip>>> &
  z.core.$ZodTypeDiscriminable & {
    readonly shape: { readonly type: z.ZodLiteral<string> } & Record<string, z.ZodType>;
  };

/** An event with the given way of writing a time, and further fields. */
export function eventWith<More extends z.ZodRawShape>(time: z.ZodType<number>, more: More) {
  const event = (type: string, fields: z.ZodRawShape) =>
    z.strictObject({
      type: z.literal(type),
      time,
      ...fields,
      book: flag,
      depth: flag,
      ...more,
    }) as unknown as EventSchema<More>;
  const terms = termsWith(time);
  return z.discriminatedUnion("type", [
    event("order", { id: name, ...terms.shape }),
    event("cancel", { id: name }),
    event("replace", { id: name, ...terms.partial().shape }),
    ...[...VOCABULARY.events].map(([type, { fields }]) => event(type, shapeOf(Object.entries(fields), time))),
  ]);
}

/** Requests without their `seq`: wire form in, internal form out. */
export const startSchema = startWith(timeSchema, {}) satisfies z.ZodType<Start>;
export const eventSchema = eventWith(timeSchema, {} as Record<never, never>) satisfies z.ZodType<Event>;

/** What an engine says of itself, less `seq` and `protocol`. */
export const helloSchema = z.strictObject({
  engine: z.string(),
  version: z.string().default(""),
  rulebooks: z.array(z.string()).min(1),
  features: z.array(z.string().meta({ examples: [...FEATURES] })).default([]),
  settings: settingsSchema.default({}),
  maxPrice: answeredPrice.optional(),
  tick: price.refine((tick) => tick > 0, "must be above zero").optional(),
  maxQty: z.int().min(1, "must be at least 1").optional(),
  without: z
    .array(
      z
        .tuple([name, name], 'must be a pair, such as ["market", "fok"]')
        .refine(([a, b]) => a !== b, "must name two different features"),
    )
    .optional(),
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

export const depthSchema = z.array(
  z.strictObject({ symbol: id, side: z.enum(SIDES), price: answeredPrice, qty: z.int() }),
);

/** An answer as a trace holds it. */
export const answerSchema = z.strictObject({
  reports: z.array(reportSchema),
  book: z.array(bookRowSchema).optional(),
  depth: depthSchema.optional(),
});
