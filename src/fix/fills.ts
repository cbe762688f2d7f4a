import type { Side } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import type { Message } from "./codec.js";
import { TAG, type VenueTags } from "./tags.js";
import { BadField, price, whole } from "./values.js";

const MAX_UNPAIRED = 10_000;

/** By LastLiquidityInd, or by the letters that some venues use in a tag of their own. */
const TAKES: ReadonlyMap<string | undefined, boolean> = new Map([
  ["1", false],
  ["A", false],
  ["2", true],
  ["R", true],
]);

/** One side's report of a trade. */
export interface Fill<Order> {
  readonly order: Order;
  readonly symbol: string;
  readonly side: Side;
  readonly price: Price;
  /** The shares that are not yet paired. */
  qty: number;
  /** Whether it took liquidity, if the engine says. */
  readonly takes?: boolean;
  readonly matchId?: string;
  readonly message: Message;
  /** How many requests had been sent when it was reported. */
  readonly sent: number;
}

/** For a fill: how many requests had been sent when its order last arrived, and how many have been by now. */
interface Timing {
  readonly arrived: number;
  readonly sent: number;
}

const UNTIMED: Timing = { arrived: 0, sent: 0 };

export interface Pair<Order> {
  readonly first: Order;
  readonly second: Order;
  /** Whether `second` is the taker, if the engine says. */
  readonly secondTakes?: boolean;
  readonly price: Price;
  readonly qty: number;
}

/**
 * Pairs the two sides' fills into trades, whichever comes first. One fill may sum up several of the other side's
 * at one price. Fills that disagree are never reconciled: they stay unpaired. Nor is a fill ever paired with
 * that of an order which had not yet been sent.
 */
export class Fills<Order> {
  readonly unpaired: Fill<Order>[] = [];

  constructor(private readonly tags: VenueTags) {}

  add(message: Message, order: Order, symbol: string, side: Side, { arrived, sent } = UNTIMED): Pair<Order>[] {
    const fill: Fill<Order> = {
      order,
      symbol,
      side,
      message,
      sent,
      price: price(message, TAG.LastPx),
      qty: whole(message, TAG.LastShares),
      takes: TAKES.get(message.fields.get(this.tags.LastLiquidityInd)),
      matchId: message.fields.get(this.tags.TrdMatchID),
    };
    if (fill.qty < 0) throw new BadField("has a negative LastShares (32)", TAG.LastShares);
    const pairs: Pair<Order>[] = [];
    do {
      const other = this.unpaired.find((earlier) => earlier.sent >= arrived && agree(earlier, fill));
      if (!other) break;
      const qty = Math.min(other.qty, fill.qty);
      const secondTakes = fill.takes ?? (other.takes === undefined ? undefined : !other.takes);
      pairs.push({ first: other.order, second: order, secondTakes, price: fill.price, qty });
      other.qty -= qty;
      fill.qty -= qty;
      if (other.qty === 0) this.unpaired.splice(this.unpaired.indexOf(other), 1);
    } while (fill.qty > 0);
    if (fill.qty > 0 || pairs.length === 0) this.unpaired.push(fill);
    if (this.unpaired.length > MAX_UNPAIRED) throw new BadField("is one of a flood of unpaired fills", TAG.LastShares);
    return pairs;
  }

  /** What is wrong with the first unpaired fill, with the engine as its subject, and the reports that show it. */
  complaint(): { problem: string; messages: Message[] } | undefined {
    const [fill] = this.unpaired;
    if (!fill) return undefined;
    const other = this.unpaired.find(({ symbol, side }) => symbol === fill.symbol && side !== fill.side);
    if (other) return { problem: "sent two fills of one trade that disagree", messages: [fill.message, other.message] };
    return { problem: "sent a fill with no equal fill for the other side", messages: [fill.message] };
  }
}

function agree<Order>(one: Fill<Order>, other: Fill<Order>): boolean {
  if (one.price !== other.price || (one.takes !== undefined && one.takes === other.takes)) return false;
  if (one.matchId !== undefined && other.matchId !== undefined) return one.matchId === other.matchId;
  return one.symbol === other.symbol && one.side !== other.side;
}
