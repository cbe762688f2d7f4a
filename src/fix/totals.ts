import type { Message } from "./codec.js";
import type { Effect } from "./executions.js";
import { STATE, TAG } from "./tags.js";

// Sizes and prices are floats here, since a log may hold fractions of a share. NaN stands for what is not known: it
// compares as neither more nor less than anything, so it never shows a fault.

/** A field as a number. NaN if it is absent or is no number. */
export function amount({ fields }: Message, tag: number): number {
  const text = fields.get(tag);
  return text ? Number(text) : Number.NaN;
}

/** More by more than the error of adding up floats. */
export const exceeds = (one: number, other: number): boolean => one - other > 1e-7 + 1e-13 * Math.abs(other);
export const differs = (one: number, other: number): boolean => exceeds(one, other) || exceeds(other, one);
export const printed = (value: number): string => String(Number(value.toFixed(8)));

export interface Mismatch {
  readonly expected: string;
  readonly actual: string;
}

const STATUS_NAMES: ReadonlyMap<string, string> = new Map([
  [STATE.New, "new"],
  [STATE.PartiallyFilled, "partially filled"],
  [STATE.Filled, "filled"],
  [STATE.Canceled, "cancelled"],
  [STATE.Rejected, "rejected"],
  [STATE.Expired, "expired"],
]);

/** What one order's reports must add up to. */
export class Totals {
  #fills = 0;
  #notional: number;

  /** `filled` is what it had traded before it was first seen, at prices that are not known. */
  constructor(
    public qty: number,
    public filled = 0,
  ) {
    this.#notional = filled === 0 ? 0 : Number.NaN;
  }

  get unfilled(): number {
    return exceeds(this.qty, this.filled) || Number.isNaN(this.qty - this.filled) ? this.qty - this.filled : 0;
  }

  fill(qty: number, price: number): void {
    this.filled += qty;
    this.#notional += qty * price;
    this.#fills++;
  }

  /** Takes a report's word for fills that were not seen. */
  skipTo(filled: number): void {
    this.filled = filled;
    this.#notional = Number.NaN;
  }

  /**
   * What a report says otherwise in OrdStatus, CumQty, LeavesQty and AvgPx, once its effect has been taken in. An absent
   * field says nothing, and nor does an AvgPx of zero, which many gateways always send.
   */
  mismatchIn(report: Message, effect: Effect, isEnded: boolean): Mismatch | undefined {
    const { filled, unfilled } = this;
    const status = report.fields.get(TAG.OrdStatus) ?? "";
    const leaves = amount(report, TAG.LeavesQty);
    const due: [tag: number, name: string, value: string][] = [];
    if (!this.#allows(status, effect, isEnded)) due.push([TAG.OrdStatus, "OrdStatus", this.#status(isEnded)]);
    if (differs(amount(report, TAG.CumQty), filled)) due.push([TAG.CumQty, "CumQty", printed(filled)]);
    // FIX lets an order that has ended report either no shares left, or those that it never filled.
    if (differs(leaves, unfilled) && !(isEnded && leaves === 0))
      due.push([TAG.LeavesQty, "LeavesQty", printed(isEnded ? 0 : unfilled)]);
    if (this.#isWrongAverage(report)) due.push([TAG.AvgPx, "AvgPx", printed(this.#notional / filled)]);
    if (due.length === 0) return undefined;
    const phrase = (tag: number, name: string, value = "") =>
      `${name} (${tag}) ${value}${tag === TAG.OrdStatus ? ` (${STATUS_NAMES.get(value)})` : ""}`;
    const size = Number.isNaN(this.qty) ? "" : ` of ${printed(this.qty)}`;
    return {
      expected: `${due.map((each) => phrase(...each)).join(", ")}, with ${printed(filled)}${size} shares filled`,
      actual: due.map(([tag, name]) => phrase(tag, name, report.fields.get(tag))).join(", "),
    };
  }

  #status(isEnded: boolean): string {
    if (isEnded) return STATE.Canceled;
    if (this.filled === 0) return STATE.New;
    return this.unfilled === 0 ? STATE.Filled : STATE.PartiallyFilled;
  }

  #allows(status: string, effect: Effect, isEnded: boolean): boolean {
    // The other states, such as pending cancel, replaced and done for the day, may stand over any of these.
    if (status === this.#status(isEnded) || !STATUS_NAMES.has(status) || Number.isNaN(this.filled)) return true;
    const isOver = status === STATE.Canceled || status === STATE.Expired || status === STATE.Rejected;
    if (isEnded) return isOver || (status === STATE.Filled && !(this.unfilled > 0));
    if (Number.isNaN(this.qty)) return status === STATE.Filled && this.filled > 0;
    // A replace or restatement down to the shares already filled ends an order, in either word.
    return isOver && this.unfilled === 0 && effect !== "filled";
  }

  /** It may be rounded or cut at its last decimal, and a gateway may work each average out from the one before. */
  #isWrongAverage(report: Message): boolean {
    const stated = amount(report, TAG.AvgPx);
    const error = Math.abs(stated - this.#notional / this.filled);
    if (stated === 0 || !exceeds(error, 0)) return false;
    const decimals = report.fields.get(TAG.AvgPx)?.split(".")[1]?.length ?? 0;
    const unit = 10 ** -Math.min(6, Math.max(2, decimals));
    return error > unit * (decimals < 3 ? 1 : Math.max(1, this.#fills - 1)) - 1e-9;
  }
}

export const statesTotals = ({ fields }: Message): boolean =>
  fields.has(TAG.CumQty) || fields.has(TAG.LeavesQty) || fields.has(TAG.OrdStatus) || fields.has(TAG.AvgPx);
