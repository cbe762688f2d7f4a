import { isDeepStrictEqual } from "node:util";
import type { Session } from "../../oracles/market/events.js";
import type { Engine, Hello, Transcript } from "../../properties/engine.js";
import { UsageError } from "../errors.js";
import { printHello } from "../wire/hello.js";
import { Conversation, type Outcome } from "./conversation.js";
import type { Request } from "./exchange.js";
import type { Launcher } from "./link.js";

export interface EngineOptions {
  /** How long the engine has for each reply after `hello`. */
  readonly timeoutMs: number;
  /** How long it has to start and answer `hello`: by default 30 s, or `timeoutMs` if that is longer. */
  readonly helloTimeoutMs?: number;
  /** Waits for each reply before sending the next request, which is many times slower. */
  readonly inStep?: boolean;
}

export const HELLO_TIMEOUT_MS = 30_000;
/** How long a healthy engine has to exit at the end of its input. */
const EXIT_PATIENCE_MS = 2000;
/** Requests that go one at a time after a crash or hang: more are likely, and each would have to be played twice. */
const WARY_REQUESTS = 2000;

/** Starts an engine that speaks the protocol. Throws `UsageError` unless it gives a valid hello. */
export async function openWireEngine(launcher: Launcher, options: EngineOptions): Promise<Engine> {
  const conversation = new Conversation(launcher);
  const helloTimeoutMs = options.helloTimeoutMs ?? Math.max(HELLO_TIMEOUT_MS, options.timeoutMs);
  const hello = await conversation.greet(helloTimeoutMs);
  return new WireEngine(hello, conversation, launcher, { inStep: false, ...options, helloTimeoutMs });
}

class WireEngine implements Engine {
  #conversation: Conversation;
  /** The process has gone. Its successor is started when there is something to play. */
  #down = false;
  #closed = false;
  #wary = 0;

  constructor(
    readonly hello: Hello,
    conversation: Conversation,
    private readonly launcher: Launcher,
    private readonly options: Required<EngineOptions>,
  ) {
    this.#conversation = conversation;
  }

  async play(sessions: readonly Session[]): Promise<Transcript[]> {
    const transcripts: Transcript[] = [];
    while (transcripts.length < sessions.length) {
      const rest = sessions.slice(transcripts.length);
      const outcome = await this.#locate(requestsOf(rest));
      for (const transcript of transcriptsOf(rest, outcome)) transcripts.push(transcript);
    }
    return transcripts;
  }

  /**
   * An engine that dies or hangs with replies in its buffer seems to fail earlier than it did. So the requests are
   * sent again, one at a time. If that does not bring the failure back, it stands where it was seen.
   */
  async #locate(requests: readonly Request[]): Promise<Outcome> {
    const inStep = this.options.inStep || this.#wary > 0;
    const seen = await this.#ask(requests, inStep);
    this.#wary = Math.max(0, this.#wary - seen.answers.length);
    const clause = seen.breakdown?.clause;
    if (!this.launcher.buffered || clause === undefined || clause === "engine.protocol") return seen;
    this.#wary = WARY_REQUESTS;
    if (inStep) return seen;
    const again = await this.#ask(requests, true);
    if (again.breakdown?.clause === clause && again.answers.length >= seen.answers.length) return again;
    // The failure may need requests sent ahead, and must still show when its session is played again.
    this.#wary = 0;
    await this.#retire();
    return seen;
  }

  async #ask(requests: readonly Request[], inStep: boolean): Promise<Outcome> {
    if (this.#down) await this.restart();
    const ahead = inStep ? 1 : Number.POSITIVE_INFINITY;
    const outcome = await this.#conversation.ask(requests, this.options.timeoutMs, ahead);
    this.#checkOpen();
    if (outcome.breakdown) this.#down = true;
    return outcome;
  }

  async restart(): Promise<void> {
    await this.#retire();
    this.#checkOpen();
    this.#conversation = new Conversation(this.launcher);
    const hello = await this.#conversation.greet(this.options.helloTimeoutMs).finally(() => this.#checkOpen());
    if (!isDeepStrictEqual(hello, this.hello)) {
      await this.#retire();
      const [before, after] = [this.hello, hello].map((said) => JSON.stringify(printHello(said)));
      throw new UsageError(
        `When restarted, ${this.launcher.label} gave a different hello.\nAt first: ${before}\nNow:      ${after}`,
      );
    }
    this.#down = false;
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.#retire();
  }

  #retire(): Promise<void> {
    this.#down = true;
    return this.#conversation.stop(EXIT_PATIENCE_MS);
  }

  /** An engine that we stopped must not be accused of crashing. */
  #checkOpen(): void {
    if (this.#closed) throw new UsageError(`The connection to ${this.launcher.label} was closed.`);
  }
}

function requestsOf(sessions: readonly Session[]): Request[] {
  const requests: Request[] = [];
  for (const { start, events } of sessions) {
    requests.push(start);
    for (const event of events) requests.push(event);
  }
  return requests;
}

/** A transcript for each session, as far as the one that broke down. */
function* transcriptsOf(sessions: readonly Session[], { answers, breakdown }: Outcome): Iterable<Transcript> {
  let from = 0;
  for (const { events } of sessions) {
    const to = from + 1 + events.length;
    const own = answers.slice(from + 1, to);
    if (to > answers.length) return yield { answers: own, breakdown };
    yield { answers: own };
    from = to;
  }
}
