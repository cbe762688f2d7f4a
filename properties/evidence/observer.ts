import type { Answer, Trade } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import { DEFAULT_SETTINGS, type Settings } from "../../oracles/market/settings.js";
import { USUAL_CLOSE } from "../../oracles/market/time.js";
import { Hours } from "./hours.js";
import { ObservedMarket } from "./market.js";
import { Monitor } from "./monitor.js";
import type { ObservedOrder } from "./order.js";
import { forget } from "./placement.js";
import type { Moment, Step, Subjects } from "./step.js";

/** Finished ids are remembered in two generations of this size, so that memory does not grow with a session. */
const REMEMBERED_IDS = 4096;
const NO_TRADES: readonly Trade[] = [];

export type Witness = <M extends Moment>(moment: M, subject: Subjects[M]) => void;

/** The open orders and the markets of one session, as the events and the engine's answers tell them. */
export class Observer implements Step {
  event: Event = { type: "clock", time: 0 };
  answer: Answer = { reports: [] };
  trades = NO_TRADES;
  index = 0;
  timed = false;
  /** The engine has shown that it takes a replace's size for the new total. */
  sizeIsTotal = false;
  readonly settings: Settings;
  readonly hours: Hours;
  readonly orders = new Map<string, ObservedOrder>();
  /** The markets that this event has touched. */
  touched: ObservedMarket[] = [];
  readonly monitor = new Monitor();
  readonly hasQdp: boolean;
  readonly hasQuoting: boolean;
  private readonly markets = new Map<string, ObservedMarket>();
  private recentIds = new Set<string>();
  private olderIds = new Set<string>();
  /** When the last QDP period that may be running ends. */
  private qdpEnd = -1;

  constructor(
    start: Start,
    readonly clauses: { has(id: string): boolean },
    readonly features: ReadonlySet<string>,
    readonly witness: Witness,
    private readonly rememberedIds = REMEMBERED_IDS,
  ) {
    this.settings = { ...DEFAULT_SETTINGS, ...start.settings };
    this.hours = new Hours(start.close ?? USUAL_CLOSE);
    this.hasQdp = clauses.has("qdp.trigger");
    this.hasQuoting = features.has("quoting") && clauses.has("quoting.two-sided");
    for (const security of start.securities) {
      this.markets.set(security.symbol, new ObservedMarket(security, start, clauses, this.hours));
    }
  }

  order(id: string): ObservedOrder | undefined {
    return this.orders.get(id);
  }

  market(symbol: string): ObservedMarket | undefined {
    const market = this.markets.get(symbol);
    return market && this.touch(market);
  }

  begin(event: Event, answer: Answer): void {
    this.event = event;
    this.answer = answer;
    this.trades = joinedTrades(answer);
    this.index++;
    this.touched = [];
    const boundary = this.hours.advance(event.time);
    this.timed = boundary || this.hours.before <= this.qdpEnd;
    if (boundary) for (const market of this.markets.values()) this.touch(market).shake();
  }

  touch(market: ObservedMarket): ObservedMarket {
    if (market.touchedAt !== this.index) {
      market.begin(this.index);
      this.touched.push(market);
    }
    return market;
  }

  /** Call before judging an order, which has not been following the market if its side is crowded. */
  recall(order: ObservedOrder): void {
    this.touch(order.market);
    if (order.bookSide.holdsUnfollowed(order)) forget(order);
  }

  expectQdpEnd(time: number): void {
    this.qdpEnd = Math.max(this.qdpEnd, time);
  }

  /** Notes an id as used, and tells whether it is known to have been used before. */
  useId(id: string): boolean {
    const { size } = this.recentIds;
    const used = this.recentIds.add(id).size === size || this.olderIds.has(id) || this.orders.has(id);
    if (size >= this.rememberedIds) {
      this.olderIds = this.recentIds;
      this.recentIds = new Set();
    }
    return used;
  }

  /** Forgets an order that has no shares left. */
  finish(order: ObservedOrder): void {
    order.open = order.surplus = 0;
    order.bookSide.remove(order);
    order.setShowing(0, 0);
    this.orders.delete(order.id);
  }

  /** Drops the shares that orders would have had if a replace's size were the open size. */
  takeSizeAsTotal(): void {
    this.sizeIsTotal = true;
    for (const order of this.orders.values()) {
      order.surplus = 0;
      if (!order.mayBeGone) continue;
      this.touch(order.market);
      this.finish(order);
      order.duty?.lose(order, this.event.time);
      order.market.observe();
    }
  }

  disagree(expected: string, actual: string, order?: ObservedOrder): void {
    this.witness("discrepancy", { expected, actual, order });
  }
}

function joinedTrades({ reports }: Answer): readonly Trade[] {
  let trades: Trade[] | undefined;
  for (const report of reports) {
    if (report.type !== "trade") continue;
    trades ??= [];
    const last = trades.at(-1);
    const split = last?.maker === report.maker && last.taker === report.taker && last.price === report.price;
    if (split) trades[trades.length - 1] = { ...last, qty: last.qty + report.qty };
    else trades.push(report);
  }
  return trades ?? NO_TRADES;
}

export function hasReport({ answer }: Step, type: "accepted" | "replaced" | "rejected", id: string): boolean {
  for (const report of answer.reports) if (report.type === type && report.id === id) return true;
  return false;
}

/** The shares that the answer cancels, or routes, from an order. */
export function sharesRemoved({ answer }: Step, type: "cancelled" | "routed", id: string): number {
  let shares = 0;
  for (const report of answer.reports) if (report.type === type && report.id === id) shares += report.qty;
  return shares;
}
