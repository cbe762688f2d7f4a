import { randomInt } from "node:crypto";
import type { Event, Session, Terms } from "../../../oracles/market/events.js";
import type { Transcript } from "../../../properties/engine.js";
import { UsageError } from "../../errors.js";
import { type Field, type Message, shown } from "../codec.js";
import type { FixSession } from "../config.js";
import { isReject, refusesTerms } from "../executions.js";
import { type Entry, Ledger, type Order } from "../ledger.js";
import { type Dialect, type Request, RequestWriter } from "../requests.js";
import { TAG, type VenueTags } from "../tags.js";
import { writeTerms } from "../terms.js";
import { Broken, type Connection, rejectedByPeer } from "./connection.js";

const LETTERS = 26;
const FRESH_LETTERS = 6;

/** By OrdRejReason, refusals that are about the set-up and would make every order a false finding. */
const CANNOT_TRADE: ReadonlyMap<string | undefined, string> = new Map([
  ["1", 'does not know the symbol: name its symbols with --securities, and set fixSession.isolation to "cancel-all"'],
  ["2", "says that its market is closed"],
]);

const letters = (count: number, length: number) =>
  Array.from({ length }, (_, place) =>
    String.fromCharCode(65 + (Math.floor(count / LETTERS ** (length - 1 - place)) % LETTERS)),
  ).join("");

/** A gateway that takes only orders, cancels and replaces, and keeps its state from one session to the next. */
export class StockGateway {
  /** The time and chance keep ClOrdIDs apart across runs and workers, within the 20 characters that venues allow. */
  readonly #run = (Date.now().toString(36) + letters(randomInt(LETTERS ** 4), 4)).toUpperCase();
  #requests = 0;
  #symbols = randomInt(LETTERS ** FRESH_LETTERS);
  /** A session that broke down, whose orders may still rest. */
  #unswept: StockSession | undefined;
  readonly #dialect: Dialect;

  constructor(
    private readonly config: FixSession,
    private readonly tags: VenueTags,
    extras: readonly Field[],
    private readonly worker = 0,
  ) {
    const name = () => this.#run + (this.#requests++).toString(36).toUpperCase();
    const locate = ({ side }: Terms): Field => [TAG.LocateReqd, side.startsWith("sell-") ? "N" : undefined];
    this.#dialect = {
      nameOrder: name,
      nameChange: name,
      // There is no away market to slide from or route to, and a gateway may refuse tags that it does not know.
      writeTerms: (terms) => [...writeTerms({ ...terms, slide: undefined, routable: undefined }, tags), locate(terms)],
      extras,
    };
  }

  async play(connection: Connection, session: Session): Promise<Transcript> {
    const symbols = new Map(session.start.securities.map(({ symbol }) => [symbol, this.#symbolFor(symbol)]));
    const writer = new RequestWriter(this.#dialect, [...symbols.values()][0] ?? "NONE");
    const playing = new StockSession(writer, this.tags);
    this.#unswept = playing;
    const transcript = await playing.play(
      connection,
      session.events.map((event) => this.#asSent(event, symbols)),
    );
    if (!transcript.breakdown) this.#unswept = undefined;
    return transcript;
  }

  get needsSweep(): boolean {
    return this.#unswept !== undefined;
  }

  /** Cancels what a broken session left. The gateway may have restarted and lost it, so silence is no fault. */
  async sweep(connection: Connection): Promise<void> {
    const unswept = this.#unswept;
    this.#unswept = undefined;
    await unswept?.sweepBlind(connection);
  }

  #symbolFor(symbol: string): string {
    if (this.config.isolation === "cancel-all") return symbol;
    return `Z${letters(this.worker, 1)}${letters(this.#symbols++, FRESH_LETTERS)}`;
  }

  #asSent(event: Event, symbols: ReadonlyMap<string, string>): Event {
    if (event.type !== "order" && event.type !== "replace") return event;
    const sent = { ...event };
    if (event.symbol) sent.symbol = symbols.get(event.symbol) ?? event.symbol;
    if (event.side?.startsWith("sell-") && !this.config.shortSales) sent.side = "sell";
    if (event.firm) sent.firm = undefined;
    return sent;
  }
}

/** One session. Requests go one at a time, since a gateway may refuse to touch an order whose last one is pending. */
class StockSession {
  readonly #ledger: Ledger;
  /** By event. Those that a stock gateway does not take, such as `clock`, have none. */
  readonly #entries: (Entry | undefined)[] = [];
  #latest: { entry: Entry; seq: number } | undefined;
  #cannotTrade: UsageError | undefined;

  constructor(
    private readonly writer: RequestWriter,
    tags: VenueTags,
  ) {
    this.#ledger = new Ledger(tags, {
      unasked: ({ terms, arrival }) => ((terms.postOnly && arrival) || this.#latest?.entry) as Entry,
      answered: (_entry, message) => this.#noteRefusal(message),
    });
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
      return { answers: this.#answers(events.length) };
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
    const accepted = entry.reports.some(({ type }) => type === "replaced");
    if (entry.event.type === "replace" && accepted) this.writer.replaced(entry.event, entry.key);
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
    const entry = this.#ledger.enter(event, clOrdId, origClOrdId);
    this.#latest = { entry, seq: connection.sequence.nextOut };
    connection.send(type, fields);
    return entry;
  }

  #read(connection: Connection, message: Message): void {
    if (!isReject(message)) {
      this.#ledger.read(message);
    } else if (Number(message.fields.get(TAG.RefSeqNum)) === this.#latest?.seq && refusesTerms(message)) {
      this.#ledger.reject(this.#latest.entry, message);
    } else {
      connection.fail(rejectedByPeer(message));
    }
  }

  #noteRefusal({ fields, raw }: Message): void {
    const problem = CANNOT_TRADE.get(fields.get(TAG.OrdRejReason));
    if (problem) this.#cannotTrade = new UsageError(`the gateway ${problem}\n${shown(raw)}`);
  }

  /** Silence is how some gateways refuse a request about an order that is not open. */
  #answers(count: number) {
    return this.#entries.slice(0, count).map((entry) => {
      if (!entry || entry.place !== undefined) return { reports: entry?.reports ?? [] };
      return { reports: [...entry.reports, { type: "rejected", id: entry.event.id, reason: "no answer" } as const] };
    });
  }

  #brokenBy(broken: Broken, sweeping: boolean): Transcript {
    const { fills } = this.#ledger;
    const complaint = fills.complaint();
    const last = Math.max(0, this.#entries.length - 1);
    if (!complaint) {
      const { kind, problem, raw } = broken.ending;
      const told = sweeping ? `${problem}, while the orders that the session left open were cancelled` : problem;
      return { answers: this.#answers(last), breakdown: new Broken({ kind, problem: told, raw }).breakdown };
    }
    // The answer that the odd fill belongs to is not known, so none from there on may be judged.
    const places = fills.unpaired.map(({ order }) => this.#entries.indexOf(order.arrival));
    const answers = this.#answers(Math.max(0, ...places));
    if (broken.ending.kind !== "silent") return { answers, breakdown: broken.breakdown };
    const problem = `${complaint.problem}: both sides must be reported, and nobody else may trade the symbol`;
    const { breakdown } = new Broken({ kind: "protocol", problem });
    return {
      answers,
      breakdown: { ...breakdown, line: complaint.messages.map(({ raw }) => shown(raw)).join(" and ") },
    };
  }
}

const UNANSWERED = {
  order: "an order",
  cancel: "the cancel of an open order",
  replace: "the replace of an open order",
};

const isSettled = ({ place, event, order }: Entry): boolean =>
  place !== undefined || (event.type !== "order" && !order?.open);
