import { z } from "zod";
import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import { formatPrice } from "../../oracles/market/price.js";
import { printAnswer, printEvent, printStart } from "../../oracles/market/printed.js";
import { formatClock, parseClock } from "../../oracles/market/time.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import type { Expectation, ReportPattern } from "../../properties/case.js";
import type { Hello } from "../../properties/engine.js";
import { didYouMean, shown } from "../spelling.js";
import { isFields } from "../wire/fields.js";
import { eventReader } from "../wire/read-event.js";
import {
  answerSchema,
  bookRowSchema,
  depthSchema,
  eventWith,
  helloSchema,
  keyedBy,
  reportSchema,
  startWith,
  timeSchema,
  tradeSchema,
} from "../wire/schemas.js";
import { errorAt } from "./errors.js";
import { conform, parseJson } from "./json.js";
import type { Line } from "./text.js";

/** One line of a case file, or of a trace, which also carries the engine's `hello` and each `answer`. */
export type CaseLine =
  | {
      readonly start: Start;
      readonly title?: string;
      readonly clauses?: readonly string[];
      readonly assumes?: readonly string[];
      readonly hello?: Hello;
    }
  | { readonly event: Event; readonly expect?: Expectation; readonly answer?: Answer };

const A_TIME = 'must be a clock time, such as "09:45:00.002", or whole nanoseconds since midnight';
const clockText = z.string().meta({ pattern: "^([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{1,9})?$" });
const time = z
  .union([clockText, timeSchema], { error: (issue) => (issue.input === undefined ? undefined : A_TIME) })
  .transform((written, context) => {
    const read = typeof written === "number" ? written : parseClock(written);
    if (read === undefined) {
      context.issues.push({ code: "custom", input: written, message: `${A_TIME}, not ${shown(written)}` });
    }
    return read ?? z.NEVER;
  });

const REPORT_TYPES = reportSchema.options.flatMap(({ shape }) => [...shape.type._zod.values] as string[]);
const REPORT_FIELDS: z.ZodRawShape = Object.assign({}, ...reportSchema.options.map(({ shape }) => shape));

/** A field that its type of report never has would make an `absent` that cannot fail. */
const pattern = z
  .strictObject({ ...REPORT_FIELDS, type: z.enum(REPORT_TYPES) })
  .partial()
  .refine(
    (fields) =>
      reportSchema.options.some(
        ({ shape }) =>
          (fields.type === undefined || shape.type.safeParse(fields.type).success) &&
          Object.keys(fields).every((field) => field in shape),
      ),
    "has fields that no one report has, so nothing can match it",
  ) as z.ZodType<ReportPattern>;

const expectation = z
  .strictObject({
    trades: z.array(tradeSchema),
    reports: z.array(pattern),
    absent: z.array(pattern),
    book: keyedBy(bookRowSchema.partial().nullable()),
    queues: z.array(z.array(z.string())),
    depth: depthSchema,
  })
  .partial()
  .meta({ id: "expect" });

const answer = answerSchema.meta({ id: "answer" });

const eventLines = eventWith(time, { expect: expectation.optional(), answer: answer.optional() }).options;

export const caseLineSchema = z.discriminatedUnion("type", [
  startWith(time, {
    title: z.string().optional(),
    clauses: z.array(z.string()).optional(),
    assumes: z.array(z.string()).optional(),
    hello: helloSchema.optional(),
  }),
  ...eventLines,
]);

const readEventLine = eventReader<z.infer<typeof caseLineSchema>>(eventLines);

const needsBook = (expect: Expectation | undefined) => expect?.book !== undefined || expect?.queues !== undefined;

/** A parser for the lines of one file, to be given them in order: it checks each against those before it. */
export function caseLineParser(path: string): (line: Line) => CaseLine {
  let symbols: ReadonlySet<string> | undefined;
  let latest = 0;

  function objection(event: Event, expect: Expectation | undefined): string | undefined {
    if (!symbols) return 'the first line must have the type "start"';
    if (event.time < latest) return `time goes back, from ${formatClock(latest)} to ${formatClock(event.time)}`;
    if (event.book === false && needsBook(expect)) return "book is false, but expect needs the book";
    if (event.depth === false && expect?.depth) return "depth is false, but expect needs the depth";
    for (const symbol of symbolsIn(event, expect)) {
      if (symbol !== undefined && !symbols.has(symbol)) {
        return `the symbol ${shown(symbol)} is not among the securities of start${didYouMean(symbol, symbols)}`;
      }
    }
    return undefined;
  }

  return ({ text, line }) => {
    const source = { path, text, line };
    const value = parseJson(source);
    // The lines of a long trace take the quick way. The whole schema has the rest, and says what is wrong.
    const isStep = isFields(value) && value.answer !== undefined;
    const parsed = (isStep ? readEventLine(value) : undefined) ?? conform(source, value, caseLineSchema);
    if (parsed.type === "start") {
      const { title, clauses, assumes, hello, ...start } = parsed;
      symbols = new Set(start.securities.map(({ symbol }) => symbol));
      latest = 0;
      return { start, title, clauses, assumes, hello };
    }
    const { expect, answer, ...event } = parsed;
    const cause = objection(event, expect);
    if (cause) throw errorAt(path, line, cause);
    latest = event.time;
    if (needsBook(expect)) event.book = true;
    if (expect?.depth) event.depth = true;
    return { event, expect, answer };
  };
}

function symbolsIn(event: Event, expect: Expectation | undefined): readonly (string | undefined)[] {
  const symbolOf = (value: object) => (value as { symbol?: string }).symbol;
  const own = event.type === "firm" ? event.symbols : [symbolOf(event)];
  return expect ? [...own, ...[...(expect.absent ?? []), ...(expect.depth ?? [])].map(symbolOf)] : own;
}

/** One line of a case or a trace, without its line end. */
export function formatCaseLine(line: CaseLine): string {
  if ("start" in line) {
    const { type, close, ...start } = printStart(line.start);
    const { title, clauses, assumes } = line;
    const closing = close === undefined ? close : formatClock(close);
    const hello = line.hello && printPrices(line.hello);
    return JSON.stringify({ type, title, clauses, assumes, ...start, close: closing, hello });
  }
  const { type, time, book, depth, ...fields } = printEvent(line.event);
  return JSON.stringify({
    type,
    time: formatClock(time),
    ...fields,
    ...printTimes(fields),
    book: needsBook(line.expect) ? undefined : book,
    depth: line.expect?.depth ? undefined : depth,
    expect: line.expect && printExpectation(line.expect),
    answer: line.answer && printAnswer(line.answer),
  });
}

const TIME_FIELDS = VOCABULARY.fieldsOf("time");

const printTimes = (fields: Readonly<Record<string, unknown>>): object =>
  Object.fromEntries(
    TIME_FIELDS.flatMap((name) => (typeof fields[name] === "number" ? [[name, formatClock(fields[name])]] : [])),
  );

function printExpectation({ trades, reports, absent, book, queues, depth }: Expectation): object {
  return {
    trades: trades?.map(({ maker, taker, price, qty }) => printPrices({ maker, taker, price, qty })),
    reports: reports?.map(printPrices),
    absent: absent?.map(printPrices),
    book: book && Object.fromEntries(Object.entries(book).map(([id, row]) => [id, row && printPrices(row)])),
    queues,
    depth: depth?.map(printPrices),
  };
}

function printPrices(fields: object): object {
  const printed: Record<string, unknown> = { ...fields };
  for (const name of ["price", "displayPrice", "maxPrice", "tick"]) {
    const value = printed[name];
    if (typeof value === "number") printed[name] = formatPrice(value);
  }
  return printed;
}
