import type { z } from "zod";
import type { Event, Start } from "../../oracles/market/events.js";
import type { Time } from "../../oracles/market/time.js";
import type { Hello } from "../../properties/engine.js";
import { BadReply } from "../wire/fields.js";
import { decodeHello, printHello } from "../wire/hello.js";
import { eventSchema, startSchema } from "../wire/schemas.js";
import type { Field, Message } from "./codec.js";
import { TAG, type VenueTags } from "./tags.js";
import { BadField, jsonObject, writeJson } from "./values.js";

// What FIX has no words for travels as the JSON of the engine protocol, so that there is one vocabulary to learn.

const HELLO_MARK = '"protocol"';

/** A test build's hello rides in the RawData of its Logon: a standard field, so no client's dictionary minds. */
export function writeHello(hello: Hello): Field[] {
  const json = writeJson(printHello(hello));
  return [
    [TAG.RawDataLength, json.length],
    [TAG.RawData, json],
  ];
}

export function readHello(logon: Message): Hello | undefined {
  if (!logon.fields.get(TAG.RawData)?.includes(HELLO_MARK)) return undefined;
  return readReply(logon, TAG.RawData, decodeHello);
}

export function readReply<T>(message: Message, tag: number, decode: (reply: Record<string, unknown>) => T): T {
  try {
    return decode(jsonObject(message, tag));
  } catch (error) {
    if (!(error instanceof BadReply)) throw error;
    throw new BadField(`has bad JSON in tag ${tag}: ${error.message.replace(/\.$/, "")}`, tag);
  }
}

function checked<T>(schema: z.ZodType<T>, json: unknown, tag: number): T {
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new BadField(`has bad JSON in tag ${tag}: ${[issue?.path.join("."), issue?.message].join(" ").trim()}`, tag);
}

export const readEvent = (json: unknown, tag: number): Event => checked<Event>(eventSchema, json, tag);

/** The `start` or the market event of a SetUp message. `time` stands in where it gives none. */
export function readSetUp(message: Message, { Payload }: VenueTags, time: Time): Start | Event {
  const json = jsonObject(message, Payload);
  if (json.type === "start") return checked<Start>(startSchema, json, Payload);
  const event = readEvent({ time, ...json }, Payload);
  if ("id" in event) throw new BadField("holds an order, cancel or replace, which have messages of their own", Payload);
  return event;
}
