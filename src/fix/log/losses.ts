import { TAG } from "../tags.js";
import { type Book, NO_TICKER, tickerIn } from "./books.js";
import type { Logged } from "./source.js";

/** Counts the damaged lines that may have been reports. */
export class Losses {
  all = 0;
  readonly #byTicker = new Map<string, number>();

  add(fragment: Logged): void {
    // The last field that can be read may itself be cut.
    const ticker = [...fragment.fields.keys()].at(-1) === TAG.Symbol ? NO_TICKER : tickerIn(fragment);
    this.all++;
    this.#byTicker.set(ticker, (this.#byTicker.get(ticker) ?? 0) + 1);
  }

  /** Those that name this book's ticker, or none. */
  in(book: Book | undefined): number {
    if (this.all === 0 || !book) return this.all;
    return (this.#byTicker.get(NO_TICKER) ?? 0) + (this.#byTicker.get(book.ticker) ?? 0);
  }
}
