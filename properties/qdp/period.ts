import { MILLISECOND, type Time } from "../../oracles/market/time.js";
import type { ObservedSide } from "../evidence/book-side.js";
import type { Observer, Watcher } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import type { Rank } from "../evidence/ranks.js";

export const QDP_DURATION: Time = 2 * MILLISECOND;

/** A start or restart of the period under every reading of EDGA 11.8(e)(10). */
export interface SureStart {
  readonly time: Time;
  /** The order that was executed or cancelled. */
  readonly id: string;
  readonly restart: boolean;
  /** Shares were left at that price. */
  readonly partial: boolean;
}

/** The best displayed bid just before it was hit or cancelled, when every reading agrees on what that was. */
interface Watch {
  readonly rank: Rank;
  readonly id: string;
  readonly cancel: boolean;
  /** Orders that are not plain and may have been showing there too. */
  readonly beside: readonly ObservedOrder[];
}

/** When the QDP Active Period of one side is surely on, and when it is surely off. */
export class QdpPeriod {
  /** The latest sure start by an execution, and the latest sure restart by a cancellation. */
  executed: SureStart | undefined = undefined;
  cancelled: SureStart | undefined = undefined;
  /** The latest start under any reading. */
  possibleStart: Time = -Infinity;
  /** The latest cancellation that restarts nothing under any reading. */
  idleCancel: Time = -Infinity;
  /** The latest execution that left a round lot showing, but fewer than 100 shares. */
  leftSmallLot: Time = -Infinity;
  /** The latest trade in the security. */
  traded: Time = -Infinity;
  private watch: Watch | undefined = undefined;

  constructor(private readonly bookSide: ObservedSide) {}

  /** The start by which the period is surely on. One in this very event does not count yet. */
  sureStart(time: Time): SureStart | undefined {
    if (this.executed && time - this.executed.time < QDP_DURATION) return this.executed;
    return this.cancelled && time - this.cancelled.time < QDP_DURATION ? this.cancelled : undefined;
  }

  possiblyOn(time: Time): boolean {
    return time - this.possibleStart <= QDP_DURATION;
  }

  /** Call before an arriving order's first trade, or a `cancel` event, takes shares from this order. */
  watchBest(order: ObservedOrder, cancel: boolean): void {
    const { bookSide } = this;
    const level = order.level;
    if (!level || level !== bookSide.displayed.top() || level.roundLots === 0) return;
    if (level.rank < bookSide.away || bookSide.bestShown() > level.rank) return;
    const beside = [...bookSide.others].filter((other) => other.showsAtMost > 0 && other.shown.high === level.rank);
    this.watch = { rank: level.rank, id: order.id, cancel, beside };
  }

  /** Call after an order that may have been showing has traded. */
  afterExecution(order: ObservedOrder, time: Time): void {
    const left = this.surelyShowing(order.shown.high);
    if (left < this.bookSide.market.lot || this.possiblyOn(time)) this.possibleStart = time;
    else if (left < 100) this.leftSmallLot = time;
  }

  /** Call after an order that may have been showing was cancelled or replaced. */
  afterWithdrawal(order: ObservedOrder, time: Time): void {
    // The execution alone may have left a round lot there.
    if (this.watch && !this.watch.cancel && order.shown.high >= this.watch.rank) this.watch = undefined;
    const wasBest = !this.bookSide.bestRoundLot(order.shown.high);
    const depleted = this.surelyShowing(order.shown.high) < this.bookSide.market.lot;
    if (wasBest && (depleted || this.possiblyOn(time))) this.possibleStart = time;
    else this.idleCancel = time;
  }

  /** Call when the event is over and reserves have refilled. */
  settle(time: Time, cancelsRestart: boolean): void {
    const { watch, bookSide } = this;
    if (!watch) return;
    this.watch = undefined;
    let left = bookSide.displayed.at(watch.rank)?.showsAtMost ?? 0;
    for (const order of watch.beside) left += order.mostOpen;
    if (left >= bookSide.market.lot) return;
    const start = { time, id: watch.id, restart: this.sureStart(time) !== undefined, partial: left > 0 };
    if (!watch.cancel) this.executed = start;
    else if (start.restart && cancelsRestart) this.cancelled = start;
  }

  /** An engine may end the period at a halt. */
  interrupt(): void {
    this.executed = this.cancelled = undefined;
  }

  /** Plain shares that surely show at one price that is at least this good. */
  private surelyShowing(rank: Rank): number {
    const { displayed } = this.bookSide;
    const top = displayed.top();
    return Math.max(top && top.rank > rank ? top.showsAtLeast : 0, displayed.at(rank)?.showsAtLeast ?? 0);
  }
}

/** Gives each side its period, and follows them where the rulebook has QDP. */
export function watchPeriods(observer: Observer): Watcher | undefined {
  for (const { buy, sell } of observer.markets.values()) for (const side of [buy, sell]) side.qdp = new QdpPeriod(side);
  if (!observer.clauses.has("qdp.trigger")) return undefined;
  const withdrawn = (order: ObservedOrder, wasShowing: boolean) => {
    if (!wasShowing) return;
    const { qdp } = order.bookSide;
    qdp.afterWithdrawal(order, observer.event.time);
    observer.expectTimer(qdp.possibleStart + QDP_DURATION);
  };
  return {
    news(event) {
      const market = event.type === "status" ? observer.market(event.symbol) : undefined;
      market?.buy.qdp.interrupt();
      market?.sell.qdp.interrupt();
    },
    replaced: withdrawn,
    reduced: withdrawn,
    removed: withdrawn,
    hit: (maker) => maker.bookSide.qdp.watchBest(maker, false),
    filled(order, wasShowing) {
      const { qdp } = order.bookSide;
      qdp.traded = observer.event.time;
      if (wasShowing) qdp.afterExecution(order, qdp.traded);
      observer.expectTimer(qdp.possibleStart + QDP_DURATION);
    },
    removing(order) {
      const { event, trades } = observer;
      if (event.type === "cancel" && event.id === order.id && trades.length === 0)
        order.bookSide.qdp.watchBest(order, true);
      return false;
    },
    ended() {
      const { touched, event, settings } = observer;
      for (const { buy, sell } of touched) {
        buy.qdp.settle(event.time, settings.qdpCancel !== "none");
        sell.qdp.settle(event.time, settings.qdpCancel !== "none");
      }
    },
  };
}
