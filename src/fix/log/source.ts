import { HOUR } from "../../../oracles/market/time.js";
import type { LineBatch } from "../../files/text.js";
import type { Place } from "../../trace.js";
import type { Message } from "../codec.js";
import { type Moment, toEastern } from "../eastern.js";
import { TAG } from "../tags.js";
import type { Fields } from "./fields.js";
import { type Found, mayBeReport, messagesOn } from "./lines.js";
import type { Omissions } from "./omissions.js";

/** One direction of a session. */
export class Route {
  readonly back: Route;
  /** The MsgSeqNum of the latest message that has been taken in, and how often numbers were skipped before it. */
  seq = Number.NaN;
  gaps = 0;

  constructor(
    readonly sender: string,
    readonly target: string,
    back?: Route,
  ) {
    this.back = back ?? (sender === target ? this : new Route(target, sender, this));
  }
}

export class Routes {
  readonly #bySender = new Map<string, Map<string, Route>>();
  #latest = new Route("", "");

  between(sender: string, target: string): Route {
    const latest = this.#latest;
    if (latest.sender === sender && latest.target === target && sender !== "") return latest;
    if (latest.sender === target && latest.target === sender && sender !== "") return latest.back;
    this.#latest = this.#bySender.get(sender)?.get(target) ?? this.#add(new Route(sender, target));
    return this.#latest;
  }

  #add(route: Route): Route {
    for (const each of [route, route.back])
      this.#bySender.set(each.sender, (this.#bySender.get(each.sender) ?? new Map()).set(each.target, each));
    return route;
  }
}

/** A message, and its place in the log. */
export interface Logged extends Message, Moment, Place {
  readonly fields: Fields;
  readonly route: Route;
  /** NaN if it has none. */
  readonly seq: number;
}

/** The types of what stands in for a damaged message: one that may have been a report on an order, and any other. */
export const LOST = { report: "lost report", other: "lost" } as const;

export interface LogFile {
  readonly file: string;
  readonly batches: AsyncIterable<LineBatch>;
}

export interface Reading {
  readonly routes: Routes;
  readonly omissions: Omissions;
  /** The config's `verifyLogs`. */
  readonly verify: boolean | undefined;
}

/** Until a message has a time. */
const NO_TIME: Moment = { date: "2000-01-03", time: 10 * HOUR };

/** A file's messages, some at a time. What cannot be read is noted. */
export async function* messagesOf({ file, batches }: LogFile, reading: Reading): AsyncGenerator<Logged[]> {
  const { routes, omissions, verify } = reading;
  let moment = NO_TIME;

  function typeOf(found: Found, line: number): string | undefined {
    const isRefused = found.hasWrongCheckSum && verify;
    if (!found.problem && !isRefused) {
      if (found.hasWrongCheckSum) omissions.wrongCheckSums.add({ file, line });
      return found.fields.get(TAG.MsgType);
    }
    const isLoss = omissions.skipLine(found.problem ?? "has a wrong CheckSum (10)", { file, line });
    return isLoss ? (mayBeReport(found) ? LOST.report : LOST.other) : undefined;
  }

  for await (const { texts, line: first, isCutShort } of batches) {
    const messages: Logged[] = [];
    for (let index = 0; index < texts.length; index++) {
      const line = first + index;
      for (const found of messagesOn(texts[index] as string, verify !== false)) {
        const type = typeOf(found, line);
        if (!type) continue;
        const { fields, raw } = found;
        if (!found.problem)
          moment =
            toEastern(fields.get(TAG.SendingTime) ?? "") ?? toEastern(fields.get(TAG.TransactTime) ?? "") ?? moment;
        const route = routes.between(fields.get(TAG.SenderCompID) ?? "", fields.get(TAG.TargetCompID) ?? "");
        const seq = found.problem ? Number.NaN : Number(fields.get(TAG.MsgSeqNum));
        messages.push({ type, fields, raw, file, line, route, seq, date: moment.date, time: moment.time });
      }
    }
    if (isCutShort) omissions.skipLine("ends a gzip archive that is cut short", { file, line: first });
    if (messages.length > 0) yield messages;
  }
}
