import type { Terms } from "../../../oracles/market/events.js";
import { formatPrice, type Price } from "../../../oracles/market/price.js";
import { type Field, fieldsInOrder, type Message } from "../codec.js";
import { returnRoute } from "../routing.js";
import { STATE, TAG } from "../tags.js";
import { SIDE_CODES } from "../terms.js";
import { required, timestamp } from "../values.js";
import type { Version } from "../versions.js";

const RUN = Date.now().toString(36).toUpperCase();
let serial = 0;
/** Unique across restarts too, since a client may drop a report whose ExecID it has seen. */
export const freshId = (): string => `${RUN}-${++serial}`;

/** The members of the Parties group, and of the group within it. */
const PARTY_TAGS = [448, 447, 452, 2376, 802, 523, 803];

/** What each report on an order says back: its route, account and capacity, and from FIX 4.4 on its Parties. */
function echoOf(order: Message, version: Version): Field[] {
  const back = (tag: number): Field => [tag, order.fields.get(tag)];
  const echo = [...returnRoute(order), back(TAG.Account)];
  if (version === "FIX.4.2") return [...echo, back(TAG.Rule80A)];
  const fields = order.fields.has(TAG.NoPartyIDs) ? fieldsInOrder(order) : [];
  const start = fields.findIndex(([tag]) => tag === TAG.NoPartyIDs);
  const end = fields.findIndex(([tag, value], index) => index > start && !(PARTY_TAGS.includes(tag) && value));
  return [...echo, back(TAG.OrderCapacity), ...fields.slice(start, end)];
}

/** An order as its sender knows it: the running totals that each ExecutionReport repeats. */
export class Placed {
  readonly orderId = freshId();
  filled = 0;
  /** Why it is no longer open, unless by being filled. */
  ended: string | undefined;
  /** Shares times micro-dollars can pass 2^53. */
  #notional = 0n;

  /** The ClOrdID and the symbol are kept as their bytes came. */
  clOrdId: string;
  readonly #symbol: string;
  readonly #echo: readonly Field[];

  constructor(
    order: Message,
    public terms: Terms,
    private readonly client: { readonly version: Version },
  ) {
    this.clOrdId = required(order, TAG.ClOrdID);
    this.#symbol = required(order, TAG.Symbol);
    this.#echo = echoOf(order, client.version);
  }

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
    // FIX 4.4 dropped ExecTransType and the status Replaced, and gave every fill one ExecType.
    const is42 = this.client.version === "FIX.4.2";
    return [
      [TAG.OrderID, this.orderId],
      [TAG.ClOrdID, clOrdId],
      [TAG.OrigClOrdID, clOrdId === this.clOrdId ? undefined : this.clOrdId],
      [TAG.ExecID, freshId()],
      [TAG.ExecTransType, is42 ? "0" : undefined],
      [TAG.ExecType, is42 && execType === STATE.Trade ? this.status : execType],
      [TAG.OrdStatus, is42 && execType === STATE.Replaced && this.filled === 0 ? STATE.Replaced : this.status],
      ...this.#echo,
      [TAG.Symbol, this.#symbol],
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
