import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import type { OwnSettings } from "../../oracles/market/own-names.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { Engine } from "../../properties/engine.js";
import { describeThrown, makeAdapter, replyTo, THREW } from "./adapter-calls.js";
import { type Link, type Listener, within } from "./link.js";
import { type EngineOptions, openWireEngine } from "./wire-engine.js";

type Awaitable<T> = T | PromiseLike<T>;

/** What an adapter says of its engine. */
export interface AdapterHello {
  readonly engine: string;
  readonly version?: string;
  readonly rulebooks: readonly string[];
  /** What the engine takes beyond day limit orders and cancels. */
  readonly features?: readonly Feature[];
  readonly settings?: Partial<Settings> & OwnSettings;
  /** Every price sent stays below this decimal. */
  readonly maxPrice?: string;
  /** Every price sent is a multiple of this decimal. */
  readonly tick?: string;
  /** No size sent is larger. */
  readonly maxQty?: number;
  /** Pairs of features that never meet in one order. `day` may be named. */
  readonly without?: readonly (readonly [Feature, Feature])[];
}

/**
 * Translates between the protocol and an engine's own API. Values are as on the wire, with prices as decimal
 * strings. Calls come one at a time and any may return a promise. What is passed in or returned is copied, so the
 * adapter may keep, change or reuse it. To throw is to crash.
 */
export interface EngineAdapter {
  hello(): Awaitable<AdapterHello>;
  /** Wipes all state and begins a session. */
  start(start: Start<string>): Awaitable<unknown>;
  /** Gives the event's reports, with the book if `event.book` is set and the depth if `event.depth` is. */
  apply(event: Event<string>): Awaitable<Answer<string>>;
  close?(): Awaitable<unknown>;
}

/** An adapter, or a function that makes one. A function gives a new adapter after each breakdown. */
export type AdapterSource = EngineAdapter | (() => Awaitable<EngineAdapter>);

/** Runs an adapter in the calling thread, where a promise that never settles is survived and an endless loop is not. */
export async function adapterEngine(source: AdapterSource, options: EngineOptions): Promise<Engine> {
  // A lone object serves again after a restart, so only the end of the run closes it.
  const lone = typeof source === "function" ? undefined : source;
  const launch = (listener: Listener) => new AdapterLink(source, listener);
  const closeLone = once(() => closeWithin(options.timeoutMs, lone));
  const engine = await openWireEngine({ label: "the adapter", buffered: false, launch }, options).catch(
    async (error: unknown) => {
      await closeLone();
      throw error;
    },
  );
  return {
    hello: engine.hello,
    play: (sessions) => engine.play(sessions),
    restart: () => engine.restart(),
    close: () => engine.close().then(closeLone),
  };
}

function once(action: () => Promise<void>): () => Promise<void> {
  let done: Promise<void> | undefined;
  return () => (done ??= action());
}

async function closeWithin(ms: number, adapter: Awaitable<EngineAdapter> | undefined): Promise<void> {
  await within(ms, (async () => (await adapter)?.close?.())());
}

/** How long an adapter that has broken down is given to close. */
const CLOSE_MS = 200;

class AdapterLink implements Link {
  readonly #adapter: Promise<EngineAdapter>;
  #queue: Promise<void> = Promise.resolve();
  #over = false;
  #log = "";

  constructor(
    private readonly source: AdapterSource,
    private readonly listener: Listener,
  ) {
    this.#adapter = makeAdapter(source);
  }

  send(lines: string): void {
    this.#queue = this.#queue.then(() => this.#answer(lines));
  }

  async #answer(lines: string): Promise<void> {
    try {
      const adapter = await this.#adapter;
      for (const line of lines.trimEnd().split("\n")) {
        if (this.#over) return;
        const reply = replyTo(adapter, line);
        this.listener.lines([typeof reply === "string" ? reply : await reply]);
      }
    } catch (error) {
      if (this.#over) return;
      this.#over = true;
      this.#log = describeThrown(error);
      this.listener.ended(THREW);
    }
  }

  unfinished(): string {
    return "";
  }

  log(): string {
    return this.#log;
  }

  async stop(patienceMs: number): Promise<void> {
    this.#over = true;
    if (typeof this.source === "function") await closeWithin(Math.max(patienceMs, CLOSE_MS), this.#adapter);
  }
}
