import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Event, Views } from "../../oracles/market/events.js";
import { decodeAnswer } from "../wire/replies.js";
import type { Message } from "./codec.js";
import { effectOf, outcomeOf, rejection, unfilled } from "./executions.js";
import { Fills, type Pair } from "./fills.js";
import { readReply } from "./payloads.js";
import { TAG, TYPE, type VenueTags } from "./tags.js";
import { SIDE_CODES } from "./terms.js";
import { BadField, escapeText, isSet, optional, required, unescapeText, whole } from "./values.js";

// A test build forgets its ClOrdIDs at each `start`, so they can be our own ids: `a` for an order, and `a~7` for a
// cancel or replace of it. Reading its reports then needs no memory, and nothing that it says is smoothed over.

export const changeName = (id: string, count: number): string => `${escapeText(id)}~${count}`;
export const idOf = (clOrdId: string): string => unescapeText(clOrdId.replace(/~\d+$/, ""));

const MAX_REPORTS = 200_000;

/** Gathers a test build's reports on one event, up to the Sync that ends them. */
export class SyncedReader {
  #reports: Report[] = [];
  readonly #fills: Fills<string>;

  constructor(private readonly tags: VenueTags) {
    this.#fills = new Fills(tags);
  }

  add(...reports: Report[]): void {
    if (this.#reports.push(...reports) > MAX_REPORTS) throw new BadField("is one of a flood of reports", TAG.MsgType);
  }

  /** Gives the answer once it is complete. `event` is undefined for a `start`. */
  read(message: Message, event: Event | undefined): Answer | undefined {
    if (message.type === TYPE.Sync) return this.#finish(message, event ?? {});
    const isDecrement = effectOf(message) === "restated" && message.fields.has(this.tags.RemovedQty);
    const outcome = isDecrement ? "cancelled" : outcomeOf(message);
    if (!outcome) return undefined;
    const id = idOf(required(message, TAG.ClOrdID));
    if (outcome === "filled") {
      const side = required(message, TAG.Side) === SIDE_CODES.buy ? "buy" : "sell";
      const pairs = this.#fills.add(message, id, required(message, TAG.Symbol), side);
      this.add(...pairs.map((pair) => this.#trade(pair, event)));
    } else if (outcome === "cancelled") {
      const qty = optional(message, this.tags.RemovedQty, whole) ?? unfilled(message) ?? 0;
      this.add({ type: isSet(message, this.tags.Routed) ? "routed" : "cancelled", id, qty });
    } else {
      this.add(outcome === "rejected" ? rejection(id, message) : { type: outcome, id });
    }
    return undefined;
  }

  #trade({ first, second, secondTakes, price, qty }: Pair<string>, event: Event | undefined): Report {
    const arriving = event && "id" in event ? event.id : undefined;
    if (secondTakes === undefined && arriving !== first && arriving !== second) {
      const tag = this.tags.LastLiquidityInd;
      throw new BadField(`fills two resting orders, and does not name the taker in tag ${tag}`, tag);
    }
    const [maker, taker] = (secondTakes ?? arriving === second) ? [first, second] : [second, first];
    return { type: "trade", maker, taker, price, qty };
  }

  #finish(sync: Message, wants: Views): Answer {
    const complaint = this.#fills.complaint();
    if (complaint) throw new BadField(`ends an answer in which it ${complaint.problem}`, TAG.MsgType);
    const reports = this.#reports;
    this.#reports = [];
    if (!wants.book && !wants.depth && !sync.fields.has(this.tags.Payload)) return { reports };
    const rest = readReply(sync, this.tags.Payload, (reply) => decodeAnswer({ reports: [], ...reply }, wants));
    return { ...rest, reports: [...reports, ...rest.reports] };
  }
}
