import type { Rank } from "./ranks.js";

/** No search goes through more orders or levels than this, so that an event costs the same in any book. */
export const SEARCH_LIMIT = 48;

/** What a ladder needs of an order. */
interface Queued<Order extends Queued<Order>> {
  readonly limit: Rank;
  readonly showsAtLeast: number;
  readonly showsAtMost: number;
  readonly market: { readonly lot: number };
  level: Level<Order> | undefined;
  ahead: Order | undefined;
  behind: Order | undefined;
}

/** The plain orders at one price, oldest first. */
export class Level<Order extends Queued<Order>> {
  first: Order | undefined = undefined;
  last: Order | undefined = undefined;
  showsAtLeast = 0;
  showsAtMost = 0;
  /** How many of its orders surely show a round lot each. */
  roundLots = 0;

  constructor(
    readonly rank: Rank,
    readonly ladder: Ladder<Order>,
  ) {}

  count(order: Order, sign: 1 | -1): void {
    this.showsAtLeast += sign * order.showsAtLeast;
    this.showsAtMost += sign * order.showsAtMost;
    if (order.showsAtLeast >= order.market.lot) this.roundLots += sign;
  }
}

/** One side's displayed, or hidden, plain orders by price. */
export class Ladder<Order extends Queued<Order>> {
  /** Best last, where most changes fall. */
  private readonly levels: Level<Order>[] = [];

  /** The best level, or the one so many behind it. */
  top(depth = 0): Level<Order> | undefined {
    return depth < this.levels.length ? this.levels[this.levels.length - 1 - depth] : undefined;
  }

  at(rank: Rank): Level<Order> | undefined {
    const level = this.levels[this.position(rank)];
    return level?.rank === rank ? level : undefined;
  }

  add(order: Order): void {
    const position = this.position(order.limit);
    let level = position < this.levels.length ? this.levels[position] : undefined;
    if (level?.rank !== order.limit) {
      level = new Level(order.limit, this);
      if (position === this.levels.length) this.levels.push(level);
      else this.levels.splice(position, 0, level);
    }
    order.level = level;
    order.ahead = level.last;
    if (level.last) level.last.behind = order;
    else level.first = order;
    level.last = order;
    level.count(order, 1);
  }

  remove(order: Order, level: Level<Order>): void {
    level.count(order, -1);
    if (order.ahead) order.ahead.behind = order.behind;
    else level.first = order.behind;
    if (order.behind) order.behind.ahead = order.ahead;
    else level.last = order.ahead;
    order.level = order.ahead = order.behind = undefined;
    if (level.first) return;
    if (level === this.top()) this.levels.pop();
    else this.levels.splice(this.position(level.rank), 1);
  }

  /** The first position whose level is at least as good. */
  private position(rank: Rank): number {
    let low = 0;
    let high = this.levels.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.levels[middle] as Level<Order>).rank < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
