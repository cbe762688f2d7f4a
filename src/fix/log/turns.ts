import type { TraceItem } from "../../trace.js";

/** A session that grows past this is passed on as it goes, and the others wait for its end. */
const LONG_SESSION = 1000;

/** Connections that run at once interleave their sessions in a log. This lets each session speak whole, in turn. */
export class Turns {
  /** What is ready to be passed on. */
  readonly ready: TraceItem[] = [];
  readonly #unfinished = new Map<object, TraceItem[]>();
  #waiting: TraceItem[][] = [];
  #speaker: object | undefined;

  add(source: object, item: TraceItem): void {
    if (item.type === "start") this.end(source);
    if (source === this.#speaker) {
      this.ready.push(item);
      return;
    }
    const items = this.#unfinished.get(source) ?? [];
    this.#unfinished.set(source, items);
    if (items.push(item) < LONG_SESSION || this.#speaker) return;
    this.#speaker = source;
    this.#unfinished.delete(source);
    for (const held of items) this.ready.push(held);
  }

  /** The source's present session is over. */
  end(source: object): void {
    if (source === this.#speaker) this.#speaker = undefined;
    this.#waiting.push(this.#unfinished.get(source) ?? []);
    this.#unfinished.delete(source);
    if (this.#speaker) return;
    for (const item of this.#waiting.flat()) this.ready.push(item);
    this.#waiting = [];
  }
}
