import { OPEN, USUAL_CLOSE } from "../../../oracles/market/time.js";
import type { Message } from "../codec.js";
import { type Request, readRequest } from "../requests.js";
import { TAG, TYPE, type VenueTags } from "../tags.js";
import { SIDE_CODES } from "../terms.js";
import { amount } from "../totals.js";
import { BadField, optional, price, shares } from "../values.js";
import { withLoggedExpiry } from "./expiry.js";
import type { Logged } from "./source.js";

/**
 * Tags that change how an order trades, and that `readRequest` passes over in silence. To model one, give it an entry
 * in `TERM_TAGS` and take its line out. An unknown value of a tag that is in that table needs no line here.
 */
const UNMODELLED_TAGS: readonly (readonly [tag: number, meaning: string])[] = [
  [2362, "self-trade prevention"],
  [2964, "self-trade prevention"],
  [168, "a time at which it takes effect"],
  [210, "a size to show"],
  [388, "discretion in FIX's own form"],
  [847, "a trading strategy"],
  [1084, "a method of display"],
  [1094, "a peg in FIX's own form"],
];

/** OrdRejReason: unknown symbol, market closed, over a risk limit, stale. */
const ORDER_REASONS = ["1", "2", "3", "8"];
/** CxlRejReason: too late, and unknown order. Each says that the order is not open. */
const NOT_OPEN = ["0", "1"];
const ALREADY_PENDING = "3";
const REGULAR_HOURS_ONLY = "R";
const PLAIN_FIELDS = new Set(["type", "time", "id", "symbol", "side", "qty", "price", "firm"]);

export interface LoggedRequest {
  readonly event: Request;
  /** Whether every engine must take it: a day limit order with no short-sale mark, a cancel, or a replace to one. */
  readonly isPlain: boolean;
  /** What it asks for that is not modelled, in which case `event` has only the plainest of its terms. */
  readonly unmodelled?: string;
  /** Not even its side and size could be read, so its order cannot be followed to its end. */
  readonly isOpaque?: boolean;
}

/** Reads a request that some other program sent, which may ask for things that we do not model. */
export function readLoggedRequest(message: Logged, tags: VenueTags, id: string): LoggedRequest {
  try {
    const event = withLoggedExpiry(readRequest(message, tags, id, message.time), message);
    if (typeof event === "string") return { ...outlineOf(message, id), isPlain: false, unmodelled: event };
    if (event.type === "cancel") return { event, isPlain: true };
    const unmodelled = unmodelledIn(message, tags);
    let isPlain =
      !unmodelled && !event.side?.startsWith("sell-") && (message.fields.get(TAG.TimeInForce) ?? "0") === "0";
    for (const name in event) isPlain &&= PLAIN_FIELDS.has(name);
    return { event, isPlain, unmodelled };
  } catch (error) {
    if (!(error instanceof BadField)) throw error;
    return { ...outlineOf(message, id), isPlain: false, unmodelled: error.message };
  }
}

function unmodelledIn(message: Logged, tags: VenueTags): string | undefined {
  const { fields, time } = message;
  for (const [tag, meaning] of UNMODELLED_TAGS)
    if (fields.has(tag) && !Object.values(tags).includes(tag)) return `has ${meaning} (${tag}), which is not modelled`;
  if (fields.get(TAG.TimeInForce) === REGULAR_HOURS_ONLY && (time < OPEN || time >= USUAL_CLOSE))
    return "is for regular hours only, and came outside them";
  return undefined;
}

/** Whether a replace asks a reserve order to show all of its shares, which no event can say. */
export const endsReserve = (message: Message, tags: VenueTags): boolean => amount(message, tags.MaxFloor) === 0;

function outlineOf(message: Logged, id: string): Pick<LoggedRequest, "event" | "isOpaque"> {
  const { time, fields } = message;
  const isOrder = message.type === TYPE.NewOrderSingle;
  const code = fields.get(TAG.Side);
  const side = code === SIDE_CODES.buy ? "buy" : "sell";
  try {
    const terms = { time, id, qty: shares(message, TAG.OrderQty), price: optional(message, TAG.Price, price) };
    const isOpaque = isOrder && !Object.values(SIDE_CODES).includes(code ?? "");
    return { event: isOrder ? { type: "order", symbol: "", side, ...terms } : { type: "replace", ...terms }, isOpaque };
  } catch (error) {
    if (!(error instanceof BadField)) throw error;
    const event: Request = isOrder
      ? { type: "order", time, id, symbol: "", side, qty: 1 }
      : { type: "replace", time, id };
    return { event, isOpaque: true };
  }
}

/** Whether a rejection gives a reason on which the rules of matching have nothing to say. */
export const isOutsideTheRules = ({ fields }: Message): boolean =>
  ORDER_REASONS.includes(fields.get(TAG.OrdRejReason) ?? "") || fields.get(TAG.CxlRejReason) === ALREADY_PENDING;

/** Whether a rejection or a cancellation gives a reason of the venue's own, which may be a risk check or a halt. */
export function givesOwnReason({ fields }: Message): boolean {
  if (NOT_OPEN.includes(fields.get(TAG.CxlRejReason) ?? "")) return false;
  return [TAG.Text, TAG.OrdRejReason, TAG.CxlRejReason, TAG.ExecRestatementReason].some((tag) => fields.has(tag));
}
