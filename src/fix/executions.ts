import type { Report } from "../../oracles/market/answers.js";
import type { Message } from "./codec.js";
import { STATE, TAG, TYPE } from "./tags.js";
import { BadField, isSet, optional, REJECT, required, text, whole } from "./values.js";

const REASON_CHARACTERS = 200;
const STATUS_ONLY = "3";
/** Values of BusinessRejectReason, and then of SessionRejectReason. */
const UNSUPPORTED_TYPE = "3";
const UNAVAILABLE = "4";
const INVALID_TYPE = "11";

export type Outcome = "accepted" | "rejected" | "replaced" | "cancelled" | "filled";

/** A report may also change an order that nobody asked to change, or bust or correct an earlier trade. */
export type Effect = Outcome | "restated" | "busted";

const EFFECTS: ReadonlyMap<string | undefined, Effect> = new Map([
  [STATE.New, "accepted"],
  [STATE.Rejected, "rejected"],
  [STATE.Replaced, "replaced"],
  [STATE.Canceled, "cancelled"],
  [STATE.Expired, "cancelled"],
  [STATE.DoneForDay, "cancelled"],
  [STATE.PartiallyFilled, "filled"],
  [STATE.Filled, "filled"],
  [STATE.Trade, "filled"],
  [STATE.Restated, "restated"],
  [STATE.TradeCorrect, "busted"],
  [STATE.TradeCancel, "busted"],
]);

/** ExecType, for which OrdStatus stands in before FIX 4.1. */
export const execTypeOf = ({ fields }: Message): string | undefined =>
  fields.get(TAG.ExecType) ?? fields.get(TAG.OrdStatus);

/** What a message says has happened to an order. Pending states and status reports say nothing. */
export function effectOf(message: Message): Effect | undefined {
  if (message.type === TYPE.OrderCancelReject) return "rejected";
  if (message.type !== TYPE.ExecutionReport) return undefined;
  const transaction = message.fields.get(TAG.ExecTransType) ?? "0";
  if (transaction === STATUS_ONLY) return undefined;
  if (transaction !== "0") return "busted";
  const effect = EFFECTS.get(execTypeOf(message));
  // Some gateways acknowledge an order and fill it in one report.
  const alsoFills = effect === "accepted" && Number(message.fields.get(TAG.CumQty)) > 0;
  return alsoFills && Number(message.fields.get(TAG.LastShares)) > 0 ? "filled" : effect;
}

/** The same as one of the protocol's reports, which have no restatement and no bust. */
export function outcomeOf(message: Message): Outcome | undefined {
  const effect = effectOf(message);
  if (effect === "busted") throw new BadField("busts or corrects a trade, which is not modelled", TAG.ExecType);
  if (!effect && message.type === TYPE.ExecutionReport && !execTypeOf(message)) required(message, TAG.OrdStatus);
  return effect === "restated" ? undefined : effect;
}

/** Whether a report may be one that was sent before. */
export const mayBeRepeat = (message: Message): boolean =>
  isSet(message, TAG.PossResend) || isSet(message, TAG.PossDupFlag);

export function rejection(id: string, message: Message): Report {
  const reason = message.fields.get(TAG.Text) && text(message, TAG.Text).slice(0, REASON_CHARACTERS);
  return reason ? { type: "rejected", id, reason } : { type: "rejected", id };
}

/** The shares that a cancellation removed by the engine's own count, if its report shows them. */
export function unfilled(message: Message): number | undefined {
  const total = optional(message, TAG.OrderQty, whole);
  const filled = optional(message, TAG.CumQty, whole);
  return total !== undefined && filled !== undefined && total > filled ? total - filled : undefined;
}

export const isReject = ({ type }: Message): boolean => type === TYPE.Reject || type === TYPE.BusinessMessageReject;

/** Whether a Reject or BusinessMessageReject refuses what an order asks for, rather than how we speak FIX. */
export function refusesTerms({ type, fields }: Message): boolean {
  if (type === TYPE.BusinessMessageReject) {
    return ![UNSUPPORTED_TYPE, UNAVAILABLE].includes(fields.get(TAG.BusinessRejectReason) ?? "");
  }
  const reason = Number(fields.get(TAG.SessionRejectReason));
  if (reason === REJECT.missing) return Number(fields.get(TAG.RefTagID)) === TAG.Price;
  return reason === REJECT.value || reason === REJECT.format;
}

export const refusesType = ({ fields }: Message): boolean =>
  fields.get(TAG.BusinessRejectReason) === UNSUPPORTED_TYPE || fields.get(TAG.SessionRejectReason) === INVALID_TYPE;
