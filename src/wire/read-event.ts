import type { z } from "zod";
import type { Event } from "../../oracles/market/events.js";
import type { Fields } from "./fields.js";
import { eventSchema } from "./schemas.js";

// The event schema visits every field that an event could have, and takes longer than matching the order does.
// This visits only the fields present, asks each one's own schema, and remembers what it said of a value.

const REMEMBERED_VALUES = 5000;
const REMEMBERED_LENGTH = 64;

interface Field {
  readonly required: boolean;
  /** Undefined if the value is not allowed. */
  read(value: unknown): unknown;
}

function fieldOf(name: string, schema: z.ZodType): Field {
  const required = !schema.safeParse(undefined).success;
  const ask = (value: unknown) => schema.safeParse(value).data;
  if (name === "time") return { required, read: ask };
  const known = new Map<unknown, unknown>();
  const read = (value: unknown) => {
    let result = known.get(value);
    if (result !== undefined) return result;
    result = ask(value);
    if (known.size === REMEMBERED_VALUES) known.clear();
    const isSmall = typeof value === "string" ? value.length <= REMEMBERED_LENGTH : typeof value !== "object";
    if (isSmall && result !== undefined) known.set(value, result);
    return result;
  };
  return { required, read };
}

const TYPES = new Map<unknown, { fields: Map<string, Field>; required: number }>(
  eventSchema.options.map(({ shape }) => {
    const fields = new Map(Object.entries(shape).map(([name, schema]) => [name, fieldOf(name, schema)]));
    return [shape.type.value, { fields, required: [...fields.values()].filter((field) => field.required).length }];
  }),
);

/** What `eventSchema` gives for the request less its `seq`, or undefined where that would refuse it. */
export function readEvent(request: Fields): Event | undefined {
  const type = TYPES.get(request.type);
  if (!type) return undefined;
  const event: Record<string, unknown> = {};
  let required = 0;
  for (const name in request) {
    if (name === "seq") continue;
    const field = type.fields.get(name);
    const value = field?.read(request[name]);
    if (value === undefined) return undefined;
    event[name] = value;
    if (field?.required) required++;
  }
  return required === type.required ? (event as unknown as Event) : undefined;
}
