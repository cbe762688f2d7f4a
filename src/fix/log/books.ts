import { type Side, sideOf } from "../../../oracles/market/events.js";
import { Fills } from "../fills.js";
import type { Entry, Order } from "../ledger.js";
import { TAG, type VenueTags } from "../tags.js";
import { unescapeText } from "../values.js";
import type { Logged } from "./source.js";

/** MaturityMonthYear, MaturityDay, MaturityDate, PutOrCall and StrikePrice, which tell a derivative from its stock. */
const CONTRACT_TAGS = [200, 205, 541, 201, 202];

/** One security at one venue. */
export class Book {
  readonly fills: Fills<Order>;
  isListed = false;
  /** The request that the engine answered last, and the message with which it began to. */
  latest: Entry | undefined;
  latestAnswer: Pick<Logged, "file" | "time"> = { file: "", time: -1 };
  /** From this place among the answers until the end of the day, the book is not known. */
  pause: { readonly reason: string; readonly from: number } | undefined;

  /** `ticker` is its Symbol (55), which other books may share. */
  constructor(
    readonly symbol: string,
    readonly ticker: string,
    tags: VenueTags,
  ) {
    this.fills = new Fills(tags);
  }

  pauseFrom(from: number, reason: string): void {
    this.pause = { reason: this.pause?.reason ?? reason, from: Math.min(from, this.pause?.from ?? from) };
  }
}

export const NO_TICKER = "?";

export const tickerIn = ({ fields }: Logged): string => {
  const symbol = fields.get(TAG.Symbol);
  return unescapeText(symbol && symbol !== "[N/A]" ? symbol : (fields.get(TAG.SecurityID) ?? NO_TICKER));
};

/** A day's books. The first venue's go by their symbols alone, and another's as `ABC@VENUE`. */
export class Books {
  readonly #bySymbol = new Map<string, Book>();

  constructor(
    private readonly firstVenue: string,
    private readonly tags: VenueTags,
  ) {}

  /** The book that a message to or from a venue names. */
  namedIn(message: Logged, venue: string): Book {
    const { fields } = message;
    const ticker = tickerIn(message);
    let symbol = ticker;
    if (fields.has(TAG.SymbolSfx)) symbol += `.${fields.get(TAG.SymbolSfx)}`;
    for (const tag of CONTRACT_TAGS) if (fields.has(tag)) symbol += ` ${fields.get(tag)}`;
    if (venue !== this.firstVenue) symbol += `@${venue}`;
    if (fields.has(TAG.ExDestination)) symbol += `@${fields.get(TAG.ExDestination)}`;
    return this.get(symbol === ticker ? symbol : unescapeText(symbol), ticker);
  }

  get(symbol: string, ticker: string): Book {
    let book = this.#bySymbol.get(symbol);
    if (!book) {
      book = new Book(symbol, ticker, this.tags);
      this.#bySymbol.set(symbol, book);
    }
    return book;
  }

  of(order: Order): Book {
    return this.#bySymbol.get(order.terms.symbol) as Book;
  }
}

/** Whether two orders are on opposite sides, with limits that let them trade. */
export function canTrade(one: Order, other: Order): boolean {
  const side: Side = sideOf(one.terms.side);
  if (side === sideOf(other.terms.side)) return false;
  const [buy, sell] = side === "buy" ? [one, other] : [other, one];
  return (buy.price ?? Number.POSITIVE_INFINITY) >= (sell.price ?? 0);
}
