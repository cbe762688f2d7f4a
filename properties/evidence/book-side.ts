import type { Side } from "../../oracles/market/events.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { Ladder, type Level, SEARCH_LIMIT } from "./ladder.js";
import type { ObservedMarket } from "./market.js";
import type { ObservedOrder } from "./order.js";
import { NONE, type Range, type Rank, UNKNOWN } from "./ranks.js";

const NO_ORDERS: readonly ObservedOrder[] = [];

/** The bids, or the offers, of one security. */
export class ObservedSide {
  away: Rank = NONE;
  /** Something other than a slid order that no book has shown may have been quoted off the five-cent step. */
  leftTheStep = false;
  readonly displayed = new Ladder<ObservedOrder>();
  readonly hidden = new Ladder<ObservedOrder>();

  /** Resting orders that are not plain. */
  private readonly loose = new Set<ObservedOrder>();

  constructor(
    readonly side: Side,
    readonly market: ObservedMarket,
  ) {}

  get far(): ObservedSide {
    return this.side === "buy" ? this.market.sell : this.market.buy;
  }

  /** Too many orders that are not plain to go through at each event. */
  get crowded(): boolean {
    return this.loose.size > SEARCH_LIMIT;
  }

  get allPlain(): boolean {
    return this.loose.size === 0;
  }

  /** A Market Maker Peg that no book has shown may be mispriced, and so stand anywhere. */
  get holdsUnseenPeg(): boolean {
    for (const order of this.others) if (order.unseenPeg && !order.absent) return true;
    return false;
  }

  /** The resting orders that are not plain, or none if it is crowded. */
  get others(): Iterable<ObservedOrder> {
    return this.allPlain || this.crowded ? NO_ORDERS : this.loose;
  }

  holdsUnfollowed(order: ObservedOrder): boolean {
    return this.crowded && this.loose.has(order);
  }

  add(order: ObservedOrder, plain: boolean): void {
    if (plain) (order.hidden ? this.hidden : this.displayed).add(order);
    else this.loose.add(order);
  }

  /** Whether it was here. */
  remove(order: ObservedOrder): boolean {
    if (!order.level) return this.loose.delete(order);
    order.level.ladder.remove(order, order.level);
    return true;
  }

  /** From now on the order may stand elsewhere than at its limit. */
  unpin(order: ObservedOrder): void {
    order.pinned = false;
    if (order.plain && this.remove(order)) this.loose.add(order);
  }

  /** The plain order that is first in line, leaving reserves' refills aside. */
  bestPlain(): ObservedOrder | undefined {
    const displayed = this.displayed.top();
    const hidden = this.hidden.top();
    return (hidden && hidden.rank > (displayed?.rank ?? NONE) ? hidden : displayed)?.first;
  }

  /** The best price that anything may be showing. */
  bestShown(): Rank {
    if (this.crowded) return Infinity;
    let best = this.displayed.top()?.rank ?? NONE;
    for (const order of this.others) if (order.showsAtMost > 0) best = Math.max(best, order.shown.high);
    return best;
  }

  /** The best level between `floor` and `ceiling` at which one plain order surely shows a round lot. */
  bestRoundLot(floor: Rank, ceiling: Rank = Infinity): Level<ObservedOrder> | undefined {
    for (let depth = 0; depth < SEARCH_LIMIT; depth++) {
      const level = this.displayed.top(depth);
      if (!level || level.rank <= floor) return undefined;
      if (level.roundLots > 0 && level.rank < ceiling) return level;
    }
    return undefined;
  }

  /** This side of the NBBO. It is `known` itself if that is still right. */
  nationalBest(known: Range, without?: ObservedOrder): Range {
    if (this.crowded) return UNKNOWN;
    let low = this.bestRoundLot(this.away)?.rank ?? this.away;
    let high = Math.max(this.away, this.displayed.top()?.rank ?? NONE);
    for (const order of this.others) {
      if (order.showsAtMost === 0 || order === without || (order.kind === "mdo" && !order.asked)) continue;
      high = Math.max(high, order.shown.high);
      const counts = order.kind === "limit" && !order.doubtful && order.showsAtLeast >= this.market.lot;
      // A venue may leave an order with a size condition out of its quotation.
      if (counts && !hasSizeCondition(order.terms)) low = Math.max(low, order.shown.low);
    }
    return known.low === low && known.high === high ? known : { low, high };
  }
}
