import { UsageError } from "../errors.js";
import { caseLineParser } from "../files/case-line.js";
import { errorAt } from "../files/errors.js";
import { decoded, type Line, type LineBatch, readLineBatches } from "../files/text.js";
import type { FixSession } from "../fix/config.js";
import { LogRecord } from "../fix/log/record.js";
import type { LogFile } from "../fix/log/source.js";
import { readFixLog } from "../fix/log.js";
import { venueTags } from "../fix/tags.js";
import type { TraceItem } from "../trace.js";

interface Opened extends LogFile {
  /** Its first line that is not blank. */
  readonly first: Line | undefined;
}

export interface Input {
  /** Some items at a time, as they are read. */
  readonly items: AsyncIterable<readonly TraceItem[]>;
  /** For FIX logs. */
  readonly log?: LogRecord;
}

/** Each file is read once, so it may be a pipe. */
async function open(file: string): Promise<Opened> {
  const source = readLineBatches(file);
  for (let next = await source.next(); !next.done; next = await source.next()) {
    const batch = next.value;
    const index = batch.texts.findIndex((text) => text.trim() !== "");
    if (index < 0) continue;
    async function* batches(): AsyncIterable<LineBatch> {
      yield batch;
      yield* source;
    }
    return {
      file,
      first: { text: decoded(batch.texts[index] as string), line: batch.line + index },
      batches: batches(),
    };
  }
  return { file, first: undefined, batches: source };
}

/** A trace begins with a `start`. Any other file may be a FIX log, however much comes before its first message. */
const isTrace = ({ first }: Opened): boolean => /^\s*\{.*"rulebook"\s*:/.test(first?.text ?? "");

async function* traceItems(files: readonly Opened[]): AsyncIterable<TraceItem[]> {
  for (const { file, batches } of files) {
    const parse = caseLineParser(file);
    for await (const batch of batches) {
      if (batch.isCutShort) throw errorAt(file, batch.line, "the gzip archive is cut short");
      const items: TraceItem[] = [];
      batch.texts.forEach((text, index) => {
        if (text.trim() === "") return;
        const line = batch.line + index;
        const parsed = parse({ text: decoded(text), line });
        if ("start" in parsed) items.push({ type: "start", start: parsed.start, hello: parsed.hello, file, line });
        else if (parsed.answer) items.push({ type: "step", event: parsed.event, answer: parsed.answer, file, line });
        else throw errorAt(file, line, NO_ANSWER);
      });
      yield items;
    }
  }
}

const NO_ANSWER = "the event has no `answer`. A trace comes from `run --record`; a case file is for `replay`";

async function* logItems(files: readonly Opened[], log: LogRecord, config?: FixSession): AsyncIterable<TraceItem[]> {
  let hasSteps = false;
  for await (const items of readFixLog(files, log, config)) {
    hasSteps ||= items.some(({ type }) => type === "step");
    yield items;
  }
  if (hasSteps || log.reports > 0) return;
  const names = files.map(({ file }) => file).join(", ");
  const [damage] = log.omissions.damaged.listed;
  if (log.requests > 0)
    throw new UsageError(`${names}: no request is answered. Add the file that holds the engine's execution reports.`);
  if (damage) throw new UsageError(`${damage.first}: ${damage.reason}, and no order could be read from the rest`);
  if (log.messages > 0) throw new UsageError(`${names}: the log holds no orders and no execution reports`);
  // A trace whose first line is wrong is best explained as one.
  for (const { file, first } of files) if (first && /^\s*\{\s*"type"\s*:/.test(first.text)) caseLineParser(file)(first);
  throw new UsageError(
    `${names}: no line holds a FIX message, which begins with 8=FIX, and the first is not the \`start\` of a trace`,
  );
}

/** Traces are read one after another, and FIX logs are merged. */
export async function openInput(paths: readonly string[], config?: FixSession): Promise<Input> {
  const opened: Opened[] = [];
  for (const path of new Set(paths)) opened.push(await open(path));
  const files = opened.filter(({ first }) => first);
  if (files.length === 0) throw errorAt(paths[0] ?? "", 1, "the file is empty");
  const [trace, other] = [files.find(isTrace), files.find((file) => !isTrace(file))];
  if (trace && other) throw new UsageError(`${trace.file} is a trace and ${other.file} is not. Audit them separately.`);
  if (trace) return { items: traceItems(files) };
  const log = new LogRecord(venueTags(config?.tags));
  return { items: logItems(files, log, config), log };
}
