import { SECOND, type Time } from "../../../oracles/market/time.js";
import { areOneFirms, type Entry, type Order } from "../ledger.js";
import { askedOf } from "./asked.js";
import { type Book, canTrade } from "./books.js";

/** Shares that go later than this after an order was answered are not taken to have gone because of it. */
const SOON = 5 * SECOND;
/** Past this many orders with prevention in one book, an order is not looked for among them. */
const MOST_SEARCHED = 5_000;
const UNCLEAR = "the log does not say which of two orders set off self-trade prevention";

/** Tells the shares that self-trade prevention removed from those that an operator or a lost connection did. */
export class Preventions {
  /** By book, the orders that ask for prevention, from their requests until they end. */
  readonly #marked = new Map<Book, Set<Order>>();

  entered(order: Order, book: Book): void {
    if (order.terms.stp !== undefined) this.#marked.set(book, (this.#marked.get(book) ?? new Set()).add(order));
  }

  finished(order: Order, book: Book): void {
    if (order.terms.stp !== undefined) this.#marked.get(book)?.delete(order);
  }

  /** The order or replace that brought an order up against its own firm's, if one has just done so. */
  causeOf(order: Order, book: Book, now: Time): Entry | undefined {
    const marked = this.#marked.get(book) ?? new Set();
    const meets = (other: Order) => areOneFirms(order, other) && canTrade(order, other);
    const rivals = marked.size > MOST_SEARCHED ? [] : [...marked].filter((other) => areOneFirms(order, other));
    const { latest, latestAnswer } = book;
    const isFresh = latest?.order?.arrival === latest && !latest?.told && now - latestAnswer.time <= SOON;
    const hasMet = (taker: Order) =>
      taker === order
        ? rivals.some((other) => other.arrival && meets(other)) || this.#hasRemoved(latest as Entry)
        : meets(taker);
    const answered = isFresh && latest?.order && hasMet(latest.order) ? latest : undefined;
    // A gateway may report on the maker before it acknowledges the taker.
    const awaited = rivals.flatMap((other) =>
      other.waiting.filter(
        ({ event }) => event.type !== "cancel" && canTrade(order, { ...other, price: event.price ?? other.price }),
      ),
    );
    const causes = [...(answered ? [answered] : []), ...awaited];
    if (causes.length > 1) for (const cause of causes) askedOf(cause).pauseFor(order.id, UNCLEAR);
    return causes[0];
  }

  /** Whether an arrival has already taken shares from some other order. */
  #hasRemoved({ reports, event }: Entry): boolean {
    return reports.some((report) => report.type === "cancelled" && report.id !== event.id);
  }
}
