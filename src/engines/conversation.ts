import type { Answer } from "../../oracles/market/answers.js";
import type { Breakdown, Hello } from "../../properties/engine.js";
import { Deadline } from "../deadline.js";
import { UsageError } from "../errors.js";
import { BadReply } from "../wire/fields.js";
import { decodeHello } from "../wire/hello.js";
import { clip, type Line } from "../wire/lines.js";
import { parseReply } from "../wire/replies.js";
import { encodeHello } from "../wire/requests.js";
import { Exchange, type Request } from "./exchange.js";
import type { Launcher, Link } from "./link.js";

const UNASKED = "The engine sent a line that answers no request: if it is a log, write it to stderr.";

/** Answers in the order of the requests. A breakdown came in place of the next. */
export interface Outcome {
  readonly answers: readonly Answer[];
  readonly breakdown?: Breakdown | undefined;
}

/** Whoever is waiting for lines. */
interface Reader {
  readonly done: boolean;
  take(line: Line): void;
  abandon(breakdown: Breakdown): void;
}

/** An engine's refusal to begin, with what it said. */
export class NoHello extends UsageError {
  constructor(
    label: string,
    readonly breakdown: Breakdown,
  ) {
    const { message, line, stderr } = breakdown;
    const parts = [
      `No valid hello from ${label}. ${message}`,
      line === undefined ? [] : `It sent: ${line}`,
      stderr ? ["Its stderr ends:", ...stderr.split(/\r?\n/).map((text) => `  ${text}`)] : [],
    ];
    super(parts.flat().join("\n"));
  }
}

/** The protocol, spoken with one engine process from its start to its first breakdown. */
export class Conversation {
  readonly #launcher: Launcher;
  readonly #link: Link;
  #seq = 1;
  #hasBook = false;
  #waiting: { readonly reader: Reader; readonly heard: () => void } | undefined;
  /** What went wrong while nobody was waiting. The next request bears it. */
  #broken: Breakdown | undefined;
  #stopped: Promise<void> | undefined;

  constructor(launcher: Launcher) {
    this.#launcher = launcher;
    this.#link = launcher.launch({
      lines: (lines) => this.#hear(lines),
      ended: (how) => this.#break(this.#silence("engine.crash", `The engine ${how} instead of answering.`)),
    });
  }

  /** Throws `NoHello`, having stopped the engine. */
  async greet(timeoutMs: number): Promise<Hello> {
    const greeting = new Greeting(this.#seq);
    this.#link.send(encodeHello(this.#seq++));
    await this.#read(greeting, timeoutMs, () => {});
    const { result } = greeting;
    if (result && "engine" in result) {
      this.#hasBook = result.features.includes("book");
      return result;
    }
    throw new NoHello(this.#launcher.label, await this.#finish(result as Breakdown));
  }

  /**
   * Sends the requests, at most `ahead` of the replies. They end with a spare `start`, so that a line trailing the
   * last reply is caught now and not blamed on a later session. After a breakdown the engine has been stopped.
   */
  async ask(requests: readonly Request[], timeoutMs: number, ahead: number): Promise<Outcome> {
    const spare = requests.findLast((request) => request.type === "start") as Request;
    const exchange = new Exchange([...requests, spare], this.#seq, this.#hasBook);
    this.#seq += requests.length + 1;
    await this.#read(exchange, timeoutMs, () => exchange.send((lines) => this.#link.send(lines), ahead));
    const { answers } = exchange;
    const breakdown = exchange.breakdown && (await this.#finish(exchange.breakdown));
    if (answers.length < requests.length) return { answers, breakdown };
    // The spare stands for the next session's start, so that session bears its failure.
    this.#broken = breakdown ?? this.#broken;
    return { answers: answers.slice(0, requests.length) };
  }

  stop(patienceMs = 0): Promise<void> {
    this.#stopped ??= this.#link.stop(this.#waiting ? 0 : patienceMs);
    this.#break({ clause: "engine.crash", message: "The engine was stopped." });
    return this.#stopped;
  }

  async #finish(breakdown: Breakdown): Promise<Breakdown> {
    await this.stop();
    const stderr = this.#link.log();
    return stderr ? { ...breakdown, stderr } : breakdown;
  }

  /** Feeds the reader until it is done. The clock starts afresh at each line. */
  #read(reader: Reader, timeoutMs: number, sendMore: () => void): Promise<void> {
    if (this.#broken) return Promise.resolve(reader.abandon(this.#broken));
    return new Promise((resolve) => {
      sendMore();
      const deadline = new Deadline(timeoutMs, () => this.#break(this.#timeout(timeoutMs)));
      const heard = () => {
        if (reader.done) {
          deadline.cancel();
          this.#waiting = undefined;
          resolve();
        } else {
          sendMore();
          deadline.renew();
        }
      };
      this.#waiting = { reader, heard };
    });
  }

  #hear(lines: readonly Line[]): void {
    const waiting = this.#waiting;
    let taken = 0;
    if (waiting && lines.length > 0) {
      while (taken < lines.length && !waiting.reader.done) waiting.reader.take(lines[taken++] as Line);
      waiting.heard();
    }
    const unasked = lines[taken];
    if (unasked !== undefined) this.#break({ clause: "engine.protocol", message: UNASKED, line: clip(unasked) });
  }

  #break(breakdown: Breakdown): void {
    this.#broken ??= breakdown;
    this.#waiting?.reader.abandon(breakdown);
    this.#waiting?.heard();
  }

  #timeout(timeoutMs: number): Breakdown {
    const causes = this.#launcher.buffered ? "it hangs, or does not flush stdout after each reply" : "it hangs";
    const cause = this.#link.unfinished() ? "it began a line but sent no newline" : causes;
    return this.#silence("engine.timeout", `The engine gave no reply in ${timeoutMs / 1000} s: ${cause}.`);
  }

  #silence(clause: Breakdown["clause"], message: string): Breakdown {
    const unfinished = this.#link.unfinished();
    return unfinished ? { clause, message, line: clip(unfinished) } : { clause, message };
  }
}

class Greeting implements Reader {
  result: Hello | Breakdown | undefined;

  constructor(private readonly seq: number) {}

  get done(): boolean {
    return this.result !== undefined;
  }

  take(line: Line): void {
    try {
      // Some runtimes begin their output with a byte-order mark.
      const reply = parseReply(typeof line === "string" ? line.replace(/^\ufeff/, "") : line);
      if (reply.seq !== this.seq) throw new BadReply("The reply's \"seq\" is not the request's.");
      this.result = decodeHello(reply);
    } catch (error) {
      if (!(error instanceof BadReply)) throw error;
      this.result = { clause: "engine.protocol", message: error.message, line: clip(line) };
    }
  }

  abandon(breakdown: Breakdown): void {
    this.result = breakdown;
  }
}
