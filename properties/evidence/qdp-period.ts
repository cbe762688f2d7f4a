import { MILLISECOND, type Time } from "../../oracles/market/time.js";
import type { ObservedSide } from "./book-side.js";
import type { ObservedOrder } from "./order.js";
import type { Rank } from "./ranks.js";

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
