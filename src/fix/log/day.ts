import type { OrderEvent } from "../../../oracles/market/events.js";
import { SECOND, type Time } from "../../../oracles/market/time.js";
import type { Pause, TraceItem } from "../../trace.js";
import { UsedIds } from "../../used-ids.js";
import { type Effect, effectOf, execTypeOf, isReject } from "../executions.js";
import { type Entry, entryFor, isFinished, Ledger, type Order } from "../ledger.js";
import { Queue } from "../queue.js";
import type { Request } from "../requests.js";
import { STATE, TAG, TYPE, type VenueTags } from "../tags.js";
import { SIDE_CODES } from "../terms.js";
import { amount } from "../totals.js";
import { BadField, optional, price, unescapeText, whole } from "../values.js";
import { type Book, Books, canTrade, tickerIn } from "./books.js";
import { type FillCensus, LoneFills } from "./lone-fills.js";
import type { Omissions } from "./omissions.js";
import { endsReserve, givesOwnReason, isOutsideTheRules, readLoggedRequest } from "./requests.js";
import type { Logged, Route } from "./source.js";

/** How many later requests may be answered before the last report on one. */
const WINDOW = 2000;
const MAX_UNANSWERED = 100_000;
/** How many finished orders keep their ClOrdIDs, for a late cancel. */
const REMEMBERED = 2000;
/** TimeInForce: good till cancelled, and good till a date. */
const OVERNIGHT = ["1", "6"];
const HALTED = "2";

/** What is known of a request beyond its event. */
class Asked {
  sender: Sender | undefined;
  seq = Number.NaN;
  /** The ClOrdID by which it named its order. */
  origKey = "";
  /** Whether it asks for something that an engine need not have, so that refusing it is no fault. */
  isOptional = false;
  /** The engine has said that its answer is pending. */
  isPending = false;
  /** What its order has that is not modelled. That matters only if the engine takes it. */
  unmodelled: string | undefined;
  isOpaque = false;
  /** Why it is no event. It completes "the request ...". */
  dismissal: string | undefined;
  excuse: string | undefined;
  pause: Pause | undefined;
  /** How often its sender had lost touch with the engine when it was sent. */
  breaks = 0;
  /** The first place among the answers that its own could have. */
  earliest = 0;
  /** The step's `losses`, once the next answer has begun. */
  losses: number | undefined;

  constructor(
    readonly entry: Entry,
    readonly book: Book | undefined,
    readonly file: string,
    readonly line: number,
  ) {
    entry.origin = this;
  }
}

const askedOf = (entry: Entry | undefined) => entry?.origin as Asked | undefined;

interface Sender {
  readonly route: Route;
  /** Keeps its ClOrdIDs apart from other senders'. The first sender has none. */
  readonly prefix: string;
  /** Its requests in the order sent, back to the oldest that is not yet told. */
  readonly requests: Queue<Asked>;
  logons: number;
  /** The latest of its requests that has been answered, by its place among those sent. */
  answered: number;
}

export interface DayOptions {
  readonly tags: VenueTags;
  /** Whether the config lists the engine's features. */
  readonly knowsFeatures: boolean;
  /** Whether a replace that lowers an order's size keeps its place, as a restatement does. */
  readonly keepsPlace: boolean;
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
  readonly #ledger: Ledger;
  readonly #books: Books;
  readonly #lone: LoneFills;
  readonly #senders = new Map<Route, Sender>();
  readonly #answered = new Queue<Asked>();
  readonly #finished = new Queue<Order>();
  readonly #usedIds = new UsedIds();
  readonly #overnight = new Set<Order>();
  /** The damaged lines that may have been reports: in all, and by ticker, where "?" has those that name none. */
  readonly #losses = { all: 0, byTicker: new Map<string, number>() };
  /** The report that is being read. */
  #now!: Logged;
  #latest: Asked | undefined;
  #clock: Time = 0;

  constructor(
    readonly date: string,
    private readonly options: DayOptions,
  ) {
    this.#books = new Books(options.venue, options.tags);
    this.#lone = new LoneFills(options.census, options.tags);
    this.#ledger = new Ledger(options.tags, {
      unasked: (order) => this.#unaskedCancel(order),
      answered: (entry) => this.#onAnswer(entry.origin as Asked),
      finished: (order) => this.#onFinished(order),
      fillsOf: (order) => this.#books.of(order).fills,
      late: ({ order }) => order && this.#books.of(order).pauseFrom(0, "a report came too long after its request"),
    });
    for (const [symbol, ticker] of options.overnight)
      this.#books.get(symbol, ticker).pauseFrom(0, "an order of an earlier day may still rest there");
  }

  /** Takes an order, cancel or replace that has a ClOrdID, and names its order by OrigClOrdID if it can. */
  request(message: Logged): void {
    const { fields, route, type } = message;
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
    const mayBeOver = isOrder && order !== undefined && (order.waiting.length > 0 || order.terms.tif !== undefined);

    const asked = new Asked(this.#ledger.enter(event, key, order), named, message.file, message.line);
    asked.sender = sender;
    asked.seq = message.seq;
    asked.origKey = origKey;
    asked.breaks = this.#breaksOf(sender);
    asked.earliest = this.#answers + 1;
    asked.unmodelled = unmodelled;
    if (order?.terms.maxFloor && endsReserve(message, this.options.tags)) asked.unmodelled ??= "stops being a reserve";
    if (mayBeOver) asked.unmodelled = "took the ClOrdID of one that was about to end";
    asked.isOpaque = isOpaque || mayBeOver;
    asked.isOptional = !isPlain && (unmodelled !== undefined || !this.options.knowsFeatures);
    if (isReused) asked.excuse = "was refused, and its ClOrdID had been used before";
    if (isOrder && OVERNIGHT.includes(fields.get(TAG.TimeInForce) ?? ""))
      this.#overnight.add(asked.entry.order as Order);
    sender.requests.push(asked);
    if (sender.requests.size > MAX_UNANSWERED) this.#abandon(sender.requests.shift() as Asked);
  }

  /** Takes any message that is no request. */
  other(message: Logged): void {
    const { type, route } = message;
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

  /** Takes what is left of a damaged line that may have been a report. */
  lose(fragment: Logged): void {
    const { byTicker } = this.#losses;
    // The last field that can be read may itself be cut.
    const ticker = [...fragment.fields.keys()].at(-1) === TAG.Symbol ? "?" : tickerIn(fragment);
    this.#losses.all++;
    byTicker.set(ticker, (byTicker.get(ticker) ?? 0) + 1);
  }

  finish(): void {
    this.#lone.expire(Number.POSITIVE_INFINITY);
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
    return logons + route.back.gaps + this.#losses.all;
  }

  #lossesIn(book: Book | undefined): number {
    const { all, byTicker } = this.#losses;
    return all === 0 || !book ? all : (byTicker.get("?") ?? 0) + (byTicker.get(book.ticker) ?? 0);
  }

  #senderOn(route: Route): Sender {
    let sender = this.#senders.get(route);
    if (!sender) {
      const isTaken = [...this.#senders.values()].some(({ prefix }) => prefix === `${route.sender}/`);
      const prefix = this.#senders.size === 0 ? "" : `${route.sender}/${isTaken ? `${route.target}/` : ""}`;
      sender = { route, prefix, requests: new Queue(), logons: 0, answered: 0 };
      this.#senders.set(route, sender);
    }
    return sender;
  }

  #onReject({ requests }: Sender, { fields }: Logged): void {
    const asked = requests.findLast(({ seq }) => seq === Number(fields.get(TAG.RefSeqNum)));
    if (!asked || asked.entry.place !== undefined || asked.dismissal) return;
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
      if (entry) (entry.origin as Asked).isPending = true;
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
    if (isRelated && givesOwnReason(this.#now))
      addPause(cause.origin as Asked, id, "the engine cancelled an order for a reason of its own as one arrived");
    return new Asked(entryFor({ type: "cancel", time, id }, key), book, file, line).entry;
  }

  #giveUp(entry: Entry): void {
    this.#ledger.withdraw(entry);
    if (entry.order?.open === 0) this.#onFinished(entry.order);
  }

  #onFinished(order: Order): void {
    this.#finished.push(order);
    if (this.#overnight.size > 0 && execTypeOf(this.#now) !== STATE.DoneForDay) this.#overnight.delete(order);
  }

  #onAnswer(asked: Asked): void {
    const { entry, book, sender } = asked;
    const effect = effectOf(this.#now);
    const isOvertaken = sender !== undefined && sender.answered > entry.sent;
    if (sender && !isOvertaken) sender.answered = entry.sent;
    if (this.#latest) this.#latest.losses = this.#lossesIn(this.#latest.book);
    this.#latest = asked;
    this.#answered.push(asked);
    if (effect === "rejected") {
      this.#onRefusal(asked, this.#now);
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
    else if (asked.unmodelled) addPause(asked, entry.event.id, `an open order ${asked.unmodelled}`);
    const { file, time } = this.#now;
    const before = askedOf(book.latest);
    if (before && time === book.latestAnswer.time && file !== book.latestAnswer.file) {
      const reason = "answers in two files have one SendingTime, so their order is not known";
      for (const { entry } of [before, asked])
        for (const each of [before, asked]) addPause(each, entry.event.id, reason);
    }
    book.latest = entry;
    book.latestAnswer = { file, time };
  }

  #onRefusal(asked: Asked, message: Logged): void {
    const { order } = asked.entry;
    // A cancel or replace that was sent on the heels of a refused replace names the order by a ClOrdID it never got.
    const isMisnamed = order !== undefined && order.open > 0 && order.key !== asked.origKey;
    if (asked.isOptional) asked.dismissal = "was refused, and asks for more than every engine must offer";
    else if (isMisnamed) asked.dismissal = "was refused, and names its order by an outdated ClOrdID";
    else if (isOutsideTheRules(message)) asked.dismissal = OWN_REASON;
    else if (givesOwnReason(message)) asked.excuse = OWN_REASON;
  }

  #tellNext(): void {
    const asked = this.#answered.shift() as Asked;
    const requests = asked.sender?.requests;
    // A sender's requests are taken in order, so one that is still unanswered long after a later one never will be.
    while (requests?.first && requests.first.entry.sent <= asked.entry.sent) {
      const earlier = requests.shift() as Asked;
      if (earlier.entry.place === undefined && !earlier.dismissal) this.#tellSilence(earlier);
    }
    this.#tellStep(asked);
  }

  #tellSilence(asked: Asked): void {
    const { entry, sender, book, breaks } = asked;
    this.#giveUp(entry);
    const mayBeLost = breaks !== this.#breaksOf(sender as Sender);
    if (mayBeLost || asked.isPending || asked.unmodelled) asked.dismissal = UNANSWERED;
    // If it was its answer that was lost, the engine took it.
    if (asked.dismissal && (this.#lossesIn(book) > 0 || (sender?.route.back.gaps ?? 0) > 0 || asked.isPending))
      book?.pauseFrom(asked.earliest, UNACKNOWLEDGED);
    if (entry.event.type !== "order") entry.reports.push({ type: "rejected", id: entry.event.id, reason: "no answer" });
    this.#tellStep(asked);
  }

  /** Nothing later was answered, so the log may have stopped first, or may hold one direction only. */
  #abandon(asked: Asked): void {
    if (asked.entry.place !== undefined || asked.dismissal) return;
    this.#ledger.withdraw(asked.entry);
    if (asked.entry.order) this.#ledger.forget(asked.entry.order);
    asked.dismissal = UNANSWERED;
    this.#tellStep(asked);
  }

  #tellStep(asked: Asked): void {
    const { entry, book, dismissal, file, line, pause, excuse } = asked;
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
      const losses = asked.losses ?? this.#lossesIn(book);
      const answer = { reports: entry.reports };
      tell({ type: "step", event, answer, file, line, symbol: book?.symbol, pause, excuse, losses });
    }
  }
}

const OWN_REASON = "was refused for a reason of the venue's own, such as risk or a halt";
const UNACKNOWLEDGED = "the answer to a request is not in the log";
const UNANSWERED = "has no answer in the log";

function addPause(asked: Asked, id: string, reason: string): void {
  asked.pause = { reason: asked.pause?.reason ?? reason, orders: [...(asked.pause?.orders ?? []), id] };
}
