import { z } from "zod";
import { parsePrice } from "../../oracles/market/price.js";
import { UsageError } from "../errors.js";
import { decimalSchema, settingsSchema } from "../wire/schemas.js";
import type { Field } from "./codec.js";
import { RESERVED_TAGS, TAG, VENUE_TAGS, type VenueTags, venueTags } from "./tags.js";
import { VERSIONS } from "./versions.js";

/** A value that goes on the wire as it is written. */
const FIELD_VALUE = /^[\x20-\x7e]+$/;

const value = z.string().regex(FIELD_VALUE, "must be printable ASCII, and not empty");
const STANDARD: ReadonlySet<number> = new Set(Object.values(RESERVED_TAGS));
const FRAMING: readonly number[] = [
  TAG.BeginString,
  TAG.BodyLength,
  TAG.CheckSum,
  TAG.MsgType,
  TAG.MsgSeqNum,
  TAG.SenderCompID,
  TAG.TargetCompID,
  TAG.SendingTime,
];

const TAG_NUMBER = /^[1-9]\d{0,8}$/;
const GROUP_ENTRY = /^[1-9]\d{0,8}=[^|]+(\|[1-9]\d{0,8}=[^|]+)*$/;

// These complaints never quote the value, which may be a password.
const fromEnvironment = z.strictObject({ env: z.string().min(1) });
const secret = z.union([value, fromEnvironment], { error: 'must be a string of printable ASCII, or {"env": "NAME"}' });
const fieldValue = z.union([value, fromEnvironment, z.array(value).min(1)], {
  error:
    'must be a string of printable ASCII, {"env": "NAME"}, or the entries of a group, such as ["448=FIRM|447=D|452=1"]',
});

const extraFields = z
  .record(z.string(), fieldValue, { error: 'must be an object of values by tag, such as {"1": "ACCOUNT7"}' })
  .superRefine((fields, context) => {
    for (const [tag, given] of Object.entries(fields)) {
      const refuse = (message: string) => context.addIssue({ code: "custom", path: [tag], message });
      const entries = Array.isArray(given) ? given : [];
      const tags = [Number(tag), ...entries.flatMap(entryFields).map(([member]) => member)];
      if (!TAG_NUMBER.test(tag)) refuse("is not a tag number");
      else if (!entries.every((entry) => GROUP_ENTRY.test(entry)))
        refuse('must have entries written as "448=FIRM|447=D|452=1"');
      else if (new Set(entries.map((entry) => Number.parseInt(entry, 10))).size > 1)
        refuse("must begin every entry with the same tag");
      else if (tags.some((each) => FRAMING.includes(each))) refuse("holds a tag that bookcheck sets itself");
    }
  });

const file = z.string().min(1);
const tlsSettings = z
  .strictObject({
    ca: file.describe("A PEM file of the CAs that may sign the other side's certificate."),
    cert: file.describe("A PEM file of our own certificate."),
    key: file.describe("A PEM file of its private key."),
    passphrase: secret.describe("The key's passphrase."),
    serverName: value.describe("The name that the engine's certificate must hold. Default: the host."),
    verify: z.boolean().describe("Whether run checks the engine's certificate. Default: true."),
  })
  .partial();

const tls = z
  .union([z.boolean(), tlsSettings], {
    error: `must be true, false, or an object with any of ${Object.keys(tlsSettings.shape).join(", ")}: verify is true or false, and the others are strings`,
  })
  .refine(
    (given) => typeof given === "boolean" || !given.cert === !given.key,
    "must have both cert and key, or neither",
  );

const tags = z
  .partialRecord(z.enum(Object.keys(VENUE_TAGS) as (keyof VenueTags)[]), z.int().min(1).max(999_999_999))
  .superRefine((overrides, context) => {
    const numbers = Object.values(venueTags(overrides));
    for (const [name, tag] of Object.entries(overrides)) {
      if (STANDARD.has(tag) || numbers.indexOf(tag) !== numbers.lastIndexOf(tag)) {
        context.addIssue({ code: "custom", path: [name], message: `cannot be ${tag}, which is another field's tag` });
      }
    }
  });

/** The `fixSession` key of the config file. */
export const fixSessionSchema = z
  .strictObject({
    version: z
      .enum(VERSIONS)
      .describe("The BeginString. FIXT.1.1 carries FIX 5.0 SP2. Default: FIX.4.2, and for serve all three."),
    tls: tls.describe("Whether to speak TLS, and with which certificates. Default: false."),
    strict: z
      .union([z.boolean(), z.literal("cboe")], { error: 'must be true, false or "cboe"' })
      .describe(
        "Whether serve holds clients to the standard's dictionary and clock, or to Cboe's port rules. Default: false.",
      ),
    senderCompId: value.describe("Our SenderCompID. Default: BOOKCHECK."),
    targetCompId: value.describe("The engine's CompID. Default: ENGINE."),
    senderSubId: value,
    targetSubId: value,
    heartbeat: z.int().min(1).max(3600).describe("HeartBtInt, in seconds. Default: 30."),
    resetSeqNums: z.boolean().describe("Whether our Logon resets the sequence numbers. Default: true."),
    nextSeqNum: z.int().min(1).describe("The MsgSeqNum of our first Logon, where they are not reset. Default: 1."),
    logonFields: extraFields.describe('Added to the Logon, by tag. {"env": "NAME"} reads an environment variable.'),
    orderFields: extraFields.describe("Added to each order, cancel and replace that does not set the tag itself."),
    newOrderFields: extraFields.describe("The same, for new orders alone."),
    tags: tags.describe("Other numbers for the tags that differ among venues."),
    peer: z.enum(["test-build", "stock"]).describe("Default: a test build if its Logon says so, and otherwise stock."),
    isolation: z
      .enum(["fresh-symbol", "cancel-all"])
      .describe(
        "How a stock gateway's sessions are kept apart. Default: cancel-all with `securities`, else fresh-symbol.",
      ),
    shortSales: z.boolean().describe("Whether a stock gateway is sent short-sale marks. Default: false."),
    rulebooks: z.array(z.string().min(1)).min(1).describe("The rulebooks of a test build."),
    features: z.array(z.string().min(1)).describe("What the engine takes beyond day limit orders and cancels."),
    settings: settingsSchema,
    maxPrice: decimalSchema
      .refine((text) => (parsePrice(text) ?? 0) > 0, "must be above zero, with at most six decimals")
      .describe("Every price sent stays below this."),
    verifyLogs: z
      .boolean()
      .describe(
        "Whether audit skips a message with a wrong checksum (true) or never looks (false). Default: it reads and counts it.",
      ),
  })
  .partial();

export type FixSession = z.output<typeof fixSessionSchema>;
export type TlsSettings = z.output<typeof tlsSettings>;

export const tlsOf = ({ tls }: FixSession): TlsSettings | undefined => (tls === true ? {} : tls || undefined);

/** `key` names the place in `fixSession` that gives the value. */
export function valueFrom(source: z.output<typeof secret>, key: string): string {
  if (typeof source === "string") return source;
  const given = process.env[source.env] ?? "";
  if (FIELD_VALUE.test(given)) return given;
  throw new UsageError(`fixSession.${key} reads $${source.env}, which is not set to printable ASCII`);
}

/** The fields that one key of the config adds to a message. A group is its count, and then its entries. */
export function fieldsFrom(config: FixSession, key: "logonFields" | "orderFields" | "newOrderFields"): Field[] {
  return Object.entries(config[key] ?? {}).flatMap(([tag, given]): Field[] =>
    Array.isArray(given)
      ? [[Number(tag), given.length], ...given.flatMap(entryFields)]
      : [[Number(tag), valueFrom(given, `${key}.${tag}`)]],
  );
}

function entryFields(entry: string): Field[] {
  return entry.split("|").map((field) => [Number.parseInt(field, 10), field.slice(field.indexOf("=") + 1)]);
}
