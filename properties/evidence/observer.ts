import type { Answer, Trade } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import type { Settings } from "../../oracles/market/settings.js";
import { USUAL_CLOSE } from "../../oracles/market/time.js";
import { Hours } from "./hours.js";
import { type Model, ObservedMarket } from "./market.js";
import type { ObservedOrder } from "./order.js";
import { follow, forget, loosen } from "./placement.js";
import type { Arrival, Moment, Step, Subjects } from "./step.js";
import { isUnusual } from "./terms.js";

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
  readonly hours: Hours;
  readonly orders = new Map<string, ObservedOrder>();
  /** The markets that this event has touched. */
  touched: ObservedMarket[] = [];
  readonly watchers: readonly Watcher[];
  readonly markets = new Map<string, ObservedMarket>();
  /** The orders whose open size is in doubt, until a book shows it. */
  readonly resized = new Set<string>();
  private recentIds = new Set<string>();
  private olderIds = new Set<string>();
  /** When the last timer that may be running ends. */
  private timersEnd = -1;

  constructor(
    start: Start,
    readonly settings: Settings,
    readonly clauses: { has(id: string): boolean },
    readonly features: ReadonlySet<string>,
    readonly witness: Witness,
    families: readonly Observing[],
    private readonly rememberedIds = REMEMBERED_IDS,
  ) {
    this.hours = new Hours(start.close ?? USUAL_CLOSE);
    const [following, excepting] = [
      families.filter((family) => family.followsOtherQuote),
      families.filter((family) => family.isUnusual),
    ];
    const model: Model = {
      follow,
      loosen,
      forget,
      followsOtherQuote: (order) => following.some((family) => family.followsOtherQuote?.(order)),
      isUnusual: (terms, changed) => isUnusual(terms) || excepting.some((family) => family.isUnusual?.(terms, changed)),
    };
    for (const security of start.securities) {
      this.markets.set(security.symbol, new ObservedMarket(security, start, clauses, this.hours, model, this.settings));
    }
    this.watchers = families
      .map((family) => family.watch?.(this))
      .filter((watcher) => watcher !== undefined)
      .map(inOneShape);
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
    // Nothing happens in a plain book at the times that only the national market's rules name.
    const strikes =
      boundary && (event.time >= this.hours.close || [...this.markets.values()].some(({ national }) => national));
    this.timed = strikes || this.hours.before <= this.timersEnd;
    if (boundary) for (const market of this.markets.values()) this.touch(market).shake();
    for (const watcher of this.watchers) watcher.began?.(event);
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

  /** Until this time, a timer may act before any event. */
  expectTimer(time: number): void {
    this.timersEnd = Math.max(this.timersEnd, time);
  }

  /** Notes an id as used, and tells whether it is known not to be free. */
  useId(id: string): boolean {
    if (this.settings.idReuse === "finished") return this.orders.has(id);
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
      for (const watcher of this.watchers) watcher.removed?.(order, false);
      order.market.observe();
    }
  }

  /** Notes that honest engines may now count an order's shares differently, as when a replace states the size after a fill. */
  resize(id: string): void {
    const [oldest] = this.resized.add(id);
    if (this.resized.size > this.rememberedIds) this.resized.delete(oldest as string);
  }

  /** Something does not add up. Unless `invariant` says otherwise, no honest engine would have it so. */
  disagree(deed: string, expected: string, actual: string, order?: ObservedOrder, invariant = true): void {
    this.witness("discrepancy", { deed, expected, actual, order, invariant });
  }
}

/** Each event asks every watcher for several hooks that most lack, which is quick only if all have the same fields. */
const inOneShape = (watcher: Watcher): Watcher =>
  ({
    began: watcher.began?.bind(watcher),
    news: watcher.news?.bind(watcher),
    replaced: watcher.replaced?.bind(watcher),
    hit: watcher.hit?.bind(watcher),
    filled: watcher.filled?.bind(watcher),
    traded: watcher.traded?.bind(watcher),
    posted: watcher.posted?.bind(watcher),
    removing: watcher.removing?.bind(watcher),
    reduced: watcher.reduced?.bind(watcher),
    removed: watcher.removed?.bind(watcher),
    arrived: watcher.arrived?.bind(watcher),
    moved: watcher.moved?.bind(watcher),
    ended: watcher.ended?.bind(watcher),
  }) satisfies Record<keyof Watcher, unknown>;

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

/** A family's part in following an engine's answers. It runs under every rulebook, and shares nothing with the oracle. */
export interface Observing extends Pick<Partial<Model>, "isUnusual" | "followsOtherQuote"> {
  /** Called as each session begins. It gives nothing if it has nothing to follow there. */
  watch?(observer: Observer): Watcher | undefined;
}

/** What a family is told as an answer is gone through, in this order. */
export interface Watcher {
  /** An event has come, and nothing of it is applied yet. It may set `observer.timed`. */
  began?(event: Event): void;
  /** An order or replace is entered, and the answer is not yet applied. Other events are the families' to apply. */
  news?(event: Event): void;
  /** An accepted replace has changed an order. */
  replaced?(order: ObservedOrder, couldShow: boolean): void;
  /** An arriving order's first trade is about to take shares from this one. */
  hit?(maker: ObservedOrder): void;
  filled?(order: ObservedOrder, wasShowing: boolean): void;
  /** Both orders of a trade have been filled. */
  traded?(market: ObservedMarket, price: number): void;
  /** An arriving order's remainder is on the book. */
  posted?(order: ObservedOrder): void;
  /** A report is about to end an order. True says that the family has accounted for it, and the order stays. */
  removing?(order: ObservedOrder, report: { readonly type: "cancelled" | "routed"; readonly qty: number }): boolean;
  /** The engine has taken some shares off an order, which stays open. */
  reduced?(order: ObservedOrder, wasShowing: boolean): void;
  /** An order has ended other than by a fill. */
  removed?(order: ObservedOrder, wasShowing: boolean): void;
  /** The reports about an arrival are applied, and the book is not. */
  arrived?(arrival: Arrival): void;
  /** The engine's book has an order elsewhere than was thought, or leaves it out. */
  moved?(order: ObservedOrder): void;
  /** The whole answer is applied. */
  ended?(): void;
}
