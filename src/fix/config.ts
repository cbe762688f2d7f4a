import { z } from "zod";
import { parsePrice } from "../../oracles/market/price.js";
import { decimalSchema, settingsSchema } from "../wire/schemas.js";
import { RESERVED_TAGS, TAG, VENUE_TAGS, type VenueTags, venueTags } from "./tags.js";

/** A value that goes on the wire as it is written. */
export const FIELD_VALUE = /^[\x20-\x7e]+$/;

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

const extraFields = z
  .record(z.string(), z.union([value, z.strictObject({ env: z.string().min(1) })]))
  .superRefine((fields, context) => {
    for (const tag of Object.keys(fields)) {
      const refuse = (message: string) => context.addIssue({ code: "custom", path: [tag], message });
      if (!/^[1-9]\d{0,8}$/.test(tag)) refuse("is not a tag number");
      else if (FRAMING.includes(Number(tag))) refuse("is a tag that bookcheck sets itself");
    }
  });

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
    senderCompId: value.describe("Our SenderCompID. Default: BOOKCHECK."),
    targetCompId: value.describe("The engine's CompID. Default: ENGINE."),
    senderSubId: value,
    targetSubId: value,
    heartbeat: z.int().min(1).max(3600).describe("HeartBtInt, in seconds. Default: 30."),
    resetSeqNums: z.boolean().describe("Whether our Logon resets the sequence numbers. Default: true."),
    nextSeqNum: z.int().min(1).describe("The MsgSeqNum of our first Logon, where they are not reset. Default: 1."),
    logonFields: extraFields.describe('Added to the Logon, by tag. {"env": "NAME"} reads an environment variable.'),
    orderFields: extraFields.describe("Added to each order, cancel and replace that does not set the tag itself."),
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
    verifyLogs: z.boolean().describe("Whether audit checks a log's lengths and checksums. Default: true."),
  })
  .partial();

export type FixSession = z.output<typeof fixSessionSchema>;
