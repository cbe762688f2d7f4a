import type { Terms } from "../../oracles/market/events.js";

const KEPT = 32;

/** What the engine has lately accepted in one security. */
export class RecentlyAccepted {
  readonly orders: Terms[] = [];
  /** The terms that it has let a replace change. */
  readonly replaced = new Set<keyof Terms>();
  private count = 0;

  accept(terms: Terms): void {
    this.orders[this.count++ % KEPT] = terms;
  }
}
