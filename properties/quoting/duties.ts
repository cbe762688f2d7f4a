import type { ObligationStatus } from "../../oracles/market/answers.js";
import { SECOND, type Time } from "../../oracles/market/time.js";
import type { ObservedSide } from "../evidence/book-side.js";
import { SEARCH_LIMIT } from "../evidence/ladder.js";
import type { ObservedOrder } from "../evidence/order.js";
import { isExact } from "../evidence/ranks.js";
import { Quotation } from "./quotation.js";
import type { Suspension } from "./suspensions.js";

/** How long an engine may take "immediately" to be, after a fill or a cancel. */
const GRACE: Time = SECOND;

/** One firm's status on one side, beside what the filed text makes of it. */
export interface Assessment {
  readonly duty: Duty;
  readonly reported: ObligationStatus;
  /** The status under our reading. Undefined where the orders' standing is open to doubt. */
  readonly expected: ObligationStatus | undefined;
  /** No reading gives the reported status. */
  readonly wrong: boolean;
  /** What suspends the duty now. */
  readonly suspension: Suspension | undefined;
  /** The engine reported the status in this event. */
  readonly announced: boolean;
  /** The duty was suspended until this event. */
  readonly resumed: boolean;
  /** The order whose fill or cancel lately took away interest that was meeting the duty. */
  readonly lost: string | undefined;
  /** The quotation that surely meets the duty, or else the closest one that shows a round lot. */
  readonly quotation: Quotation | undefined;
}

/** A firm's obligation on one side of one security. */
export class Duty {
  registered = false;
  /** There is a ground against the firm, on which the exchange may have acted. */
  impeached = false;
  reported: ObligationStatus = "off";
  announced = false;
  /** Its orders or its status changed in this event. */
  changed = false;
  /** The fill or cancel that took away interest that was meeting it, while nothing has made that good. */
  loss: { readonly time: Time; readonly id: string } | undefined = undefined;
  readonly quotations = new Map<ObservedOrder, Quotation>();
  private binding = false;
  private suspended = false;
  private overflowed = false;
  private complaint = "";

  constructor(
    readonly firm: string,
    readonly bookSide: ObservedSide,
  ) {}

  add(order: ObservedOrder): void {
    this.changed = true;
    if (!this.quotations.has(order)) this.quotations.set(order, new Quotation(order));
  }

  /** Shares of one of its orders were filled or cancelled. */
  lose(order: ObservedOrder, time: Time): void {
    this.changed = true;
    if (this.reported === "met" && this.quotations.get(order)?.possibly) this.loss = { time, id: order.id };
    if (order.open <= 0) this.quotations.delete(order);
  }

  get idle(): boolean {
    return !this.registered && this.reported === "off" && this.quotations.size === 0;
  }

  /** Undefined if there is nothing new to say: a wrong status is told once. */
  assess(index: number): Assessment | undefined {
    const { market } = this.bookSide;
    const { reported, announced } = this;
    const suspension = this.suspension();
    const resumed = this.suspended && !suspension;
    const binding = this.registered && market.hours.surelyRegular && !suspension && market.state !== "halted";
    const [met, quotation] = this.review(index, binding && this.binding, binding);
    this.binding = binding;
    this.suspended = suspension !== undefined;
    this.changed = this.announced = false;

    const inHours = this.registered && market.hours.possiblyRegular;
    const standing = met === undefined ? undefined : met ? "met" : "breached";
    const expected = !inHours ? "off" : suspension ? "suspended" : standing;
    const wrong = !this.allows(reported, met, suspension);
    const complaint = wrong ? `${expected} ${reported}` : "";
    const repeated = wrong && complaint === this.complaint;
    this.complaint = complaint;
    const lost = this.loss?.id;
    if (met || reported !== "met" || !this.inGrace) this.loss = undefined;
    if (repeated) return undefined;
    return { duty: this, reported, expected, wrong, suspension, announced, resumed, lost, quotation };
  }

  private get inGrace(): boolean {
    return this.loss !== undefined && this.bookSide.market.hours.now - this.loss.time <= GRACE;
  }

  private suspension(): Suspension | undefined {
    const { suspensions, state, clauses } = this.bookSide.market;
    if (suspensions.halted && clauses.has("quoting.halt")) return "quoting.halt";
    if ((state === "limit" || state === "straddle") && clauses.has("quoting.luld")) return "quoting.luld";
    return suspensions.possiblyExcused(this.firm) && clauses.has("quoting.excused") ? "quoting.excused" : undefined;
  }

  private allows(status: ObligationStatus, met: boolean | undefined, suspension: Suspension | undefined): boolean {
    const { hours, suspensions, state } = this.bookSide.market;
    if (!this.registered) return status === "off";
    if (status === "off") return !hours.surelyRegular || this.impeached;
    // Where a filing names no suspension, a base rule still may.
    const disturbed = suspensions.halted || state !== "trading" || suspensions.possiblyExcused(this.firm);
    if (status === "suspended") return disturbed || this.impeached;
    if (!hours.possiblyRegular || suspension === "quoting.halt" || suspension === "quoting.luld") return false;
    if (status === "breached") return met !== true && !(suspension && suspensions.inOutage(this.firm));
    return met !== false || suspension !== undefined || this.inGrace;
  }

  /** Whether the orders meet the duty, if every reading agrees, and the quotation that tells most about why. */
  private review(index: number, boundAllAlong: boolean, binding: boolean): [boolean | undefined, Quotation?] {
    const { lot } = this.bookSide.market;
    if (this.quotations.size > SEARCH_LIMIT || this.bookSide.crowded) {
      this.overflowed = true;
      return [undefined];
    }
    let sure: Quotation | undefined;
    let closest: Quotation | undefined;
    const possible: ObservedOrder[] = [];
    for (const quotation of this.quotations.values()) {
      const { order } = quotation;
      if (order.open <= 0) {
        this.quotations.delete(order);
        continue;
      }
      quotation.review(index, boundAllAlong, binding, this.overflowed);
      if (quotation.possibly) possible.push(order);
      // Whether a mixed lot counts is a reading.
      const counts = quotation.surely && order.showsAtLeast >= lot && order.showsAtLeast % lot === 0;
      if (counts && order.showsAtLeast === order.showsAtMost && quotation.betters(sure)) sure = quotation;
      if (order.showsAtMost > 0 && this.showingBeside(order) >= lot && quotation.betters(closest)) closest = quotation;
    }
    this.overflowed = false;
    if (sure) return [true, sure];
    return [possible.some((order) => sharesBeside(order, possible) >= lot) ? undefined : false, closest];
  }

  private showingBeside(order: ObservedOrder): number {
    const enough = order.showsAtMost >= order.market.lot;
    return enough ? order.showsAtMost : sharesBeside(order, this.quotations.keys());
  }
}

/** The most that these orders may show at one order's price. */
function sharesBeside(order: ObservedOrder, orders: Iterable<ObservedOrder>): number {
  let shares = 0;
  for (const other of orders) {
    const apart = isExact(order.shown) && isExact(other.shown) && order.shown.low !== other.shown.low;
    if (!apart) shares += other.showsAtMost;
  }
  return shares;
}
