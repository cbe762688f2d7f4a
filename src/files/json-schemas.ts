import { z } from "zod";
import { answerSchema, eventWith, helloSchema, startWith, timeSchema } from "../wire/schemas.js";
import { caseLineSchema } from "./case-line.js";
import { opened, runResultSchema } from "./report-file.js";

const seq = z.int().meta({ description: "The request's number, which its reply echoes." });
const protocol = z.literal(1);

const request = z.discriminatedUnion("type", [
  z.strictObject({ seq, type: z.literal("hello"), protocol }),
  startWith(timeSchema, { seq }),
  ...eventWith(timeSchema, { seq }).options,
]);

const reply = opened(z.union([helloSchema.extend({ seq, protocol }), answerSchema.extend({ seq })]));

const SCHEMAS = [
  { name: "request", schema: request, title: "A line that bookcheck sends to an engine", bareNumbers: false },
  { name: "reply", schema: reply, title: "An engine's reply to hello, or to any other line", bareNumbers: false },
  { name: "case-line", schema: caseLineSchema, title: "A line of a case file or a trace", bareNumbers: true },
  { name: "report", schema: runResultSchema, title: "report.json", bareNumbers: false },
];

function jsonSchemaOf(schema: z.core.$ZodType, bareNumbers: boolean): Record<string, unknown> {
  return z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
    override: ({ zodSchema, jsonSchema }) => {
      if (zodSchema instanceof z.ZodMap) {
        const { $schema: _, ...values } = jsonSchemaOf(zodSchema.valueType, bareNumbers);
        Object.assign(jsonSchema, { type: "object", additionalProperties: values });
      }
      // Only decimals have a pattern that allows a sign.
      if (bareNumbers && jsonSchema.pattern?.startsWith("^-?"))
        Object.assign(jsonSchema, { type: ["string", "number"] });
      // The pattern says as much, and some validators refuse a format that they have not been taught.
      delete jsonSchema.format;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
}

/** The text of each file in `schemas/`, by its name. */
export function jsonSchemas(): Map<string, string> {
  return new Map(
    SCHEMAS.map(({ name, schema, title, bareNumbers }) => {
      const { $schema, ...body } = jsonSchemaOf(schema, bareNumbers);
      return [`${name}.schema.json`, `${JSON.stringify({ $schema, title, ...body }, null, 2)}\n`];
    }),
  );
}
