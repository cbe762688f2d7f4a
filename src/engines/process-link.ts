import type { ChildProcess } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { LineSplitter } from "../wire/lines.js";
import { killGroup, signalGroup, startGroup } from "./children.js";
import { type Link, type Listener, within } from "./link.js";

const LOG_BYTES = 4096;
/** How long a signalled engine has to leave. SIGTERM comes first because wrappers such as docker pass it on. */
const TERM_MS = 200;
/** How long one sign of an engine's end waits for the others. */
const LINGER_MS = 1000;

export interface Program {
  /** Must give a process that leads its own group, with a pipe for stdin and for each output. */
  spawn(): ChildProcess;
  /** The descriptor that carries replies. The other outputs are its log. */
  readonly repliesOn: number;
  /** A better account of an exit than its code, if there is one. */
  explainExit?(code: number | null, log: string): string | undefined;
}

/** An engine in a process group of its own. */
export class ProcessLink implements Link {
  readonly #child: ChildProcess;
  readonly #input: Writable;
  readonly #splitter = new LineSplitter();
  readonly #exited: Promise<void>;
  readonly #drained: Promise<unknown>;
  #tail = Buffer.alloc(0);
  #failure: Error | undefined;
  #running = true;

  constructor(program: Program, listener: Listener) {
    const child = startGroup(() => program.spawn());
    const outputs = child.stdio.slice(1) as Readable[];
    const replies = child.stdio[program.repliesOn] as Readable;
    this.#child = child;
    this.#input = child.stdin as Writable;
    // A broken pipe shows as the engine's end, which says more.
    for (const stream of [this.#input, ...outputs]) stream.on("error", () => {});
    for (const stream of outputs) {
      stream.on("data", (chunk: Buffer) => {
        if (stream === replies) listener.lines(this.#splitter.push(chunk));
        else this.#tail = Buffer.concat([this.#tail, chunk.subarray(-LOG_BYTES)]).subarray(-LOG_BYTES);
      });
    }
    this.#drained = Promise.all(outputs.map(closing));
    this.#exited = new Promise((resolve) => {
      const gone = () => {
        this.#running = false;
        if (child.pid !== undefined) killGroup(child.pid);
        resolve();
      };
      child.once("exit", gone).once("error", (error) => {
        this.#failure = error;
        gone();
      });
    });
    void this.#end(replies).then(() => {
      listener.ended(program.explainExit?.(child.exitCode, this.log()) ?? this.#howItEnded());
    });
  }

  send(lines: string): void {
    if (this.#input.writable) this.#input.write(lines);
  }

  endInput(): void {
    this.#input.end();
  }

  unfinished(): string {
    return this.#splitter.unfinished;
  }

  log(): string {
    const text = this.#tail.toString().trimEnd();
    const firstWhole = this.#tail.length === LOG_BYTES ? text.indexOf("\n") + 1 : 0;
    return text.slice(firstWhole);
  }

  async stop(patienceMs: number): Promise<void> {
    if (patienceMs > 0) {
      this.endInput();
      await within(patienceMs, this.#exited);
    }
    await this.#signal("SIGTERM", TERM_MS);
    await this.#signal("SIGKILL", LINGER_MS);
    await within(LINGER_MS, this.#drained);
    for (const stream of this.#child.stdio) stream?.destroy();
    this.#child.unref();
  }

  async #signal(signal: NodeJS.Signals, waitMs: number): Promise<void> {
    if (!this.#running || this.#child.pid === undefined) return;
    signalGroup(this.#child.pid, signal);
    await within(waitMs, this.#exited);
  }

  /** An engine can exit while a stray descendant holds its pipes, or close its output and live on. */
  async #end(replies: Readable): Promise<void> {
    await Promise.race([this.#exited, closing(replies)]);
    await within(LINGER_MS, Promise.all([this.#exited, this.#drained]));
  }

  #howItEnded(): string {
    if (this.#failure) return `could not be started (${this.#failure.message})`;
    if (this.#running) return "closed its stdout";
    const { exitCode, signalCode } = this.#child;
    return signalCode ? `was killed by ${signalCode}` : `exited with code ${exitCode}`;
  }
}

const closing = (stream: Readable): Promise<void> => new Promise((resolve) => stream.once("close", () => resolve()));
