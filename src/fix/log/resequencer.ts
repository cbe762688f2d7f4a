import { Queue } from "../queue.js";
import { TAG, TYPE } from "../tags.js";
import { isSet } from "../values.js";
import { unframed } from "./lines.js";
import type { Logged, Route } from "./source.js";

/** How far back a resent message can be moved, and a line that was logged twice can be recognised. */
const WINDOW = 2000;
const MAX_GAPS = 1000;

interface Stream {
  next: number;
  /** The numbers that were skipped, as ranges that include both ends. */
  gaps: [number, number][];
}

/**
 * Gives each message once, in the order in which it was meant. A gap alone is no error, since many loggers leave out
 * heartbeats; but a resent message that fills one is moved back to its place.
 */
export class Resequencer {
  readonly #held = new Queue<Logged>();
  readonly #streams = new Map<Route, Stream>();
  /** The latest messages, in a ring. Only this much of them is kept, so that the rest can be collected young. */
  readonly #recent = { raws: [] as string[], seqs: [] as number[], routes: [] as Route[], count: 0 };
  /** Messages are held back only after a gap, until this many more have come. */
  #holding = 0;

  constructor(private readonly pass: (message: Logged) => void) {}

  push(message: Logged): void {
    const { route, seq } = message;
    // After a reset, a new message may be the twin of an old one.
    if (message.type === TYPE.Logon) this.#recent.count = 0;
    let stream = this.#streams.get(route);
    if (!stream && !Number.isNaN(seq)) {
      stream = { next: seq, gaps: [] };
      this.#streams.set(route, stream);
    }
    if (stream && seq < stream.next) {
      if (this.#isTwin(message)) return;
      if (isSet(message, TAG.PossDupFlag)) {
        if (fillGap(stream, seq)) this.#putBack(message);
        return;
      }
      // A lower number that is no duplicate means that the sequence was reset.
      stream.gaps = [];
    } else if (stream && seq > stream.next) {
      if (stream.gaps.push([stream.next, seq - 1]) > MAX_GAPS) stream.gaps.shift();
      this.#holding = WINDOW;
    }
    if (stream && !Number.isNaN(seq)) stream.next = seq + 1;
    this.#remember(message);
    if (this.#holding === 0) {
      this.pass(message);
      return;
    }
    this.#held.push(message);
    this.#release(--this.#holding > 0 ? WINDOW : 0);
  }

  finish(): void {
    this.#release(0);
  }

  #release(kept: number): void {
    while (this.#held.size > kept) this.pass(this.#held.shift() as Logged);
  }

  #putBack(message: Logged): void {
    const { route, seq } = message;
    const logon = this.#held.findLast((other) => other.route === route && other.seq === 1);
    let isSince = logon === undefined;
    this.#held.insert(message, (other) => {
      isSince ||= other === logon;
      return isSince && other.route === route && other.seq > seq;
    });
    this.#release(this.#holding > 0 ? WINDOW : 0);
  }

  #remember({ raw, seq, route }: Logged): void {
    const { raws, seqs, routes } = this.#recent;
    const index = this.#recent.count++ % WINDOW;
    raws[index] = raw;
    seqs[index] = seq;
    routes[index] = route;
  }

  /** Two loggers may have printed one message with different delimiters. */
  #isTwin({ raw, seq, route }: Logged): boolean {
    const { raws, seqs, routes, count } = this.#recent;
    for (let back = 1; back <= Math.min(count, WINDOW); back++) {
      const index = (count - back) % WINDOW;
      if (seqs[index] !== seq || routes[index] !== route) continue;
      return raws[index] === raw || unframed(raws[index] as string) === unframed(raw);
    }
    return false;
  }
}

function fillGap({ gaps }: Stream, seq: number): boolean {
  const index = gaps.findLastIndex(([from, to]) => from <= seq && seq <= to);
  const [from, to] = gaps[index] ?? [];
  if (from === undefined || to === undefined) return false;
  const sides: [number, number][] = [
    [from, seq - 1],
    [seq + 1, to],
  ];
  gaps.splice(index, 1, ...sides.filter(([low, high]) => low <= high));
  return true;
}
