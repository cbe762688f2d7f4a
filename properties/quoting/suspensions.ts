import type { EventOf, TradingState } from "../../oracles/market/events.js";

export type Suspension = "quoting.halt" | "quoting.luld" | "quoting.excused";

/** What suspends the quoting obligations in one security. */
export class Suspensions {
  /** In a halt, or after one and before the primary market has traded. */
  halted = false;
  /** The latest to have begun or ended. */
  latest: Suspension | undefined = undefined;
  private readonly excuses = new Map<string, EventOf<"excuse">>();
  /** Firms (undefined for all) under an outage since which no excuse at all has ended. */
  private readonly outages = new Set<string | undefined>();

  enter(state: TradingState, from: TradingState): void {
    if (state === "halted") this.halted = true;
    if (state !== from) this.latest = this.halted ? "quoting.halt" : "quoting.luld";
  }

  sale({ primary = true, regular = true }: EventOf<"sale">, state: TradingState): void {
    if (!this.halted || state === "halted" || !primary || !regular) return;
    this.halted = false;
    this.latest = "quoting.halt";
  }

  excuse(event: EventOf<"excuse">): void {
    const key = JSON.stringify([event.reason, event.firm]);
    this.latest = "quoting.excused";
    if (event.active) {
      this.excuses.set(key, event);
      if (event.reason === "outage") this.outages.add(event.firm);
    } else {
      this.excuses.delete(key);
      this.outages.clear();
    }
  }

  possiblyExcused(firm: string): boolean {
    if (this.excuses.size === 0) return false;
    return [...this.excuses.values()].some((excuse) => excuse.firm === undefined || excuse.firm === firm);
  }

  inOutage(firm: string): boolean {
    return this.outages.has(undefined) || this.outages.has(firm);
  }
}
