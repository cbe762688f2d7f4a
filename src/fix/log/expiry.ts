import { HOUR, SECOND } from "../../../oracles/market/time.js";
import { toEastern } from "../eastern.js";
import { execTypeOf } from "../executions.js";
import type { Order } from "../ledger.js";
import type { Request } from "../requests.js";
import { STATE, TAG } from "../tags.js";
import type { Logged } from "./source.js";

/**
 * A log's times are its client's, and a venue expires orders by its own clock, perhaps only once a second. So a logged
 * order is given this much longer than it asked for, and the venue's report of its expiry is told as a cancel.
 */
const GRACE = 2 * SECOND;

/** A request as an audit follows it, or else what it has that cannot be followed. */
export function withLoggedExpiry(event: Request, { fields, date, time }: Logged): Request | string {
  if (event.type === "cancel" || event.expireTime === undefined) return event;
  const { tif, expireTime, ...rest } = event;
  // ExpireTime means nothing with any other time in force.
  if (tif !== "gtd" && (event.type === "order" || tif !== undefined)) return tif ? { ...rest, tif } : rest;
  const day = toEastern(fields.get(TAG.ExpireTime) ?? "")?.date ?? date;
  if (day > date) return rest;
  if (day < date || expireTime < time + GRACE) return "expires before it is sent, or within two seconds of that";
  return { ...event, expireTime: Math.min(expireTime + GRACE, 24 * HOUR - 1) };
}

/** Whether a replace gives an order another expiry time, or none. Venues differ on whether it may. */
export function movesExpiry(event: Request, { fields }: Logged, { terms }: Order): boolean {
  if (event.type !== "replace" || event.expireTime === terms.expireTime) return false;
  return fields.has(TAG.ExpireTime) || (fields.has(TAG.TimeInForce) && event.tif !== "gtd");
}

/** Whether a cancellation that names no request comes about when its order was to expire. */
export const isOnTime = ({ terms: { expireTime } }: Order, { time }: Logged): boolean =>
  expireTime !== undefined && time >= expireTime - 2 * GRACE;

export const isExpiry = (order: Order, report: Logged): boolean =>
  isOnTime(order, report) || (order.terms.expireTime !== undefined && execTypeOf(report) === STATE.Expired);
