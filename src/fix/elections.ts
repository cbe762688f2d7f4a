import { sideOf } from "../../oracles/market/events.js";
import { atOrAbove } from "../../oracles/market/mirror.js";
import type { Price } from "../../oracles/market/price.js";

/** When an order came to the book. */
export interface Turn<Entry> {
  /** The request whose answer it came in. */
  readonly entry: Entry;
  /** 0 for that request's own order, 1 for the stops that its trades elect, 2 for those that they elect, and so on. */
  readonly wave: number;
  /** Among the stops of one wave, its place by entry. */
  readonly place: number;
}

interface Stop {
  readonly open: number;
  readonly terms: { readonly symbol: string; readonly side: Parameters<typeof sideOf>[0] };
}

interface Waiting {
  readonly stopPrice: Price;
  readonly place: number;
}

/**
 * FIX has no report for the election of a stop. This works out which request set each one off, from the trades in its
 * security, so that its own trades can be given to that request.
 */
export class Elections<Order extends Stop, Entry> {
  readonly #waiting = new Map<string, Map<Order, Waiting>>();
  readonly #lastPrices = new Map<string, Price>();
  readonly #turns = new WeakMap<Order, Turn<Entry>>();
  #entered = 0;

  constructor(private readonly electsOnEntry: boolean) {}

  enter(order: Order, stopPrice: Price): void {
    const { symbol } = order.terms;
    const last = this.#lastPrices.get(symbol);
    if (this.electsOnEntry && last !== undefined && reaches(last, order, stopPrice)) return;
    const waiting = this.#waiting.get(symbol) ?? new Map<Order, Waiting>();
    this.#waiting.set(symbol, waiting.set(order, { stopPrice, place: ++this.#entered }));
  }

  /** A stop that waits goes on waiting. Any other order arrives anew. */
  replace(order: Order, stopPrice: Price | undefined): void {
    const waiting = this.#waiting.get(order.terms.symbol);
    const before = waiting?.get(order);
    if (before) waiting?.set(order, { ...before, stopPrice: stopPrice ?? before.stopPrice });
    this.#turns.delete(order);
  }

  isWaiting(order: Order): boolean {
    return this.#waiting.get(order.terms.symbol)?.has(order) === true;
  }

  /** Undefined unless a trade has elected it since it last arrived. */
  turnOf(order: Order): Turn<Entry> | undefined {
    return this.#turns.get(order);
  }

  /** `turn` is that of the later of the trade's two orders. */
  trade(orders: readonly [Order, Order], price: Price, { entry, wave }: Turn<Entry>): void {
    const { symbol } = orders[0].terms;
    if (this.electsOnEntry) this.#lastPrices.set(symbol, price);
    const waiting = this.#waiting.get(symbol);
    for (const [order, { stopPrice, place }] of waiting ?? []) {
      const isOver = order.open === 0 || orders.includes(order);
      if (!isOver && !reaches(price, order, stopPrice)) continue;
      waiting?.delete(order);
      if (!orders.includes(order)) this.#turns.set(order, { entry, wave: wave + 1, place });
    }
  }
}

const reaches = (price: Price, { terms }: Stop, stopPrice: Price) => atOrAbove(sideOf(terms.side), price, stopPrice);
