import type { z } from "zod";
import type { Answer, BookRow, Report } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import { formatPrice } from "../../oracles/market/price.js";
import { printLevel } from "../../oracles/market/printed.js";
import { whyNotComposed } from "../../oracles/rulebooks.js";
import type { Hello } from "../../properties/engine.js";
import { messageOf, UsageError } from "../errors.js";
import { didYouMean, shown } from "../spelling.js";
import { complaint, firstComplaint } from "./complaints.js";
import { type Fields, isFields } from "./fields.js";
import { printHello } from "./hello.js";
import type { Line } from "./lines.js";
import { readEvent } from "./read-event.js";
import { PROTOCOL } from "./requests.js";
import { eventSchema, startSchema } from "./schemas.js";

/** An engine that trusts its input. */
export interface Served {
  /** Whether it takes a rulebook's id. By default, it takes those that its `hello` lists. */
  serves?(rulebook: string): boolean;
  /** What is wrong with a well-formed `start`, if anything. */
  objectsTo?(start: Start): string | undefined;
  start(start: Start): void;
  apply(event: Event): Answer;
}

class BadRequest extends Error {}

/** The engine's side of the protocol. A bad request changes nothing, and is answered with an `error` and no reports. */
export class Server {
  #lineNumber = 0;
  #session: { readonly symbols: ReadonlySet<string>; time: number } | undefined;

  constructor(
    private readonly hello: Hello,
    private readonly engine: Served,
    private readonly complain: (error: string) => void,
  ) {}

  /** The reply with its newline, or nothing for a blank line. */
  answer(line: Line): string {
    this.#lineNumber++;
    let seq: number | null = null;
    try {
      const request = parseRequest(line);
      if (!request) return "";
      // The events that follow a refused start were not meant for the session before it.
      if (request.type === "start") this.#session = undefined;
      if (!Number.isSafeInteger(request.seq)) throw new BadRequest("seq must be a whole number");
      seq = request.seq as number;
      if (request.type === "hello") return this.#greet(seq, request);
      return encodeAnswer(seq, request.type === "start" ? this.#start(request) : this.#apply(request));
    } catch (thrown) {
      const place = `line ${this.#lineNumber}`;
      // A rule that throws leaves the book in an unknown state, so no later answer could be trusted.
      if (!(thrown instanceof BadRequest))
        throw new UsageError(`${place}: the rulebook failed: ${messageOf(thrown)}`, { cause: thrown });
      const error = `${place}: ${thrown.message}`;
      this.complain(error);
      return `${JSON.stringify({ seq, error })}\n`;
    }
  }

  #greet(seq: number, { protocol }: Fields): string {
    if (protocol !== PROTOCOL) throw new BadRequest(`protocol must be ${PROTOCOL}`);
    return `${JSON.stringify({ seq, ...printHello(this.hello) })}\n`;
  }

  #start(request: Fields): Answer {
    const start = conform(request, startSchema);
    const { rulebooks } = this.hello;
    if (!(this.engine.serves?.(start.rulebook) ?? rulebooks.includes(start.rulebook))) {
      const reason = whyNotComposed(start.rulebook);
      if (reason) throw new BadRequest(reason);
      const advice = didYouMean(start.rulebook, rulebooks) || `; the rulebooks served are ${rulebooks.join(", ")}`;
      throw new BadRequest(`unknown rulebook ${shown(start.rulebook)}${advice}`);
    }
    const objection = this.engine.objectsTo?.(start);
    if (objection) throw new BadRequest(objection);
    this.engine.start(start);
    this.#session = { symbols: new Set(start.securities.map(({ symbol }) => symbol)), time: 0 };
    return { reports: [] };
  }

  #apply(request: Fields): Answer {
    const event = readEvent(request) ?? conform(request, eventSchema);
    const session = this.#session;
    if (!session) throw new BadRequest('no session has begun; send a valid "start" first');
    if (event.time < session.time) throw new BadRequest(`time goes back, from ${session.time} to ${event.time}`);
    if (event.type === "firm") for (const symbol of event.symbols) checkListed(symbol, session.symbols);
    else if ("symbol" in event && event.symbol !== undefined) checkListed(event.symbol, session.symbols);
    session.time = event.time;
    return this.engine.apply(event);
  }
}

function checkListed(symbol: string, listed: ReadonlySet<string>): void {
  if (!listed.has(symbol)) throw new BadRequest(`symbol ${shown(symbol)} is not among the securities of "start"`);
}

function parseRequest(line: Line): Fields | undefined {
  if (typeof line !== "string") throw new BadRequest(`the line ${line.problem}`);
  // Trimming also drops a byte-order mark.
  const text = line.trim();
  if (text === "") return undefined;
  let request: unknown;
  try {
    request = JSON.parse(text);
  } catch {
    throw new BadRequest(`not valid JSON: ${shown(text)}`);
  }
  if (!isFields(request)) throw new BadRequest(`a request must be an object, not ${shown(request)}`);
  return request;
}

function conform<T>({ seq: _, ...request }: Fields, schema: z.ZodType<T>): T {
  const result = schema.safeParse(request, { error: complaint });
  if (result.success) return result.data;
  throw new BadRequest(firstComplaint(result.error.issues).cause);
}

// Most of the bytes sent are book rows. Writing them directly spares a copy of each and a general encoder.

const PLAIN = /^[\w .:-]*$/;
const quoted = (text: string): string => (PLAIN.test(text) ? `"${text}"` : JSON.stringify(text));

function encodeAnswer(seq: number, { reports, book, depth }: Answer): string {
  const rows = book ? `,"book":[${joined(book, encodeRow)}]` : "";
  const levels = depth ? `,"depth":${JSON.stringify(depth.map(printLevel))}` : "";
  return `{"seq":${seq},"reports":[${joined(reports, encodeReport)}]${rows}${levels}}\n`;
}

function joined<T>(items: readonly T[], encode: (item: T) => string): string {
  let text = "";
  for (const item of items) text = text === "" ? encode(item) : `${text},${encode(item)}`;
  return text;
}

function encodeReport(report: Report): string {
  if (report.type === "accepted") return `{"type":"accepted","id":${quoted(report.id)}}`;
  if (report.type !== "trade") return JSON.stringify(report);
  const { maker, taker, price, qty } = report;
  return `{"type":"trade","maker":${quoted(maker)},"taker":${quoted(taker)},"price":"${formatPrice(price)}","qty":${qty}}`;
}

function encodeRow({ id, symbol, side, qty, price, displayPrice, displayQty }: BookRow): string {
  const display = displayPrice === null ? "null" : `"${formatPrice(displayPrice)}"`;
  return `{"id":${quoted(id)},"symbol":${quoted(symbol)},"side":"${side}","qty":${qty},"price":"${formatPrice(price)}","displayPrice":${display},"displayQty":${displayQty}}`;
}
