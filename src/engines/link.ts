import type { Line } from "../wire/lines.js";

/** One life of an engine, seen as lines of the protocol going in and out. */
export interface Link {
  send(lines: string): void;
  /** The start of a reply whose newline has not come, or nothing. */
  unfinished(): string;
  /** The end of what the engine has logged. It is whole once `stop` has resolved. */
  log(): string;
  /** Ends the engine, and never rejects. It has `patienceMs` to leave of its own accord at the end of its input. */
  stop(patienceMs: number): Promise<void>;
}

export interface Listener {
  lines(lines: readonly Line[]): void;
  /** No more lines will come. `how` completes "The engine ...", such as "exited with code 1". */
  ended(how: string): void;
}

/** A way to start an engine, as often as needed. */
export interface Launcher<L extends Link = Link> {
  /** What the user named, for messages: `the engine "./acme --test"`. */
  readonly label: string;
  /** The engine buffers its own output, so replies can be lost when it breaks down. */
  readonly buffered: boolean;
  launch(listener: Listener): L;
}

/** Waits for the promise, but no longer than `ms`. Gives whether it settled. */
export async function within(ms: number, promise: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, ms, false);
  });
  const settled = () => true;
  return Promise.race([promise.then(settled, settled), late]).finally(() => clearTimeout(timer));
}
