import type { Fill } from "../fills.js";
import type { Order } from "../ledger.js";
import { Queue } from "../queue.js";
import type { VenueTags } from "../tags.js";
import { type Book, canTrade } from "./books.js";
import { Tally } from "./omissions.js";
import type { Logged } from "./source.js";

/** A fill waits for its other side while so many requests are answered, and so many other fills are reported. */
const PATIENCE = { answers: 1000, fills: 5000 };
/** Cboe's TradeLiquidityIndicator, in which `X` is a routed fill. FIX's own LastLiquidityInd has 3 for that. */
const CBOE_LIQUIDITY = 9730;
const ROUTED = ["X", "3"];

interface Waiting {
  readonly fill: Fill<Order>;
  readonly book: Book;
  readonly answers: number;
  /** The fill next to it, which looks like the other side of its trade but does not agree with it. */
  rival?: Waiting;
}

/** What a log's fills say of whose log it is. */
export class FillCensus {
  all = 0;
  routed = 0;
  /** Fills with no other side in the log and no word that they were routed. */
  readonly lone = new Tally();
  /** How many of those stand next to a fill that looks like their other side. */
  disagreeing = 0;
  /** The first lone fill, with that other fill if it has one. */
  example: readonly Logged[] = [];
  /** In some such pair the later order paid more than the resting one asked, which no unseen order explains. */
  hasTradeThrough = false;
}

/** Finds the fills that never get an other side, and pauses their securities. */
export class LoneFills {
  readonly #waiting = new Queue<Waiting>();
  readonly #latest = new Map<Book, Waiting>();

  constructor(
    private readonly census: FillCensus,
    private readonly tags: VenueTags,
  ) {}

  /** Call after the ledger has taken a fill. `answers` is how many requests have been answered. */
  watch(message: Logged, book: Book, answers: number): void {
    this.census.all++;
    const fill = book.fills.unpaired.at(-1);
    if (fill?.message !== message) return;
    const waiting: Waiting = { fill, book, answers };
    const before = this.#latest.get(book);
    const arriving = book.latest?.order;
    if (before && !before.rival && before.fill.qty > 0 && before.answers >= (book.latest?.place ?? 0)) {
      const isTrade = [before.fill.order, fill.order].some((order) => order === arriving);
      if (isTrade && canTrade(before.fill.order, fill.order)) [before.rival, waiting.rival] = [waiting, before];
    }
    this.#latest.set(book, waiting);
    this.#waiting.push(waiting);
  }

  /** Gives up on the fills that have waited too long. */
  expire(answers: number): void {
    for (let first = this.#waiting.first; first; first = this.#waiting.first) {
      const isOverdue = answers - first.answers >= PATIENCE.answers || this.#waiting.size > PATIENCE.fills;
      if (first.fill.qty > 0 && !isOverdue) return;
      this.#waiting.shift();
      const index = first.book.fills.unpaired.indexOf(first.fill);
      if (index < 0) continue;
      first.book.fills.unpaired.splice(index, 1);
      this.#giveUp(first);
    }
  }

  /** `last` is the report with which the log ends, if it ends with one. Its other side may have been the next line. */
  finish(last: Logged | undefined): void {
    const { census } = this;
    const unpaired = this.#waiting.findLast(({ fill }) => fill.qty > 0 && fill.message === last);
    const before = census.lone.count + census.routed;
    this.expire(Number.POSITIVE_INFINITY);
    const isOnlyOne = before === 0 && census.lone.count === 1 && census.all > 1;
    if (unpaired && isOnlyOne) census.lone.count = 0;
  }

  #giveUp({ fill, book, rival }: Waiting): void {
    const { census } = this;
    const message = fill.message as Logged;
    const isRouted = [this.tags.LastLiquidityInd, CBOE_LIQUIDITY].some((tag) =>
      ROUTED.includes(message.fields.get(tag)?.[0] ?? ""),
    );
    const reason = isRouted ? "an order was filled at another venue" : "a fill has no equal fill for its other side";
    book.pauseFrom(fill.order.arrival?.place ?? 0, reason);
    if (isRouted) {
      census.routed++;
      return;
    }
    const other = rival && rival.fill.qty > 0 ? rival.fill : undefined;
    if (census.lone.count === 0) census.example = other ? [message, other.message as Logged] : [message];
    census.lone.add(message);
    if (!other) return;
    census.disagreeing++;
    const isTaker = (fill.order.arrival?.place ?? 0) > (other.order.arrival?.place ?? 0);
    const worse = (fill.price - (other.order.price ?? fill.price)) * (fill.side === "buy" ? 1 : -1);
    census.hasTradeThrough ||= isTaker && worse > 0;
  }
}
