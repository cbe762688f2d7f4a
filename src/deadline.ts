/** The longest delay that a timer can hold. */
const LONGEST_MS = 2 ** 31 - 1;

/** The time that an engine has to answer. It is never charged for time in which this thread was too busy to listen. */
export class Deadline {
  #timer: NodeJS.Timeout | undefined;
  #pending: NodeJS.Immediate | undefined;

  constructor(ms: number, expire: () => void) {
    // Timers fire before input is read, so the verdict waits for one more poll.
    const poll = () => {
      this.#pending = setImmediate(expire);
    };
    // The clock starts once this turn's work is done, which may include judging a whole batch.
    this.#pending = setImmediate(() => {
      this.#timer = setTimeout(poll, Math.min(ms, LONGEST_MS));
    });
  }

  /** Gives the whole time again. */
  renew(): void {
    if (!this.#timer) return;
    clearImmediate(this.#pending);
    this.#timer.refresh();
  }

  cancel(): void {
    clearImmediate(this.#pending);
    clearTimeout(this.#timer);
  }
}
