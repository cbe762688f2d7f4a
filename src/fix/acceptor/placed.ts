import type { Terms } from "../../../oracles/market/events.js";
import { formatPrice, type Price } from "../../../oracles/market/price.js";
import type { Field } from "../codec.js";
import { STATE, TAG } from "../tags.js";
import { SIDE_CODES } from "../terms.js";
import { timestamp } from "../values.js";

const RUN = Date.now().toString(36).toUpperCase();
let serial = 0;
/** Unique across restarts too, since a client may drop a report whose ExecID it has seen. */
export const freshId = (): string => `${RUN}-${++serial}`;

/** An order as its sender knows it: the running totals that each ExecutionReport repeats. */
export class Placed {
  readonly orderId = freshId();
  filled = 0;
  /** Why it is no longer open, unless by being filled. */
  ended: string | undefined;
  /** Shares times micro-dollars can pass 2^53. */
  #notional = 0n;

  /** The ClOrdID and the symbol are kept as their bytes came. */
  constructor(
    public clOrdId: string,
    readonly symbol: string,
    public terms: Terms,
  ) {}

  get leaves(): number {
    return this.ended ? 0 : Math.max(0, this.terms.qty - this.filled);
  }

  get status(): string {
    if (this.ended) return this.ended;
    if (this.filled === 0) return STATE.New;
    return this.leaves === 0 ? STATE.Filled : STATE.PartiallyFilled;
  }

  fill(price: Price, qty: number): void {
    this.filled += qty;
    this.#notional += BigInt(price) * BigInt(qty);
  }

  /** The body of an ExecutionReport. `clOrdId` is that of the cancel or replace that it answers, if any. */
  report(execType: string, clOrdId = this.clOrdId): Field[] {
    const { side, qty, price } = this.terms;
    const shares = BigInt(this.filled);
    const average = shares > 0n ? Number((this.#notional + shares / 2n) / shares) : 0;
    return [
      [TAG.OrderID, this.orderId],
      [TAG.ClOrdID, clOrdId],
      [TAG.OrigClOrdID, clOrdId === this.clOrdId ? undefined : this.clOrdId],
      [TAG.ExecID, freshId()],
      [TAG.ExecTransType, "0"],
      [TAG.ExecType, execType],
      [TAG.OrdStatus, execType === STATE.Replaced && this.filled === 0 ? STATE.Replaced : this.status],
      [TAG.Symbol, this.symbol],
      [TAG.Side, SIDE_CODES[side]],
      [TAG.OrderQty, qty],
      [TAG.Price, price === undefined ? undefined : formatPrice(price)],
      [TAG.LeavesQty, this.leaves],
      [TAG.CumQty, this.filled],
      [TAG.AvgPx, formatPrice(average)],
      [TAG.TransactTime, timestamp()],
    ];
  }
}
