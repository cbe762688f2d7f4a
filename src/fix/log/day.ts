import { SECOND, type Time } from "../../../oracles/market/time.js";
import { errorAt } from "../../files/errors.js";
import type { TraceItem } from "../../trace.js";
import { type Message, SOH } from "../codec.js";
import { isReject, outcomeOf } from "../executions.js";
import { type Entry, Ledger, type Order } from "../ledger.js";
import { orderNamed, type Request } from "../requests.js";
import { TAG, TYPE, type VenueTags } from "../tags.js";
import { required, unescapeText } from "../values.js";
import type { Logged } from "./lines.js";
import { Queue } from "./queue.js";
import { isOutsideTheRules, readLoggedRequest } from "./requests.js";

/** How many later requests may be answered before the last report on one. */
const WINDOW = 2000;
const MAX_UNANSWERED = 100_000;
/** How many finished orders keep their ClOrdIDs, for a late cancel. */
const REMEMBERED = 5000;

interface Asked {
  readonly entry: Entry;
  readonly line: number;
  readonly seq?: number;
  readonly sender?: Sender;
  /** The ClOrdID by which it named its order. */
  readonly origKey?: string;
  /** Why its terms could not be read. That matters only if the engine took it. */
  readonly unreadable?: string;
  /** Whether it asks for something that an engine need not have, so that refusing it is no fault. */
  readonly optional?: boolean;
  /** It never reached the book, so it is no event. */
  dismissed?: boolean;
}

interface Sender {
  /** Keeps its ClOrdIDs apart from other senders'. The first sender has none. */
  readonly prefix: string;
  /** Its requests in the order sent, back to the oldest that is not yet told. */
  readonly requests: Queue<Asked>;
  lastLogon: number;
}

export interface LogOptions {
  readonly file: string;
  readonly tags: VenueTags;
  /** Whether the config lists the engine's features. */
  readonly knowsFeatures: boolean;
}

/** One day of a stock gateway's log. Steps are told in the order in which the engine answered them. */
export class LoggedDay {
  readonly #ledger: Ledger;
  readonly #senders = new Map<string, Sender>();
  readonly #asked = new Map<Entry, Asked>();
  readonly #answered = new Queue<Asked>();
  readonly #finished = new Queue<Order>();
  readonly #symbols = new Set<string>();
  /** The latest request or report: its line, and the time at which it was sent. */
  #now = { line: 0, time: 0 };
  #clock: Time = 0;
  #told = 0;
  #oldestFill: { fill?: object; answers: number } = { answers: 0 };

  constructor(
    readonly date: string,
    private readonly options: LogOptions,
    private readonly tell: (item: TraceItem) => void,
  ) {
    this.#ledger = new Ledger(options.tags, {
      unasked: (order) => this.#unasked(order),
      answered: (entry, message) => this.#onAnswer(entry, message as Logged),
      finished: (order) => this.#finished.push(order),
    });
  }

  request(message: Logged, time: Time): void {
    const sender = this.#senderOn(message.route);
    const key = sender.prefix + required(message, TAG.ClOrdID);
    const origKey = sender.prefix + orderNamed(message);
    const id = this.#ledger.order(origKey)?.id ?? unescapeText(origKey);
    const { event, unreadable, plain } = readLoggedRequest(message, this.options.tags, id, time);
    const entry = this.#ledger.enter(event, key, origKey);
    const optional = !plain && (unreadable !== undefined || !this.options.knowsFeatures);
    const asked = { entry, line: message.line, seq: message.seq, sender, origKey, unreadable, optional };
    this.#asked.set(entry, asked);
    sender.requests.push(asked);
    if (sender.requests.size > MAX_UNANSWERED) throw this.#unanswered();
  }

  get hasAnswers(): boolean {
    return this.#told > 0;
  }

  /** Takes any message that is no request. */
  other(message: Logged, time: Time): void {
    if (message.type === TYPE.Logon) {
      const sender = this.#senders.get(message.route);
      if (sender) sender.lastLogon = message.line;
    }
    const sender = this.#senders.get(message.routeBack);
    this.#now = { line: message.line, time };
    if (sender && isReject(message)) this.#onReject(sender, message);
    // A report to a party that has sent nothing is a drop copy.
    else if (sender) this.#ledger.read(message, sender.prefix);
    this.#checkFills(WINDOW / 2);
    while (this.#answered.size > WINDOW) this.#tellNext();
    while (this.#finished.size > REMEMBERED) this.#ledger.forget(this.#finished.shift() as Order);
  }

  /** Requests at the end that have no answer are left out: the log may have stopped first. */
  finish(): void {
    this.#checkFills(0);
    while (this.#answered.size > 0) this.#tellNext();
  }

  /** A fill may wait for its other side while this many requests are answered. */
  #checkFills(patience: number): void {
    const { fills } = this.#ledger;
    const answers = this.#told + this.#answered.size;
    if (fills.unpaired[0] !== this.#oldestFill.fill) this.#oldestFill = { fill: fills.unpaired[0], answers };
    const complaint = answers - this.#oldestFill.answers >= patience ? fills.complaint() : undefined;
    if (!complaint) return;
    const [line = 1, otherLine] = complaint.messages.map((message) => (message as Logged).line);
    const detail = otherLine
      ? `, here and on line ${otherLine}`
      : ": the log must hold every session that trades the symbol";
    throw errorAt(this.options.file, line, `the engine ${complaint.problem}${detail}`);
  }

  #senderOn(route: string): Sender {
    let sender = this.#senders.get(route);
    if (!sender) {
      const name = route.slice(0, route.indexOf(SOH));
      const isTaken = [...this.#senders.values()].some(({ prefix }) => prefix === `${name}/`);
      const prefix = this.#senders.size === 0 ? "" : `${isTaken ? route.replace(SOH, "/") : name}/`;
      sender = { prefix, requests: new Queue(), lastLogon: 0 };
      this.#senders.set(route, sender);
    }
    return sender;
  }

  #onReject({ requests }: Sender, { fields }: Logged): void {
    const asked = requests.findLast(({ seq }) => seq === Number(fields.get(TAG.RefSeqNum)));
    if (!asked || asked.entry.place !== undefined) return;
    asked.dismissed = true;
    this.#giveUp(asked.entry);
    this.#answered.push(asked);
  }

  #giveUp(entry: Entry): void {
    this.#ledger.withdraw(entry);
    if (entry.order?.open === 0) this.#finished.push(entry.order);
  }

  #onAnswer(entry: Entry, message: Message): void {
    const asked = this.#asked.get(entry);
    if (!asked) return;
    const { order } = entry;
    // A cancel or replace that was sent on the heels of a refused replace names the order by a ClOrdID it never got.
    const misnamed = order !== undefined && order.open > 0 && order.key !== asked.origKey;
    asked.dismissed = outcomeOf(message) === "rejected" && (asked.optional || misnamed || isOutsideTheRules(message));
    this.#answered.push(asked);
    if (!asked.dismissed) this.#checkReadable(asked);
  }

  #checkReadable({ unreadable, line }: Asked): void {
    if (unreadable) throw errorAt(this.options.file, line, `the message ${unreadable}`);
  }

  /** An operator, a lost connection or the close may cancel a resting order, so that is told as a cancel. */
  #unasked({ id, terms, arrival, key }: Order): Entry {
    const { line, time } = this.#now;
    if (terms.postOnly && arrival && this.#asked.has(arrival) && time - arrival.event.time < SECOND) return arrival;
    const entry: Entry = { event: { type: "cancel", time, id }, reports: [], key, order: undefined };
    this.#asked.set(entry, { entry, line });
    return entry;
  }

  #tellNext(): void {
    const asked = this.#answered.shift() as Asked;
    const requests = asked.sender?.requests;
    // A sender's requests are taken in order, so one that is still unanswered long after a later one never will be.
    while (requests?.first && requests.first.line <= asked.line) {
      const earlier = requests.shift() as Asked;
      if (earlier.entry.place === undefined && !earlier.dismissed) this.#tellSilence(earlier);
    }
    this.#tellStep(asked);
  }

  #tellSilence(asked: Asked): void {
    const { entry, line, sender } = asked;
    this.#giveUp(entry);
    this.#checkReadable(asked);
    // It may have been lost with its connection.
    asked.dismissed = line < (sender?.lastLogon ?? 0);
    if (entry.event.type !== "order") entry.reports.push({ type: "rejected", id: entry.event.id, reason: "no answer" });
    this.#tellStep(asked);
  }

  #tellStep({ entry, line, dismissed }: Asked): void {
    this.#asked.delete(entry);
    this.#told++;
    entry.told = true;
    if (dismissed) return;
    const event: Request = entry.event.time < this.#clock ? { ...entry.event, time: this.#clock } : entry.event;
    this.#clock = event.time;
    if (event.type === "order" && !this.#symbols.has(event.symbol)) {
      this.#symbols.add(event.symbol);
      this.tell({ type: "security", security: { symbol: event.symbol } });
    }
    this.tell({ type: "step", event, answer: { reports: entry.reports }, line });
  }

  #unanswered() {
    const [first] = this.#asked.values();
    const cause = "no request from here on is answered: the log must hold both directions";
    return errorAt(this.options.file, first?.line ?? 1, cause);
  }
}
