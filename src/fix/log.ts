import type { Start } from "../../oracles/market/events.js";
import type { Hello } from "../../properties/engine.js";
import { UsageError } from "../errors.js";
import { errorAt } from "../files/errors.js";
import type { TraceItem } from "../trace.js";
import { Garbled } from "./codec.js";
import type { FixSession } from "./config.js";
import { LoggedDay, type LogOptions } from "./log/day.js";
import { type Moment, toEastern } from "./log/eastern.js";
import { type Logged, MESSAGE_START, messagesOn, placeInLog, Resequencer } from "./log/lines.js";
import { LoggedTest } from "./log/test-build.js";
import { Turns } from "./log/turns.js";
import { readHello, readSetUp } from "./payloads.js";
import { isRequest } from "./requests.js";
import { TAG, TYPE, venueTags } from "./tags.js";
import { BadField, REJECT, required } from "./values.js";

/** Whether a file that begins with these lines is a FIX message log rather than a trace. */
export function isFixLog(firstLines: readonly string[]): boolean {
  return !/^\s*\{\s*"type"\s*:/.test(firstLines[0] ?? "") && firstLines.some((text) => MESSAGE_START.test(text));
}

/** Reads what an engine did from a log of its FIX messages in both directions, in bounded memory. */
export async function* readFixLog(
  lines: AsyncIterable<{ text: string; line: number }>,
  { file, config = {} }: { file: string; config?: FixSession },
): AsyncIterable<TraceItem> {
  const resequencer = new Resequencer();
  const log = new Log(file, config);
  for await (const { text, line } of lines) {
    for (const message of messagesOn(text, config.verifyLogs ?? true)) {
      if (message instanceof Garbled) throw errorAt(file, line, `the message ${message.problem}`);
      const next = resequencer.push(atLine(file, line, () => placeInLog(message, line)));
      if (next) log.read(next);
    }
    if (log.turns.ready.length > 0) for (const item of log.turns.ready.splice(0)) yield item;
  }
  for (let next = resequencer.shift(); next; next = resequencer.shift()) log.read(next);
  log.finish();
  yield* log.turns.ready;
}

function atLine<T>(file: string, line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof BadField ? errorAt(file, line, `the message ${error.message}`) : error;
  }
}

/** Sorts a log's messages: a connection that has sent a `start` is a test, and all others share one book a day. */
class Log {
  readonly turns = new Turns();
  readonly #options: LogOptions;
  /** Both by the route of the client's messages. */
  readonly #tests = new Map<string, LoggedTest>();
  readonly #hellos = new Map<string, Hello | undefined>();
  #day: LoggedDay | undefined;
  #hasStep = false;
  /** The line of the first request or report. */
  #firstTraffic: number | undefined;

  constructor(
    file: string,
    private readonly config: FixSession,
  ) {
    this.#options = { file, tags: venueTags(config.tags), knowsFeatures: config.features !== undefined };
  }

  read(message: Logged): void {
    atLine(this.#options.file, message.line, () => this.#sort(message));
  }

  finish(): void {
    this.#day?.finish();
    this.turns.end(this);
    for (const route of [...this.#tests.keys()]) this.#endTest(route);
    if (this.#hasStep) return;
    const { file } = this.#options;
    if (!this.#firstTraffic) throw new UsageError(`${file}: the log holds no orders`);
    if (this.#day?.hasAnswers)
      throw new UsageError(`${file}: every request was refused for a cause on which the rules of matching are silent`);
    throw errorAt(
      file,
      this.#firstTraffic,
      "no request from here on is both sent and answered: the log must hold both directions",
    );
  }

  #tell(source: object, item: TraceItem): void {
    this.#hasStep ||= item.type === "step";
    this.turns.add(source, item);
  }

  #sort(message: Logged): void {
    const { type, route, routeBack } = message;
    if (type === TYPE.Logon) {
      this.#endTest(route);
      this.#hellos.set(routeBack, readHello(message));
    }
    if (type === TYPE.SetUp && !this.#tests.has(route)) this.#beginTest(message);
    const asks = isRequest(message) || type === TYPE.SetUp || type === TYPE.SyncRequest;
    if (asks || type === TYPE.ExecutionReport) this.#firstTraffic ??= message.line;
    const test = this.#tests.get(asks ? route : routeBack);
    if (test && asks) test.sent(message);
    else if (test) test.received(message);
    else if (isRequest(message)) this.#request(message);
    else if (this.#day) this.#day.other(message, sentAt(message).time);
  }

  #request(message: Logged): void {
    const { date, time } = sentAt(message);
    if (!this.#day || date > this.#day.date) this.#beginDay(date, message.line);
    const day = this.#day as LoggedDay;
    // A client whose clock lags may still be in yesterday.
    day.request(message, date === day.date ? time : 0);
  }

  #beginDay(date: string, line: number): void {
    this.#day?.finish();
    const { settings } = this.config;
    const start: Start = { type: "start", rulebook: "price-time", date, securities: [], ...(settings && { settings }) };
    this.turns.add(this, { type: "start", start, line });
    this.#day = new LoggedDay(date, this.#options, (item) => this.#tell(this, item));
  }

  #beginTest(message: Logged): void {
    if (readSetUp(message, this.#options.tags, 0).type !== "start") {
      throw new BadField("is a market event with no start before it, so its rulebook is unknown", TAG.MsgType);
    }
    const hello = this.#hellos.get(message.route);
    const test: LoggedTest = new LoggedTest(this.#options.tags, hello, (item) => this.#tell(test, item));
    this.#tests.set(message.route, test);
  }

  #endTest(route: string): void {
    const test = this.#tests.get(route);
    if (test) this.turns.end(test);
    this.#tests.delete(route);
  }
}

function sentAt(message: Logged): Moment {
  const moment = toEastern(required(message, TAG.SendingTime));
  if (moment) return moment;
  throw new BadField("has a SendingTime (52) that is not like 20251201-14:30:00.000", TAG.SendingTime, REJECT.format);
}
