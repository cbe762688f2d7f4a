import { SECOND, type Time } from "../../oracles/market/time.js";
import type { Message } from "./codec.js";
import { type Effect, execTypeOf, mayBeRepeat } from "./executions.js";
import { STATE, TAG, TYPE, type VenueTags } from "./tags.js";
import { amount, differs, exceeds, type Mismatch, printed, statesTotals, Totals } from "./totals.js";

/** What one order's own messages can show, whoever it traded with: each check's clause, and what it demands. */
export const CHECKS = {
  limit: {
    clause: "book.limit-price",
    title: "No fill is beyond its order's limit",
    deed: "filled an order at a price beyond its limit",
  },
  size: {
    clause: "book.quantity",
    title: "An order fills no more than its size",
    deed: "filled more shares than an order had",
  },
  ioc: { clause: "book.ioc", title: "An IOC order does not rest", deed: "let an IOC order rest" },
  fok: {
    clause: "book.fok",
    title: "A FOK order fills whole on arrival, or not at all",
    deed: "did not fill a FOK order whole on arrival, or cancel it whole",
  },
  cancel: {
    clause: "book.cancel",
    title: "A cancel ends the open order that it names",
    deed: "answered a cancel in a way that its other reports on that order contradict",
  },
  replace: {
    clause: "book.replace",
    title: "A replace gives an open order the size and limit that it asks for",
    deed: "accepted a replace, and did not give the order the state that it asked for",
  },
  totals: {
    clause: "fix.totals",
    title: "A report agrees with its order's size and fills",
    deed: "sent a report whose totals disagree with the order's size and fills",
  },
} as const;

export type Check = keyof typeof CHECKS;

export interface Failed extends Mismatch {
  readonly check: Check;
}

/** How things stand in an order's session when a report comes. */
export interface Progress {
  readonly date: string;
  readonly time: Time;
  /** How many orders the engine has accepted. */
  readonly accepted: number;
  /** How often the record has skipped messages of the engine's. */
  readonly gaps: number;
}

const BUYS = ["1", "3"];
const SELLS = ["2", "4", "5", "6", "H"];
/** Market, stop and market on close, whose Price is no limit. */
const UNLIMITED_TYPES = ["1", "3", "5"];
const STOP_TYPES = ["3", "4"];
const FLEETING: Readonly<Record<string, "ioc" | "fok">> = { 3: "ioc", 4: "fok" };
/** A routed IOC order takes some time. It has rested after the first of these if a later order was taken meanwhile. */
const RESTED_AFTER = { overtaken: SECOND, alone: 10 * SECOND };

/** One order, held to its own requests and reports. */
export class CheckedOrder {
  readonly totals: Totals;
  /** The latest replace that has no answer yet. */
  replacing: Message | undefined;
  #direction = 0;
  #limit = Number.NaN;
  #discretion = 0;
  #fleeting: "ioc" | "fok" | undefined;
  #isCancelled = false;
  #isAcknowledged = false;
  /** The engine changed its size unasked, after which venues differ on what a replace's size means. */
  #isRestated = false;

  /** `first` is the order, or else the first report on an order that was not seen. `latest` is as of its last message. */
  constructor(
    first: Message,
    effect: Effect,
    private latest: Progress,
    private readonly tags: VenueTags,
    readonly isRequested = first.type === TYPE.NewOrderSingle,
  ) {
    const last = effect === "filled" ? amount(first, TAG.LastShares) : 0;
    const before = isRequested || effect === "accepted" ? 0 : Math.max(0, amount(first, TAG.CumQty) - last);
    this.totals = new Totals(Number.NaN, before);
    const side = first.fields.get(TAG.Side) ?? "";
    this.#direction = BUYS.includes(side) ? 1 : SELLS.includes(side) ? -1 : Number.NaN;
    this.#takeTerms(first);
  }

  get isOpen(): boolean {
    return !this.#isCancelled && this.totals.unfilled !== 0;
  }

  get date(): string {
    return this.latest.date;
  }

  /** Takes in a report, and the request that it answers, if any. Each check that it passes is counted in `held`. */
  take(report: Message, effect: Effect, asked: Message | undefined, now: Progress, held: Record<Check, number>) {
    const wasOpen = this.isOpen;
    const failed = this.#apply(report, effect, asked, now, held);
    this.latest = now;
    if (!failed && this.#fleeting && wasOpen && !this.isOpen) held[this.#fleeting]++;
    return failed;
  }

  /** The fault of an IOC or FOK order that is still open long after it was acknowledged. */
  lingering(now: Progress, actual: string): Failed | undefined {
    const { date, time, accepted, gaps } = this.latest;
    if (!this.#fleeting || !this.#isAcknowledged || !(this.totals.unfilled > 0) || !this.isOpen || now.gaps !== gaps)
      return undefined;
    const wait = now.accepted > accepted ? RESTED_AFTER.overtaken : RESTED_AFTER.alone;
    if (now.date === date && now.time - time < wait) return undefined;
    const expected = `its ${printed(this.totals.unfilled)} unfilled shares are cancelled on arrival`;
    return { check: this.#fleeting, expected, actual };
  }

  #apply(report: Message, effect: Effect, asked: Message | undefined, now: Progress, held: Record<Check, number>) {
    const { totals } = this;
    const cumQty = amount(report, TAG.CumQty);
    const isRepeat = mayBeRepeat(report) && !asked && !exceeds(cumQty, totals.filled);
    if (isRepeat && (effect !== "cancelled" || this.#isCancelled)) return undefined;
    // An acknowledgement may be overtaken by the order's fills or its cancellation.
    if (effect === "accepted" && (totals.filled > 0 || this.#isCancelled)) return undefined;
    const last = effect === "filled" ? amount(report, TAG.LastShares) : 0;
    const mayHaveMissed = now.gaps !== this.latest.gaps;
    if (Number.isNaN(totals.filled) || (mayHaveMissed && exceeds(cumQty - last, totals.filled)))
      totals.skipTo(cumQty - last);
    // What was not seen may have been a replace.
    if (!this.isRequested || (mayHaveMissed && this.replacing)) this.#takeTerms(report);

    let failed: Failed | undefined;
    if (effect === "accepted") this.#isAcknowledged = true;
    else if (effect === "cancelled") failed = this.#cancel(report, asked, now, held);
    else if (asked?.type === TYPE.OrderCancelReplaceRequest) failed = this.#replace(report, asked, last, held);
    else if (effect !== "filled") this.#restate(report);
    if (effect === "filled") failed ??= this.#fill(report, last, now, held);
    if (failed || !statesTotals(report)) return failed;

    const mismatch = totals.mismatchIn(report, effect, this.#isCancelled || effect === "cancelled");
    if (mismatch) return { check: "totals", ...mismatch } as const;
    held.totals++;
    return undefined;
  }

  #takeTerms(message: Message): void {
    const { fields } = message;
    const type = fields.get(TAG.OrdType) ?? "";
    const qty = amount(message, TAG.OrderQty);
    const price = amount(message, TAG.Price);
    if (!Number.isNaN(qty) && !(this.#isRestated && message.type === TYPE.ExecutionReport)) this.totals.qty = qty;
    if (UNLIMITED_TYPES.includes(type)) this.#limit = Number.NaN;
    else if (price > 0) this.#limit = price;
    const discretion = amount(message, this.tags.DiscretionAmount) || amount(message, TAG.DiscretionOffset);
    if (discretion) this.#discretion = Math.abs(discretion);
    if (fields.has(TAG.TimeInForce) && message.type !== TYPE.OrderCancelReplaceRequest)
      this.#fleeting = STOP_TYPES.includes(type) ? undefined : FLEETING[fields.get(TAG.TimeInForce) as string];
  }

  #fill(report: Message, qty: number, now: Progress, held: Record<Check, number>): Failed | undefined {
    const { totals, replacing } = this;
    const price = amount(report, TAG.LastPx);
    if (this.#isCancelled)
      return { check: "cancel", expected: "no fill after the cancellation", actual: `${qty} shares fill` };
    const lingering = this.#fleeting && this.lingering(now, `it rests, and ${qty} shares fill later`);
    if (lingering) return lingering;
    // A replace may take effect before it is confirmed.
    if (replacing && !differs(amount(report, TAG.OrderQty), amount(replacing, TAG.OrderQty)))
      totals.qty = amount(report, TAG.OrderQty) || totals.qty;
    const beyond = this.#direction * (price - this.#limit) - this.#discretion;
    if (exceeds(beyond, 0) && !(replacing && this.#isAllowedBy(replacing, price))) {
      const limit = printed(this.#limit + this.#direction * this.#discretion);
      const expected = `a fill at ${limit} or ${this.#direction > 0 ? "less" : "more"}`;
      return { check: "limit", expected, actual: `${qty} shares fill at ${printed(price)}` };
    }
    if (qty < 0 || exceeds(qty, totals.unfilled)) {
      const expected = `a fill of at most its ${printed(totals.unfilled)} open shares`;
      return { check: "size", expected, actual: `${qty} shares fill` };
    }
    if (!Number.isNaN(beyond)) held.limit++;
    if (!Number.isNaN(totals.unfilled)) held.size++;
    totals.fill(qty, price);
    // Some gateways cancel the rest of an order that cannot rest in the report of its last fill.
    const status = report.fields.get(TAG.OrdStatus);
    const mayEnd = this.#fleeting || Number.isNaN(this.#limit);
    return mayEnd && (status === STATE.Canceled || status === STATE.Expired) ? this.#end() : undefined;
  }

  #isAllowedBy(replace: Message, price: number): boolean {
    if (UNLIMITED_TYPES.includes(replace.fields.get(TAG.OrdType) ?? "")) return true;
    return this.#direction * (price - amount(replace, TAG.Price)) - this.#discretion < 1e-7;
  }

  #cancel(report: Message, asked: Message | undefined, now: Progress, held: Record<Check, number>): Failed | undefined {
    // An order that is good for longer comes back the next day.
    if (execTypeOf(report) === STATE.DoneForDay && !this.#fleeting) return undefined;
    if (asked?.type === TYPE.OrderCancelRequest) {
      const state = this.#isCancelled ? "was cancelled before" : "is filled";
      if (!this.isOpen)
        return {
          check: "cancel",
          expected: `the cancel is rejected, as the order ${state}`,
          actual: "it is confirmed",
        };
      const lingering = this.#fleeting && this.lingering(now, "it rests until its sender cancels it");
      if (lingering) return lingering;
      held.cancel++;
    } else if (!this.isRequested && this.isOpen) held.cancel++;
    return this.#end();
  }

  #end(): Failed | undefined {
    const { filled, unfilled, qty } = this.totals;
    this.#isCancelled = true;
    if (this.#fleeting !== "fok" || !(filled > 0 && unfilled > 0)) return undefined;
    return { check: "fok", expected: `all ${qty} shares fill, or none`, actual: `${printed(filled)} fill` };
  }

  /** `last` is the size of a fill that confirms the replace by going under its ClOrdID. */
  #replace(report: Message, asked: Message, last: number, held: Record<Check, number>): Failed | undefined {
    const { totals } = this;
    const failure = (expected: string, actual: string) => ({ check: "replace", expected, actual }) as const;
    if (this.#isCancelled) return failure("the replace is rejected, as the order was cancelled", "it is accepted");
    this.#takeTerms(asked);
    const leaves = amount(report, TAG.LeavesQty) + last;
    if (this.#isRestated) {
      totals.qty = totals.filled + leaves;
      return undefined;
    }
    const qty = amount(report, TAG.OrderQty);
    if (totals.unfilled > 0 && differs(qty, totals.qty)) return failure(`a size of ${totals.qty}`, `a size of ${qty}`);
    if (totals.filled > 0 && leaves > 0 && leaves === totals.qty) {
      const expected = `${printed(totals.unfilled)} shares are open, as the size includes ${printed(totals.filled)} filled`;
      return failure(expected, `${leaves} are open`);
    }
    // A venue may report the less aggressive price to which it has moved an order.
    const price = amount(report, TAG.Price);
    if (price > 0 && totals.unfilled > 0 && exceeds(this.#direction * (price - this.#limit), this.#discretion))
      return failure(`a limit of ${printed(this.#limit)}`, `a limit of ${printed(price)}`);
    held.replace++;
    return undefined;
  }

  #restate(report: Message): void {
    const { totals } = this;
    const limit = this.#limit;
    this.#isRestated = false;
    this.#takeTerms(report);
    // An order that has been moved to a less aggressive price may go back as far as its limit.
    if (this.#direction * (limit - this.#limit) > 0) this.#limit = limit;
    const leaves = amount(report, TAG.LeavesQty);
    if (execTypeOf(report) !== STATE.Restated && report.fields.has(TAG.OrderQty)) return;
    this.#isRestated = differs(leaves, totals.unfilled);
    if (!Number.isNaN(leaves)) totals.qty = totals.filled + leaves;
  }
}
