import type { BookRow } from "../../oracles/market/answers.js";
import { isImmediate, type Kind, type Side, type Terms } from "../../oracles/market/events.js";
import type { ObservedSide } from "./book-side.js";
import type { Level } from "./ladder.js";
import type { ObservedMarket } from "./market.js";
import { ANY_NBBO, type Nbbo } from "./nbbo.js";
import { EMPTY, type Range, type Rank, rankOf, UNKNOWN } from "./ranks.js";
import { flawIn, isHidden } from "./terms.js";

/** What is known of one order. A property of your own will mostly need `id`, `terms`, `side`, `open` and `row`. */
export class ObservedOrder {
  readonly side: Side;
  readonly market: ObservedMarket;
  kind: Kind = "limit";
  /** Infinity if it has none. */
  limit: Rank = Infinity;
  /** The least that a price band or the like has ever held it to. Above this, no engine need let it rest or trade. */
  bound: Rank = Infinity;
  /** Undefined where engines may differ and no book has told. */
  hidden: boolean | undefined;
  /** Invalid, or with terms whose effect is not known. The built-in properties leave it alone. */
  doubtful: boolean;

  open: number;
  filled = 0;
  /** The further shares that it has if the engine took a replace's size for the open size, and no book has told. */
  surplus = 0;
  /** Only such shares are left, so it may be finished. */
  mayBeGone = false;
  /** An honest engine may count fewer shares for it than we do, and no book has told. */
  mayHaveFewer = false;
  /** Its row in the latest book, if it had one. */
  row: BookRow | undefined = undefined;
  /** The event whose book last listed it, and its place there. */
  listedAt = 0;
  place = 0;
  /** The latest book left it out: it waits. */
  absent = false;

  /** It stands at its limit in every honest engine. */
  pinned = false;
  ranked: Range = UNKNOWN;
  /** Its display price, if it shows. */
  shown: Range = EMPTY;
  showsAtLeast = 0;
  showsAtMost = 0;
  /** Whether a row or a trade has shown its price since it arrived. */
  sighted = false;

  /** The event at which it last arrived, which orders plain orders in time. */
  arrivedAt = 0;
  replacedAt = 0;
  /** The NBBO just before it arrived at its present limit, and every NBBO since. */
  entry: Nbbo = ANY_NBBO;
  seen: Nbbo = ANY_NBBO;
  /** The away price that made it slide on arrival, for as long as the away quote stays there. */
  slidAt: Rank | undefined = undefined;
  /** The best plain order that its limit crossed when it posted with its minimum unmet, and where that puts it. */
  crossed: { readonly order: ObservedOrder; readonly lock: Range } | undefined = undefined;
  /** For a Market Maker Peg, every unrounded price that it may have been given since its last row. */
  band: Range = EMPTY;

  /** Its terms before the latest replace of its minimum or Max Floor. */
  former: Terms | undefined = undefined;
  /** Changes to fixed terms that the engine answered with `replaced`. It may have ignored them. */
  asked: Partial<Terms> | undefined = undefined;

  /** Titles of the properties that have complained of it. */
  told: Set<string> | undefined = undefined;

  level: Level<ObservedOrder> | undefined = undefined;
  ahead: ObservedOrder | undefined = undefined;
  behind: ObservedOrder | undefined = undefined;
  private tradedAt = 0;
  private tradedThen = 0;

  constructor(
    readonly id: string,
    public terms: Terms,
    readonly bookSide: ObservedSide,
  ) {
    this.side = bookSide.side;
    this.market = bookSide.market;
    this.open = terms.qty;
    this.hidden = isHidden(terms);
    this.doubtful = flawIn(terms, this.market.lot) !== undefined || this.market.model.isUnusual(terms);
    this.restate(terms);
  }

  restate(terms: Terms): void {
    this.terms = terms;
    this.kind = terms.kind ?? "limit";
    this.limit = terms.price === undefined ? Infinity : rankOf(this.side, terms.price);
  }

  /** A limit order at its limit with no term that bears on whom it trades with. */
  get plain(): boolean {
    return this.level !== undefined;
  }

  /** A Market Maker Peg whose price no book has shown. */
  get unseenPeg(): boolean {
    return this.kind === "mm-peg" && this.row === undefined;
  }

  get mostOpen(): number {
    return this.open + this.surplus;
  }

  /** Whether any remainder goes on the book. */
  get rests(): boolean {
    return this.kind !== "market" && !isImmediate(this.terms.tif);
  }

  /** Cboe posts a day market order in a Straddle State, and a venue may post one where a bound stops it. */
  get isPostableMarketOrder(): boolean {
    const isStopped = this.market.state === "straddle" || this.bound < Infinity;
    return this.kind === "market" && isStopped && !isImmediate(this.terms.tif);
  }

  /** Shares that it has traded so far in the event with this index. */
  tradedIn(index: number): number {
    return this.tradedAt === index ? this.tradedThen : 0;
  }

  fill(qty: number, index: number): void {
    this.tradedThen = this.tradedIn(index) + qty;
    this.tradedAt = index;
    this.filled += qty;
    this.surplus -= Math.max(0, qty - this.open);
    this.open = Math.max(0, this.open - qty);
    // A reserve may refill at once, at the end of the event, or only when nothing shows.
    const mostShown = this.showsAtMost === 0 ? 0 : Math.max(this.showsAtMost, this.terms.maxFloor ?? 0);
    this.setShowing(Math.max(0, this.showsAtLeast - qty), Math.min(mostShown, this.mostOpen));
  }

  setShowing(atLeast: number, atMost: number): void {
    if (atLeast === this.showsAtLeast && atMost === this.showsAtMost) return;
    this.level?.count(this, -1);
    this.showsAtLeast = atLeast;
    this.showsAtMost = atMost;
    this.level?.count(this, 1);
  }
}

/**
 * Whether one order is ahead of another at one price in every engine. No filing quotes the rules of priority, so it
 * must be both the earlier and no less displayed, with no replace or refill to move either.
 */
export const isSurelyAhead = (order: ObservedOrder, other: ObservedOrder): boolean =>
  order.arrivedAt < other.arrivedAt &&
  (order.hidden === false || other.hidden === true) &&
  order.terms.maxFloor === undefined &&
  order.replacedAt === 0 &&
  other.replacedAt === 0;
