import type { Event } from "../../../oracles/market/events.js";
import type { Settings } from "../../../oracles/market/settings.js";
import type { Transcript } from "../../../properties/engine.js";
import type { UsageError } from "../../errors.js";
import { type Message, shown } from "../codec.js";
import { effectOf, isReject, outcomeOf, refusesTerms } from "../executions.js";
import { areOneFirms, type Entry, Ledger, type Order } from "../ledger.js";
import type { Request, RequestWriter } from "../requests.js";
import { TAG, type VenueTags } from "../tags.js";
import { Broken, type Connection, rejectedByPeer } from "./connection.js";
import { setUpError } from "./limits.js";
import { TotalsWatch } from "./totals-watch.js";

const UNANSWERED = {
  order: "an order",
  cancel: "the cancel of an open order",
  replace: "the replace of an open order",
};

const isSettled = ({ place, event, order }: Entry): boolean =>
  place !== undefined || (event.type !== "order" && !order?.open);

const hasArrived = (entry: Entry | undefined): boolean =>
  entry?.reports.some(({ type }) => type === "accepted" || type === "replaced") === true;

/** One session. Requests go one at a time, since a gateway may refuse to touch an order whose last one is pending. */
export class StockSession {
  readonly #ledger: Ledger;
  readonly #totals: TotalsWatch;
  /** By event. Those that a stock gateway does not take, such as `clock`, have none. */
  readonly #entries: (Entry | undefined)[] = [];
  #latest: { entry: Entry; seq: number } | undefined;
  /** The event whose trade is only partly reported. */
  #trading: number | undefined;
  #cannotTrade: UsageError | undefined;

  constructor(
    private readonly writer: RequestWriter,
    tags: VenueTags,
    private readonly seeksLimits = false,
    settings?: Partial<Settings>,
  ) {
    this.#totals = new TotalsWatch(tags);
    this.#ledger = new Ledger(
      tags,
      {
        unasked: ({ terms, arrival }) => ((terms.postOnly && arrival) || this.#latest?.entry) as Entry,
        prevented: (order) => this.#causeOfPrevention(order),
        answered: (entry, message) => this.#noteRefusal(entry, message),
      },
      settings,
    );
  }

  async play(connection: Connection, events: readonly Event[]): Promise<Transcript> {
    connection.reader = (message) => this.#read(connection, message);
    let sweeping = false;
    try {
      for (const event of events) {
        if (!this.#cannotTrade) await this.#ask(connection, event);
      }
      // Cancels pass through the engine, so their answers also follow any report that is still on its way.
      sweeping = true;
      await this.#sweep(connection);
      await connection.until(() => this.#ledger.fills.unpaired.length === 0, "sent an unpaired fill");
      if (this.#cannotTrade) throw this.#cannotTrade;
      return this.#totals.transcriptOf(this.#answers(events.length));
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      return this.#brokenBy(error, sweeping);
    } finally {
      connection.reader = () => {};
    }
  }

  async sweepBlind(connection: Connection): Promise<void> {
    const unanswered = this.#latest?.entry.order;
    for (const order of new Set([...this.#ledger.openOrders(), ...(unanswered ? [unanswered] : [])])) {
      this.#cancel(connection, order);
    }
    await connection.barrier();
  }

  async #ask(connection: Connection, event: Event): Promise<void> {
    const entry = "id" in event ? this.#send(connection, event) : undefined;
    this.#entries.push(entry);
    if (!entry) return;
    await connection.barrier();
    await connection.until(() => isSettled(entry), `did not answer ${UNANSWERED[entry.event.type]} in time`);
    connection.check();
    if (entry.event.type === "replace" && hasArrived(entry)) this.writer.replaced(entry.event, entry.key);
    for (const report of entry.reports) if (report.type === "cancelled") this.writer.shrunk(report.id, report.qty);
  }

  async #sweep(connection: Connection): Promise<void> {
    const cancels = this.#ledger.openOrders().map((order) => this.#cancel(connection, order));
    await connection.barrier();
    for (const cancel of cancels)
      await connection.until(() => isSettled(cancel), `did not answer ${UNANSWERED.cancel} in time`);
  }

  #cancel(connection: Connection, { id }: Order): Entry {
    return this.#send(connection, { type: "cancel", time: 0, id });
  }

  #send(connection: Connection, event: Request): Entry {
    const { type, clOrdId, origClOrdId, fields } = this.writer.write(event);
    const entry = this.#ledger.enter(event, clOrdId, this.#ledger.order(origClOrdId ?? clOrdId));
    this.#latest = { entry, seq: connection.sequence.nextOut };
    this.#totals.sent(type, fields);
    connection.send(type, fields);
    return entry;
  }

  #read(connection: Connection, message: Message): void {
    if (!isReject(message)) {
      if (message.fields.has(TAG.LastPx)) this.#trading ??= this.#entries.findLastIndex(hasArrived);
      this.#totals.received(message);
      if (effectOf(message) === "restated") this.#decrement(message);
      else this.#ledger.read(message);
      if (this.#ledger.fills.unpaired.length === 0) this.#trading = undefined;
    } else if (Number(message.fields.get(TAG.RefSeqNum)) === this.#latest?.seq && refusesTerms(message)) {
      this.#ledger.reject(this.#latest.entry, message);
    } else {
      connection.fail(rejectedByPeer(message));
    }
  }

  #decrement(message: Message): void {
    const order = this.#ledger.order(message.fields.get(TAG.ClOrdID) ?? "");
    if (order) this.#ledger.decrement(message, order);
  }

  /** Nobody else cancels a session's orders, so it is the latest arrival of this order or of its firm's other side. */
  #causeOfPrevention(order: Order): Entry | undefined {
    const latest = this.#latest?.entry;
    if (latest?.order === order && latest.event.type !== "order" && latest.place === undefined) return undefined;
    const mayHaveArrived = (entry: Entry) => entry.place === undefined || hasArrived(entry);
    return this.#entries.findLast(
      (entry) =>
        entry?.order &&
        entry.event.type !== "cancel" &&
        mayHaveArrived(entry) &&
        (entry.order === order || areOneFirms(entry.order, order)),
    );
  }

  #noteRefusal({ event }: Entry, answer: Message): void {
    if (isReject(answer) || outcomeOf(answer) === "rejected")
      this.#cannotTrade ??= setUpError(event, answer, this.seeksLimits);
  }

  /** Silence is how some gateways refuse a request about an order that is not open. */
  #answers(count: number) {
    return this.#entries.slice(0, count).map((entry) => {
      if (!entry || entry.place !== undefined) return { reports: entry?.reports ?? [] };
      return { reports: [...entry.reports, { type: "rejected", id: entry.event.id, reason: "no answer" } as const] };
    });
  }

  #brokenBy({ ending, breakdown }: Broken, sweeping: boolean): Transcript {
    const complaint = ending.kind === "silent" ? this.#ledger.fills.complaint() : undefined;
    // An answer with half a trade in it must not be judged, even if we have since sent more.
    const answers = this.#answers(Math.max(0, this.#trading ?? this.#entries.length - 1));
    if (complaint) {
      const message = `The engine ${complaint.problem}: both sides must be reported, and nobody else may trade the symbol.`;
      const line = complaint.messages.map(({ raw }) => shown(raw)).join(" and ");
      return { answers, breakdown: { clause: "engine.protocol", message, line } };
    }
    if (!sweeping) return { answers, breakdown };
    return {
      answers,
      breakdown: { ...breakdown, message: `${breakdown.message} The session's open orders were being cancelled.` },
    };
  }
}
