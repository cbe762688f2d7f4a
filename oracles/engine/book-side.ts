import type { Side } from "../market/events.js";
import { above, excess } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Order } from "./order.js";

interface Level {
  readonly price: Price;
  /** By class of priority, then by stamp. */
  readonly orders: Order[];
}

/** The resting orders on one side of one security. */
export class BookSide {
  /** The best level is last, where adding and removing is cheap. */
  private readonly levels: Level[] = [];

  constructor(private readonly side: Side) {}

  /** The level so many steps behind the best. */
  level(depth: number): Level | undefined {
    return depth < this.levels.length ? this.levels[this.levels.length - 1 - depth] : undefined;
  }

  get best(): Price | undefined {
    return this.level(0)?.price;
  }

  /** The orders in priority order, down to those ranked at `floor` if one is given. */
  orders(floor?: Price): Order[] {
    const orders: Order[] = [];
    for (let depth = 0, level = this.level(0); level; level = this.level(++depth)) {
      if (floor !== undefined && above(this.side, floor, level.price)) break;
      for (const order of level.orders) orders.push(order);
    }
    return orders;
  }

  add(order: Order): void {
    const index = this.indexOf(order.ranked);
    const level = this.levels[index];
    if (level?.price === order.ranked) {
      const behind = ({ priority, stamp }: Order) => (priority - order.priority || stamp - order.stamp) < 0;
      level.orders.splice(level.orders.findLastIndex(behind) + 1, 0, order);
    } else {
      this.levels.splice(index, 0, { price: order.ranked, orders: [order] });
    }
  }

  remove(order: Order): void {
    const index = this.indexOf(order.ranked);
    const { orders } = this.levels[index] as Level;
    if (orders.length === 1) this.levels.splice(index, 1);
    else orders.splice(orders.indexOf(order), 1);
  }

  /** The best display price at which the orders that count show this many shares. */
  bestShown(shares: number, counts: (order: Order) => boolean = () => true): Price | null {
    // The shares counted so far at each price. Most orders show at their level's, which so needs no entry.
    let elsewhere: Map<Price, number> | undefined;
    let best: Price | null = null;
    // An order never shows above its ranked price, so the search ends at the level of the best price found.
    for (let depth = 0, level = this.level(0); level; level = this.level(++depth)) {
      let atLevel = elsewhere?.get(level.price) ?? 0;
      for (const order of level.orders) {
        if (best !== null && !above(this.side, level.price, best)) return best;
        const { display, shown } = order;
        if (display === null || !counts(order)) continue;
        const total = shown + (display === level.price ? atLevel : (elsewhere?.get(display) ?? 0));
        if (total >= shares) best = best === null || above(this.side, display, best) ? display : best;
        else if (display === level.price) atLevel = total;
        else elsewhere = (elsewhere ?? new Map()).set(display, total);
      }
    }
    return best;
  }

  /** The best display price at or above which the orders that count show this many shares in all. */
  bestAggregated(shares: number, counts: (order: Order) => boolean): Price | null {
    const showing = this.orders(this.bestShown(shares, counts) ?? undefined).flatMap((order) =>
      order.display !== null && counts(order) ? { price: order.display, shown: order.shown } : [],
    );
    showing.sort((a, b) => excess(this.side, b.price, a.price));
    let total = 0;
    for (const { price, shown } of showing) {
      total += shown;
      if (total >= shares) return price;
    }
    return null;
  }

  /** Whether at least so many shares are displayed at a price. */
  shows(shares: number, price: Price, except?: Order): boolean {
    let total = 0;
    for (let depth = 0, level = this.level(0); level; level = this.level(++depth)) {
      if (above(this.side, price, level.price)) break;
      for (const order of level.orders) {
        if (order.display === price && order !== except) total += order.shown;
        if (total >= shares) return true;
      }
    }
    return false;
  }

  /** Where the level at this price is, or would go. */
  private indexOf(price: Price): number {
    let low = 0;
    let high = this.levels.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (above(this.side, price, (this.levels[middle] as Level).price)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
