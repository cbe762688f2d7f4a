import { isImmediate, type OrderEvent } from "../../../oracles/market/events.js";
import type { Settings } from "../../../oracles/market/settings.js";
import { SECOND, type Time } from "../../../oracles/market/time.js";
import type { TraceItem } from "../../trace.js";
import { UsedIds } from "../../used-ids.js";
import { type Effect, effectOf, execTypeOf, isReject } from "../executions.js";
import { type Entry, entryFor, isFinished, Ledger, type Order } from "../ledger.js";
import { Queue } from "../queue.js";
import type { Request } from "../requests.js";
import { STATE, TAG, TYPE, type VenueTags } from "../tags.js";
import { SIDE_CODES } from "../terms.js";
import { amount } from "../totals.js";
import { BadField, optional, price, unescapeText, whole } from "../values.js";
import { Asked, askedOf, Sender } from "./asked.js";
import { Books, canTrade } from "./books.js";
import { isExpiry, isOnTime, movesExpiry } from "./expiry.js";
import { type FillCensus, LoneFills } from "./lone-fills.js";
import { Losses } from "./losses.js";
import type { Omissions } from "./omissions.js";
import { Preventions } from "./preventions.js";
import { endsReserve, givesOwnReason, readLoggedRequest } from "./requests.js";
import type { Logged, Route } from "./source.js";

/** How many later requests may be answered before the last report on one. */
const WINDOW = 2000;
const MAX_UNANSWERED = 100_000;
/** How many finished orders keep their ClOrdIDs, for a late cancel. */
const REMEMBERED = 2000;
/** TimeInForce: good till cancelled, and good till a date. */
const OVERNIGHT = ["1", "6"];
const HALTED = "2";

const UNACKNOWLEDGED = "the answer to a request is not in the log";
const UNANSWERED = "has no answer in the log";

export interface DayOptions {
  readonly tags: VenueTags;
  /** Whether the config lists the engine's features. */
  readonly knowsFeatures: boolean;
  /** Whether a replace that lowers an order's size keeps its place, as a restatement does. */
  readonly keepsPlace: boolean;
  readonly settings?: Partial<Settings>;
  readonly omissions: Omissions;
  readonly census: FillCensus;
  /** The CompID of the log's first venue. */
  readonly venue: string;
  /** By symbol, the ticker of each book in which an order of an earlier day may rest. Each day adds its own. */
  readonly overnight: Map<string, string>;
  readonly tell: (item: TraceItem) => void;
}

/** One day of a stock gateway's log. Steps are told in the order in which the engine answered them. */
export class LoggedDay {
  /** How many events there were, whether or not they were told. */
  events = 0;
  readonly losses = new Losses();
  readonly #ledger: Ledger;
  readonly #books: Books;
  readonly #lone: LoneFills;
  readonly #preventions = new Preventions();
  readonly #senders = new Map<Route, Sender>();
  readonly #answered = new Queue<Asked>();
  readonly #finished = new Queue<Order>();
  readonly #usedIds = new UsedIds();
  readonly #overnight = new Set<Order>();
  /** The report that is being read. */
  #now!: Logged;
  /** Whether that report is also the log's latest message. */
  #isNowLast = false;
  #latest: Asked | undefined;
  #clock: Time = 0;

  constructor(
    readonly date: string,
    private readonly options: DayOptions,
  ) {
    this.#books = new Books(options.venue, options.tags);
    this.#lone = new LoneFills(options.census, options.tags);
    this.#ledger = new Ledger(
      options.tags,
      {
        unasked: (order) => this.#unaskedCancel(order),
        prevented: (order) => this.#preventions.causeOf(order, this.#books.of(order), this.#now.time),
        expired: (order) => this.#expiry(order),
        answered: (entry) => this.#onAnswer(askedOf(entry)),
        finished: (order) => this.#onFinished(order),
        fillsOf: (order) => this.#books.of(order).fills,
        late: ({ order }) => order && this.#books.of(order).pauseFrom(0, "a report came too long after its request"),
      },
      options.settings,
    );
    for (const [symbol, ticker] of options.overnight)
      this.#books.get(symbol, ticker).pauseFrom(0, "an order of an earlier day may still rest there");
  }

  /** Takes an order, cancel or replace that has a ClOrdID, and names its order by OrigClOrdID if it can. */
  request(message: Logged): void {
    const { fields, route, type } = message;
    this.#isNowLast = false;
    const sender = this.#senderOn(route);
    const key = sender.prefix + fields.get(TAG.ClOrdID);
    const isOrder = type === TYPE.NewOrderSingle;
    const origKey = isOrder ? key : sender.prefix + (fields.get(TAG.OrigClOrdID) ?? "");
    let order = this.#ledger.order(origKey);
    let id = order?.id ?? unescapeText(origKey);
    // A ClOrdID need be unique only among open orders, whereas an event's id is so for the whole day.
    const isReused = isOrder && (order ? isFinished(order) || order.key !== key : this.#usedIds.mayHave(id));
    if (isReused) [order, id] = [undefined, `${unescapeText(key)}#${message.line}`];
    else if (isOrder) this.#usedIds.add(id);

    const { event, isPlain, unmodelled, isOpaque = false } = readLoggedRequest(message, this.options.tags, id);
    const named = isOrder ? this.#books.namedIn(message, route.target) : order && this.#books.of(order);
    // The event is new, and nothing else has seen it. A client whose clock lags may still be in yesterday.
    const draft = event as { symbol?: string; time: Time };
    if (named && (isOrder || draft.symbol === named.ticker)) draft.symbol = named.symbol;
    if (message.date !== this.date) draft.time = 0;
    const mayBeOver = isOrder && order !== undefined && (order.waiting.length > 0 || isImmediate(order.terms.tif));

    const asked = new Asked(this.#ledger.enter(event, key, order), named, message.file, message.line);
    if (isOrder && named) this.#preventions.entered(asked.entry.order as Order, named);
    asked.sender = sender;
    asked.seq = message.seq;
    asked.origKey = origKey;
    asked.breaks = this.#breaksOf(sender);
    asked.earliest = this.#answers + 1;
    asked.unmodelled = unmodelled;
    if (order?.terms.maxFloor && endsReserve(message, this.options.tags)) asked.unmodelled ??= "stops being a reserve";
    if (order && movesExpiry(event, message, order)) asked.unmodelled ??= "has had its expiry time changed";
    if (mayBeOver) asked.unmodelled = "took the ClOrdID of one that was about to end";
    asked.isOpaque = isOpaque || mayBeOver;
    asked.isPlain = isPlain;
    if (isReused) asked.excuse = "was refused, and its ClOrdID had been used before";
    if (isOrder && OVERNIGHT.includes(fields.get(TAG.TimeInForce) ?? ""))
      this.#overnight.add(asked.entry.order as Order);
    sender.requests.push(asked);
    if (sender.requests.size > MAX_UNANSWERED) this.#abandon(sender.requests.shift() as Asked);
  }

  /** Takes any message that is no request. */
  other(message: Logged): void {
    const { type, route } = message;
    this.#isNowLast = type === TYPE.ExecutionReport;
    const client = this.#senders.get(route);
    if (type === TYPE.Logon && client) client.logons++;
    if (type === TYPE.SecurityStatus && message.fields.get(TAG.SecurityTradingStatus) === HALTED)
      this.#books.namedIn(message, route.sender).pauseFrom(this.#answers + 1, "trading in it was halted");
    // A report to a party that has sent nothing is a drop copy.
    const sender = this.#senders.get(route.back);
    if (!sender) return;
    this.#now = message;
    if (isReject(message)) this.#onReject(sender, message);
    else if (type === TYPE.ExecutionReport || type === TYPE.OrderCancelReject) this.#onReport(sender, message);
    this.#lone.expire(this.#answers);
    while (this.#answered.size > WINDOW) this.#tellNext();
    while (this.#finished.size > REMEMBERED) this.#ledger.forget(this.#finished.shift() as Order);
  }

  finish(): void {
    const latest = this.#isNowLast ? this.#latest : undefined;
    const { tif, kind } = latest?.entry.order?.terms ?? {};
    // A log that has shown no fill at all gives no cause to think that one was about to come.
    if (latest) latest.mayBeCut = this.options.census.all > 0 || isImmediate(tif) || kind === "market";
    this.#lone.finish(latest && this.#now);
    while (this.#answered.size > 0) this.#tellNext();
    for (const { requests } of this.#senders.values())
      while (requests.size > 0) this.#abandon(requests.shift() as Asked);
    for (const order of this.#overnight) {
      const { symbol, ticker } = this.#books.of(order);
      this.options.overnight.set(symbol, ticker);
    }
  }

  get #answers(): number {
    return this.#latest?.entry.place ?? 0;
  }

  #breaksOf({ logons, route }: Sender): number {
    return logons + route.back.gaps + this.losses.all;
  }

  #senderOn(route: Route): Sender {
    let sender = this.#senders.get(route);
    if (!sender) {
      const isTaken = [...this.#senders.values()].some(({ prefix }) => prefix === `${route.sender}/`);
      const prefix = this.#senders.size === 0 ? "" : `${route.sender}/${isTaken ? `${route.target}/` : ""}`;
      sender = new Sender(route, prefix);
      this.#senders.set(route, sender);
    }
    return sender;
  }

  #onReject(sender: Sender, message: Logged): void {
    const asked = sender.refusedBy(message);
    if (!asked) return;
    asked.dismissal = "was refused by the session layer";
    this.#giveUp(asked.entry);
    this.#answered.push(asked);
  }

  #onReport({ prefix }: Sender, message: Logged): void {
    const ledger = this.#ledger;
    const origKey = prefix + (message.fields.get(TAG.OrigClOrdID) ?? "");
    const clOrdId = message.fields.get(TAG.ClOrdID);
    const key = clOrdId === undefined ? origKey : prefix + clOrdId;
    const entry = ledger.asked(key);
    const effect = effectOf(message);
    if (!effect) {
      if (entry) askedOf(entry).isPending = true;
      return;
    }
    const order = entry?.order ?? ledger.order(key) ?? ledger.order(origKey) ?? this.#stranger(message, effect, key);
    try {
      const isUnasked = effect === "restated" || (effect === "replaced" && order?.waiting.length === 0);
      if (effect === "busted") this.#onBust(order, message);
      else if (order && isUnasked) this.#restate(order, key, message);
      else {
        const filled = order?.filled;
        ledger.read(message, prefix);
        if (order && effect === "filled" && (order.filled !== filled || amount(message, TAG.LastShares) === 0))
          this.#lone.watch(message, this.#books.of(order), this.#answers);
      }
    } catch (error) {
      if (!(error instanceof BadField)) throw error;
      if (order) this.#books.of(order).pauseFrom(order.arrival?.place ?? 0, `a report ${error.message}`);
    }
  }

  /** An order whose request is not in the log. Unless this report ends it, the book was never what it seemed. */
  #stranger(message: Logged, effect: Effect, key: string): Order | undefined {
    if (effect === "rejected" || effect === "cancelled" || effect === "busted") return undefined;
    const book = this.#books.namedIn(message, message.route.sender);
    book.pauseFrom(0, "it has an order whose request is not in the log");
    if (effect !== "filled") return undefined;
    const side = message.fields.get(TAG.Side) === SIDE_CODES.buy ? "buy" : "sell";
    const qty = amount(message, TAG.LastShares) || 0;
    const terms: OrderEvent = { type: "order", time: 0, id: key, symbol: book.symbol, side, qty };
    return this.#ledger.adopt(terms, key);
  }

  /** The trade stands as a step, since it was matched. But a bust may give an order its shares back. */
  #onBust(order: Order | undefined, message: Logged): void {
    if (!order?.open && !(amount(message, TAG.LeavesQty) > 0)) return;
    const book = order ? this.#books.of(order) : this.#books.namedIn(message, message.route.sender);
    book.pauseFrom(this.#answers + 1, "a trade of an order that is still open was busted or corrected");
  }

  /** The engine changes an order unasked. A lower size is a replace that keeps the order's place. */
  #restate(order: Order, key: string, message: Logged): void {
    if (this.#ledger.decrement(message, order) > 0) return;
    const leaves = optional(message, TAG.LeavesQty, whole);
    const total = optional(message, TAG.OrderQty, whole);
    const qty = leaves === undefined ? (total ?? order.qty) : order.qty + leaves - order.open;
    const limit = optional(message, TAG.Price, price);
    const isMoved = order.price !== undefined && limit !== undefined && limit !== order.price;
    const book = this.#books.of(order);
    if (order.open === 0 && leaves) book.pauseFrom(this.#answers + 1, "an order that had ended was restated as open");
    if (order.open === 0 || (qty === order.qty && !isMoved && key === order.key)) return;
    const event: Request = { type: "replace", time: message.time, id: order.id, qty };
    const asked = new Asked(this.#ledger.enter(event, key, order), book, message.file, message.line);
    if (isMoved || qty > order.qty || (total ?? qty) !== qty || !this.options.keepsPlace)
      asked.unmodelled = "was changed by the engine in a way that leaves its place unknown";
    this.#ledger.accept(message, asked.entry, order);
  }

  /** An expiry is told as a cancel, from before the time that the order was given. */
  #expiry(order: Order): Entry | undefined {
    if (!isExpiry(order, this.#now)) return undefined;
    const { file, line } = this.#now;
    const time = Math.min(this.#now.time, (order.terms.expireTime as Time) - 1);
    const asked = new Asked(
      entryFor({ type: "cancel", time, id: order.id }, order.key),
      this.#books.of(order),
      file,
      line,
    );
    if (isOnTime(order, this.#now)) asked.confirms = "gtd.expire";
    return asked.entry;
  }

  /** An operator, a lost connection or the close may cancel a resting order, so that is told as a cancel. */
  #unaskedCancel(order: Order): Entry {
    const { id, terms, arrival, key } = order;
    const { file, line, time } = this.#now;
    // A report under a ClOrdID that is not the order's answers a cancel that is not in the log.
    const isOwn = key.endsWith(this.#now.fields.get(TAG.ClOrdID) ?? "");
    if (terms.postOnly && isOwn && arrival && !arrival.told && time - arrival.event.time < SECOND) return arrival;
    const book = this.#books.of(order);
    const cause = book.latest?.event.type === "cancel" ? undefined : book.latest;
    const isRelated = cause?.order && (cause.order === order || canTrade(cause.order, order));
    // A port may be set to prevent self-trades, or to cancel at a price limit, with no word of it on the order.
    if (isRelated && (givesOwnReason(this.#now) || !askedOf(cause).isPlain))
      askedOf(cause).pauseFor(id, "the engine cancelled an order for a reason of its own as one arrived");
    return new Asked(entryFor({ type: "cancel", time, id }, key), book, file, line).entry;
  }

  #giveUp(entry: Entry): void {
    this.#ledger.withdraw(entry);
    if (entry.order?.open === 0) this.#onFinished(entry.order);
  }

  #onFinished(order: Order): void {
    this.#finished.push(order);
    this.#preventions.finished(order, this.#books.of(order));
    if (this.#overnight.size > 0 && execTypeOf(this.#now) !== STATE.DoneForDay) this.#overnight.delete(order);
  }

  #onAnswer(asked: Asked): void {
    const { entry, book, sender } = asked;
    const effect = effectOf(this.#now);
    const isOvertaken = sender !== undefined && sender.answered > entry.sent;
    if (sender && !isOvertaken) sender.answered = entry.sent;
    if (this.#latest) this.#latest.losses = this.losses.in(this.#latest.book);
    this.#latest = asked;
    this.#answered.push(asked);
    if (effect === "rejected") {
      asked.takeRefusal(this.#now, this.options.knowsFeatures);
      return;
    }
    asked.excuse = undefined;
    if (!book) {
      asked.dismissal = "names an order that is not in the log";
      return;
    }
    // An order whose first report is a fill or a cancellation arrived just before that, unless it has been overtaken.
    const isImplied = entry.event.type !== "cancel" && (effect === "filled" || effect === "cancelled");
    if (
      isImplied &&
      sender &&
      (isOvertaken || asked.breaks !== this.#breaksOf(sender)) &&
      book.latest?.place &&
      book.latest.place >= asked.earliest
    )
      book.pauseFrom(asked.earliest, UNACKNOWLEDGED);
    if (asked.isOpaque) book.pauseFrom(entry.place as number, `an order ${asked.unmodelled}`);
    else if (asked.unmodelled) asked.pauseFor(entry.event.id, `an open order ${asked.unmodelled}`);
    const { file, time } = this.#now;
    const before = book.latest && askedOf(book.latest);
    if (before && time === book.latestAnswer.time && file !== book.latestAnswer.file) {
      const reason = "answers in two files have one SendingTime, so their order is not known";
      for (const { entry } of [before, asked])
        for (const each of [before, asked]) each.pauseFor(entry.event.id, reason);
    }
    book.latest = entry;
    book.latestAnswer = { file, time };
  }

  #tellNext(): void {
    const asked = this.#answered.shift() as Asked;
    const requests = asked.sender?.requests;
    // A sender's requests are taken in order, so one that is still unanswered long after a later one never will be.
    while (requests?.first && requests.first.entry.sent <= asked.entry.sent) {
      const earlier = requests.shift() as Asked;
      if (earlier.isUnanswered) this.#tellSilence(earlier);
    }
    this.#tellStep(asked);
  }

  #tellSilence(asked: Asked): void {
    const { entry, sender, book, breaks } = asked;
    this.#giveUp(entry);
    const mayBeLost = breaks !== this.#breaksOf(sender as Sender);
    if (mayBeLost || asked.isPending || asked.unmodelled) asked.dismissal = UNANSWERED;
    // If it was its answer that was lost, the engine took it.
    if (asked.dismissal && (this.losses.in(book) > 0 || (sender?.route.back.gaps ?? 0) > 0 || asked.isPending))
      book?.pauseFrom(asked.earliest, UNACKNOWLEDGED);
    if (entry.event.type !== "order") entry.reports.push({ type: "rejected", id: entry.event.id, reason: "no answer" });
    this.#tellStep(asked);
  }

  /** Nothing later was answered, so the log may have stopped first, or may hold one direction only. */
  #abandon(asked: Asked): void {
    if (!asked.isUnanswered) return;
    this.#ledger.withdraw(asked.entry);
    if (asked.entry.order) this.#ledger.forget(asked.entry.order);
    asked.dismissal = UNANSWERED;
    this.#tellStep(asked);
  }

  #tellStep(asked: Asked): void {
    const { entry, book, dismissal, file, line, pause, excuse, mayBeCut, confirms } = asked;
    const { omissions, tell } = this.options;
    this.events++;
    entry.told = true;
    if (dismissal) omissions.requests.add(dismissal, asked);
    else if (book?.pause && (entry.place ?? book.pause.from) >= book.pause.from)
      omissions.paused.add(book.pause.reason, asked);
    else {
      const event: Request = entry.event.time < this.#clock ? { ...entry.event, time: this.#clock } : entry.event;
      this.#clock = event.time;
      if (book && !book.isListed) tell({ type: "security", security: { symbol: book.symbol } });
      if (book) book.isListed = true;
      const losses = asked.losses ?? this.losses.in(book);
      const answer = { reports: entry.reports };
      tell({
        type: "step",
        event,
        answer,
        file,
        line,
        symbol: book?.symbol,
        pause,
        excuse,
        losses,
        mayBeCut,
        confirms,
      });
    }
  }
}
