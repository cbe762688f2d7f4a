import type { Time } from "../../../oracles/market/time.js";
import type { Message } from "../codec.js";
import { type Request, readRequest, termsOf } from "../requests.js";
import { TAG, TYPE, type VenueTags } from "../tags.js";
import { BadField } from "../values.js";

/** Good till cancelled, till the crossing and till a date: within one day, each is a day order. */
const LIKE_DAY = ["1", "5", "6"];
/** OrdRejReason: unknown symbol, market closed, over a risk limit, stale. */
const ORDER_REASONS = ["1", "2", "3", "8"];
/** CxlRejReason: an earlier request is still pending. */
const ALREADY_PENDING = "3";
const PLAIN_TERMS = ["symbol", "side", "qty", "price", "firm"];

interface LoggedRequest {
  readonly event: Request;
  /** Whether every engine must take it: a day limit order with no short-sale mark, a cancel, or a replace to one. */
  readonly plain: boolean;
  /** Why its terms could not be read, in which case `event` only holds its place. */
  readonly unreadable?: string;
}

/** Reads a request that some other program sent, which may ask for things that we do not model. */
export function readLoggedRequest(message: Message, tags: VenueTags, id: string, time: Time): LoggedRequest {
  const likeDay = LIKE_DAY.includes(message.fields.get(TAG.TimeInForce) ?? "");
  const asDay = likeDay ? { ...message, fields: new Map(message.fields).set(TAG.TimeInForce, "0") } : message;
  try {
    const event = readRequest(asDay, tags, id, time);
    if (event.type === "cancel") return { event, plain: true };
    const usual = Object.keys(termsOf(event)).every((name) => PLAIN_TERMS.includes(name));
    return { event, plain: usual && !likeDay && !event.side?.startsWith("sell-") };
  } catch (error) {
    if (!(error instanceof BadField)) throw error;
    const isOrder = message.type === TYPE.NewOrderSingle;
    const event: Request = isOrder
      ? { type: "order", time, id, symbol: "", side: "buy", qty: 0 }
      : { type: "replace", time, id };
    return { event, plain: false, unreadable: error.message };
  }
}

/** Whether a rejection gives a reason on which the rules of matching have nothing to say. */
export const isOutsideTheRules = ({ fields }: Message): boolean =>
  ORDER_REASONS.includes(fields.get(TAG.OrdRejReason) ?? "") || fields.get(TAG.CxlRejReason) === ALREADY_PENDING;
