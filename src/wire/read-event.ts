import type { z } from "zod";
import type { Event } from "../../oracles/market/events.js";
import { memoized } from "../../oracles/market/memoized.js";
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

type EventSchemas = readonly { readonly shape: { readonly type: z.ZodLiteral<string> } }[];

/** A reader that gives what one of some schemas would, or undefined where all would refuse. It skips `ignored`. */
export function eventReader<T>(schemas: EventSchemas, ignored?: string): (given: Fields) => T | undefined {
  const typeOf = memoized((name: unknown) => {
    const shape = schemas.find((each) => each.shape.type.value === name)?.shape;
    const fields = new Map(Object.entries(shape ?? {}).map(([name, schema]) => [name, fieldOf(name, schema)]));
    return shape && { fields, required: [...fields.values()].filter((field) => field.required).length };
  });
  return (given) => {
    const type = typeOf(given.type);
    if (!type) return undefined;
    const event: Record<string, unknown> = {};
    let required = 0;
    for (const name in given) {
      if (name === ignored) continue;
      const field = type.fields.get(name);
      const value = field?.read(given[name]);
      if (value === undefined) return undefined;
      event[name] = value;
      if (field?.required) required++;
    }
    return required === type.required ? (event as T) : undefined;
  };
}

/** What `eventSchema` gives for the request less its `seq`, or undefined where that would refuse it. */
export const readEvent = eventReader<Event>(eventSchema.options, "seq");
