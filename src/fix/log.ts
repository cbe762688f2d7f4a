import type { Start } from "../../oracles/market/events.js";
import type { Hello } from "../../properties/engine.js";
import type { TraceItem } from "../trace.js";
import type { FixSession } from "./config.js";
import { type DayOptions, LoggedDay } from "./log/day.js";
import { merged } from "./log/merge.js";
import type { LogRecord } from "./log/record.js";
import { Resequencer } from "./log/resequencer.js";
import { LOST, type LogFile, type Logged, messagesOf, type Route, Routes } from "./log/source.js";
import { LoggedTest } from "./log/test-build.js";
import { Turns } from "./log/turns.js";
import { readHello, readSetUp } from "./payloads.js";
import { isRequest } from "./requests.js";
import { TAG, TYPE, type VenueTags, venueTags } from "./tags.js";
import { BadField } from "./values.js";

/**
 * Reads what an engine did from logs of its FIX messages, some items at a time and in bounded memory. No line ends the
 * reading: what cannot be used is noted in `record`, as is all that each order's own messages show.
 */
export async function* readFixLog(
  files: readonly LogFile[],
  record: LogRecord,
  config: FixSession = {},
): AsyncGenerator<TraceItem[]> {
  const log = new Log(record, config);
  const resequencer = new Resequencer((message) => log.read(message));
  const reading = { routes: new Routes(), omissions: record.omissions, verify: config.verifyLogs };
  const sources = files.map((file) => messagesOf(file, reading));
  for await (const messages of sources.length === 1 && sources[0] ? sources[0] : merged(sources)) {
    for (const message of messages) resequencer.push(message);
    if (log.turns.ready.length > 0) yield log.turns.ready.splice(0);
  }
  resequencer.finish();
  log.finish();
  yield log.turns.ready;
}

/** Sorts a log's messages: a connection that has sent a `start` is a test, and all others share one session a day. */
class Log {
  readonly turns = new Turns();
  readonly #tags: VenueTags;
  /** All by the route of the client's messages. A test that has gone astray is null until its next `start`. */
  readonly #tests = new Map<Route, LoggedTest | null>();
  readonly #hellos = new Map<Route, Hello | undefined>();
  readonly #clients = new Set<Route>();
  #day: LoggedDay | undefined;
  #dayOptions: DayOptions | undefined;

  constructor(
    private readonly record: LogRecord,
    private readonly config: FixSession,
  ) {
    this.#tags = venueTags(config.tags);
  }

  read(message: Logged): void {
    const { type, route, seq } = message;
    if (type === LOST.report || type === LOST.other) {
      this.#lose(message);
      return;
    }
    this.record.messages++;
    if (seq > route.seq + 1 || type === TYPE.SequenceReset) route.gaps++;
    route.seq = seq;
    // Another venue's U1 is a message of its own.
    const isSetUp = type === TYPE.SetUp && message.fields.has(this.#tags.Payload);
    const client = isRequest(message) || type === TYPE.SetUp || type === TYPE.SyncRequest ? route : route.back;
    try {
      if (type === TYPE.Logon) {
        this.#endTest(route);
        this.#hellos.set(route.back, readHello(message));
      }
      if (isSetUp && !this.#tests.get(route)) this.#beginTest(message);
      const test = this.#tests.size > 0 ? this.#tests.get(client) : undefined;
      if (test && client === route) test.sent(message);
      else if (test) test.received(message);
      else if (test === null)
        this.#skip(message, "is in a test build's session after a message that could not be used");
      else if (isRequest(message)) this.#request(message);
      else this.#other(message);
    } catch (error) {
      if (!(error instanceof BadField)) throw error;
      this.record.omissions.skipLine(error.message, message);
      if (isSetUp || this.#tests.has(client)) this.#breakTest(client);
    }
  }

  finish(): void {
    this.#endDay();
    this.record.checker.finish();
    this.turns.end(this);
    for (const route of [...this.#tests.keys()]) this.#endTest(route);
  }

  #lose(fragment: Logged): void {
    for (const route of [...this.#tests.keys()]) this.#breakTest(route);
    if (fragment.type !== LOST.report) return;
    this.record.lostReports++;
    this.#day?.losses.add(fragment);
  }

  #skip(message: Logged, reason: string): void {
    if (isRequest(message)) this.record.omissions.requests.add(reason, message);
  }

  #request(message: Logged): void {
    const { fields, route, type } = message;
    this.record.requests++;
    this.#clients.add(route);
    if (type !== TYPE.NewOrderSingle && !fields.has(TAG.OrigClOrdID)) this.#nameOrder(message, route, TAG.OrigClOrdID);
    if (!fields.has(TAG.ClOrdID)) {
      this.#skip(message, "has no ClOrdID (11)");
      return;
    }
    this.record.checker.request(route, message);
    if (!this.#day || message.date > this.#day.date) this.#beginDay(message, route.target);
    this.#day?.request(message);
  }

  #other(message: Logged): void {
    const { fields, route, type, date, time } = message;
    const { record } = this;
    if (type === TYPE.ExecutionReport || type === TYPE.OrderCancelReject) {
      record.reports++;
      if (!this.#clients.has(route.back)) record.copies++;
      else if (!fields.has(TAG.ClOrdID)) this.#nameOrder(message, route.back, TAG.ClOrdID);
      record.checker.report(route.back, message, { date, time, gaps: route.gaps + record.lostReports });
      if (!this.#day) this.#beginDay(message, route.sender);
    }
    this.#day?.other(message);
  }

  /** Gives a message that names its order by the engine's OrderID alone the ClOrdID that it lacks. */
  #nameOrder({ fields }: Logged, client: Route, tag: number): void {
    const orderId = fields.get(TAG.OrderID);
    const clOrdId = orderId && this.record.checker.clOrdIdOf(client, orderId);
    if (clOrdId) fields.add(tag, clOrdId);
  }

  #beginDay({ date, file, line }: Logged, venue: string): void {
    this.#endDay();
    const { settings, features } = this.config;
    const start: Start = { type: "start", rulebook: "price-time", date, securities: [], ...(settings && { settings }) };
    this.turns.add(this, { type: "start", start, file, line });
    this.#dayOptions ??= {
      tags: this.#tags,
      knowsFeatures: features !== undefined,
      keepsPlace: (settings?.replacePriority ?? "keep-on-decrease") === "keep-on-decrease",
      settings,
      omissions: this.record.omissions,
      census: this.record.census,
      venue,
      overnight: new Map(),
      tell: (item) => this.turns.add(this, item),
    };
    this.#day = new LoggedDay(date, this.#dayOptions);
  }

  #endDay(): void {
    this.#day?.finish();
    this.record.events += this.#day?.events ?? 0;
  }

  #beginTest(message: Logged): void {
    const { route } = message;
    if (readSetUp(message, this.#tags, 0).type === "start") {
      const test: LoggedTest = new LoggedTest(this.#tags, this.#hellos.get(route), (item) =>
        this.turns.add(test, item),
      );
      this.#tests.set(route, test);
    } else if (!this.#tests.has(route)) {
      throw new BadField("is a market event with no start before it, so its rulebook is unknown", TAG.MsgType);
    }
  }

  #breakTest(route: Route): void {
    this.#endTest(route);
    this.#tests.set(route, null);
  }

  #endTest(route: Route): void {
    const test = this.#tests.get(route);
    if (test) this.turns.end(test);
    this.#tests.delete(route);
  }
}
