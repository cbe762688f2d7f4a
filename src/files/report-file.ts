import { basename, join } from "node:path";
import { z } from "zod";
import type { Answer, BookRow } from "../../oracles/market/answers.js";
import { type Event, type Security, SIDES, type Start } from "../../oracles/market/events.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { RunResult } from "../../reports/model.js";
import {
  answerSchema,
  bookRowSchema,
  eventSchema,
  securitySchema,
  settingsSchema,
  startSchema,
} from "../wire/schemas.js";
import { readJsonFile } from "./json.js";
import { MEGABYTE } from "./text.js";

/** A wire schema that lets unknown fields through and leaves prices as strings. `Printed` names what it then gives. */
export function opened<Printed>(schema: z.core.$ZodType): z.ZodType<Printed> {
  return open(schema) as z.ZodType<Printed>;
}

function open(schema: z.core.$ZodType): z.core.$ZodType {
  if (schema instanceof z.ZodPipe) return schema.in instanceof z.ZodString ? schema.in : schema;
  if (schema instanceof z.ZodArray) return schema.clone({ ...schema.def, element: open(schema.element) });
  if (schema instanceof z.ZodOptional) return z.optional(open(schema.unwrap()));
  if (schema instanceof z.ZodNullable) return z.nullable(open(schema.unwrap()));
  if (schema instanceof z.ZodUnion) return schema.clone({ ...schema.def, options: schema.options.map(open) });
  if (!(schema instanceof z.ZodObject)) return schema;
  return z.looseObject(Object.fromEntries(Object.entries(schema.shape).map(([name, field]) => [name, open(field)])));
}

const text = z.string();
const texts = z.array(text);
const whole = z.int().min(0);
const basis = z.enum(["filed", "published", "assumed"]);
const answer = opened<Answer<string>>(answerSchema).meta({ id: "reportedAnswer" });

const step = z.looseObject({
  event: opened<Event<string>>(eventSchema),
  answer: answer.optional(),
  book: z.array(opened<BookRow<string>>(bookRowSchema)),
  nbbo: z.array(z.looseObject({ symbol: text, bid: text.nullable(), ask: text.nullable() })),
  line: whole.optional(),
  file: text.optional(),
});

const finding = z
  .looseObject({
    clause: text,
    rulebook: text,
    severity: z.enum(["defect", "difference"]).optional(),
    summary: text.optional(),
    trigger: text.optional(),
    basis,
    events: whole,
    case: text,
    key: text,
    fingerprints: texts,
    citation: text,
    rule: text,
    property: text.optional(),
    alsoBreaks: texts,
    otherCases: z.array(z.looseObject({ clause: text, case: text })).optional(),
    differences: z.array(z.looseObject({ expected: text, actual: text })),
    setting: z.looseObject({ name: text, value: text }).optional(),
    hint: text.optional(),
    breakdown: z.looseObject({ message: text, line: text.optional(), stderr: text.optional() }).optional(),
    occurrences: whole.optional(),
    messages: texts.optional(),
    sessions: z.array(z.looseObject({ start: opened<Start<string>>(startSchema), steps: z.array(step) })),
    expected: answer,
    firstSession: whole,
    replay: text,
  })
  .meta({ id: "finding" });

const clause = z.looseObject({
  id: text,
  rulebook: text,
  basis,
  status: z.enum(["pass", "fail", "departs", "unexercised", "unsupported", "unchecked", "not-testable"]),
  hits: whole,
  citation: text,
  rule: text,
  waived: z.boolean().optional(),
  reason: text.optional(),
});

const quotingTime = z.looseObject({
  date: text,
  firm: text,
  symbol: text,
  side: z.enum(SIDES),
  durationNs: z.looseObject({ met: whole, breached: whole, suspended: whole }),
  breaches: z.array(z.looseObject({ from: whole, to: whole })),
});

const logFacts = z.looseObject({
  kind: z.enum(["venue", "firm", "drop-copy"]),
  messages: whole,
  unjudged: z.array(
    z.looseObject({ unit: z.enum(["line", "event", "report"]), count: whole, reason: text, first: text }),
  ),
});

const fileDigest = z.looseObject({ path: text, sha256: text, files: whole.optional() });
const anyFields = z.record(text, z.unknown());

const tested = z.looseObject({
  engine: text.optional(),
  adapter: text.optional(),
  fix: text.optional(),
  build: z.array(fileDigest),
  rulebooks: z.array(z.union([text, fileDigest])),
  declaredRulebooks: texts,
  declare: anyFields.optional(),
  fixSession: anyFields.optional(),
  securities: z.array(opened<Security<string>>(securitySchema)).optional(),
  baseline: z.array(anyFields).optional(),
  baselinePassed: z.array(anyFields).optional(),
  bail: z.boolean().optional(),
  audited: z.array(fileDigest).optional(),
});

const answerDigests = z.looseObject({
  digest: text,
  reasons: text,
  stretches: z.array(z.looseObject({ rulebook: text, from: whole, to: whole, digest: text })),
});

/** Open at every level, since a later release may add fields. */
export const runResultSchema = z.looseObject({
  format: z.literal(1),
  bookcheck: text,
  command: z.enum(["run", "audit", "fuzz"]),
  verdict: z.enum(["pass", "fail", "inconclusive"]),
  qualifications: texts,
  fullConformance: z.boolean(),
  interrupted: z.boolean(),
  selfCheck: z.boolean().optional(),
  seed: z.int(),
  engine: z.looseObject({
    name: text,
    version: text,
    features: texts,
    // A report lists only the settings that its release knew of.
    settings: opened<Settings>(settingsSchema),
    declared: texts,
    tick: text.optional(),
    maxPrice: text.optional(),
    maxQty: whole.optional(),
    without: z.array(z.tuple([text, text])).optional(),
    overridden: texts.optional(),
  }),
  scope: z.looseObject({
    rulebooks: texts,
    clauses: texts,
    basis: z.enum(["all", "filed"]),
    sessions: whole,
    shard: z.looseObject({ index: whole, of: whole }).optional(),
    failOn: z.literal("defect").optional(),
    trace: text.optional(),
  }),
  totals: z.looseObject({ sessions: whole, events: whole }),
  clauses: z.array(clause),
  findings: z.array(finding),
  waived: z.array(z.looseObject({ reason: text, finding })),
  stale: z.array(z.looseObject({ clause: text, rulebook: text, reason: text })),
  quoting: z.array(quotingTime).optional(),
  log: logFacts.optional(),
  tested: tested.optional(),
  answers: answerDigests.optional(),
  timings: z.looseObject({
    startedAt: text,
    durationMs: z.number(),
    shards: whole.optional(),
    followUps: text.optional(),
  }),
}) satisfies z.ZodType<RunResult>;

/** The `report.json` of a report's folder. The user may have named the file itself. */
export const reportIn = (path: string): string => (basename(path) === "report.json" ? path : join(path, "report.json"));

export const readReport = (path: string): RunResult =>
  readJsonFile(path, runResultSchema, { maxBytes: 256 * MEGABYTE });
