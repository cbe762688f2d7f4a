import type { Time } from "../../oracles/market/time.js";
import { type Check, CheckedOrder, type Failed, type Progress } from "./checked-order.js";
import type { Message } from "./codec.js";
import { type Effect, effectOf } from "./executions.js";
import { Queue } from "./queue.js";
import { STATE, TAG, TYPE, type VenueTags } from "./tags.js";
import { amount } from "./totals.js";

/** Past these, the oldest are let go. An order that is then heard of again is checked from that report on. */
const MOST = { orders: 50_000, unanswered: 50_000, finished: 2000 };
/** Of an order's messages, the first and the latest are kept, this many in all. */
const MOST_QUOTES = 24;
const LEG_OF_A_SPREAD = "2";

interface Listener<Quote> {
  /** What is kept of a message, to be shown with a failure. */
  quote(message: Message): Quote;
  /** `isWhole` says that the quotes are all of the order's messages. An order fails only once. */
  failed(failed: Failed, quotes: readonly Quote[], isWhole: boolean): void;
  /** A report could not be checked. The reason completes "a report that ...". */
  skipped?(report: Message, reason: string): void;
}

interface Followed<Quote> {
  /** Undefined once it has failed, or once its reports can no longer be followed. */
  order: CheckedOrder | undefined;
  /** Why they cannot. */
  doubt: string | undefined;
  readonly session: Session<Quote>;
  readonly keys: string[];
  readonly quotes: Quote[];
  orderId: string | undefined;
  isWhole: boolean;
  isFinished: boolean;
}

interface Session<Quote> {
  /** By ClOrdID. Null where two unanswered requests share one, so that their answers cannot be told apart. */
  readonly asked: Map<string, Message | null>;
  readonly orders: Map<string, Followed<Quote>>;
  /** The same by OrderID. Few sessions need it, so it is made when first asked for. */
  byOrderId: Map<string, Followed<Quote>> | undefined;
  progress: Progress;
  hasRequests: boolean;
  hasCancellations: boolean;
}

/** When a report was sent, and how often the record had by then skipped messages of its session. */
interface Arrival {
  readonly date: string;
  readonly time: Time;
  readonly gaps: number;
}

const TIMELESS: Arrival = { date: "", time: 0, gaps: 0 };

/**
 * Holds each order to its own requests and reports, with no knowledge of the book. That is all that one firm's log or
 * a drop copy can show, and it is as true of a venue's log and of a live session.
 */
export class OrderChecker<Quote> {
  /** How often each check has passed. */
  readonly held: Record<Check, number> = { limit: 0, size: 0, ioc: 0, fok: 0, cancel: 0, replace: 0, totals: 0 };
  /** How many reports have been checked. */
  reports = 0;
  readonly #sessions = new Map<object, Session<Quote>>();
  readonly #finished = new Queue<Followed<Quote>>();

  constructor(
    private readonly tags: VenueTags,
    private readonly listener: Listener<Quote>,
  ) {}

  /** `client` is anything that stands for the session, within which ClOrdIDs mean something. */
  request(client: object, message: Message): void {
    const session = this.#sessionOf(client);
    const key = message.fields.get(TAG.ClOrdID);
    session.hasRequests = true;
    if (!key) return;
    session.asked.set(key, session.asked.has(key) ? null : message);
    if (session.asked.size > MOST.unanswered) dropOldest(session.asked);
    if (message.type !== TYPE.OrderCancelReplaceRequest) return;
    const order = session.orders.get(message.fields.get(TAG.OrigClOrdID) ?? "")?.order;
    if (order) order.replacing = message;
  }

  report(client: object, report: Message, { date, time, gaps } = TIMELESS): void {
    const effect = effectOf(report);
    if (!effect || report.fields.get(TAG.MultiLegReportingType) === LEG_OF_A_SPREAD) return;
    const session = this.#sessionOf(client);
    const accepted = session.progress.accepted + (effect === "accepted" ? 1 : 0);
    session.progress = { date, time, accepted, gaps };
    session.hasCancellations ||= effect === "cancelled";
    const key = keyIn(session, report, TAG.ClOrdID) ?? keyIn(session, report, TAG.OrigClOrdID);
    const waiting = session.asked.get(key ?? "");
    if (key === undefined || waiting === null) {
      this.listener.skipped?.(report, key ? "has a ClOrdID that two requests share" : "names no order");
      return;
    }
    const holder = session.orders.get(key);
    const asked = waiting && isAnswer(report, effect, waiting, holder?.order) ? waiting : undefined;
    if (asked) session.asked.delete(key);
    const known = asked?.type === TYPE.NewOrderSingle ? undefined : this.#orderOf(session, report, asked, holder);
    if (known?.order && asked === known.order.replacing) known.order.replacing = undefined;
    if (effect !== "rejected")
      this.#check(known ?? this.#follow(session, report, effect, asked, holder), key, report, effect, asked);
    else if (!asked && known?.order && report.type === TYPE.ExecutionReport) this.#doubt(known, "follows a rejection");
  }

  /** The ClOrdID of the order that the engine calls by this OrderID. */
  clOrdIdOf(client: object, orderId: string): string | undefined {
    const session = this.#sessionOf(client);
    session.byOrderId ??= new Map([...session.orders.values()].map((each) => [each.orderId ?? "", each]));
    const followed = session.byOrderId.get(orderId);
    return session.hasRequests ? followed?.keys.at(-1) : undefined;
  }

  /** The record is over. An order that should not have rested may be open still. */
  finish(): void {
    for (const session of this.#sessions.values()) {
      for (const followed of session.orders.values()) {
        // Some drop copies leave cancellations out.
        if (!followed.order?.isRequested && !session.hasCancellations) continue;
        const failed = followed.order?.lingering(session.progress, "they are never cancelled");
        if (failed) this.#fail(followed, failed);
      }
    }
  }

  #sessionOf(client: object): Session<Quote> {
    let session = this.#sessions.get(client);
    if (!session) {
      session = {
        asked: new Map(),
        orders: new Map(),
        byOrderId: undefined,
        progress: { ...TIMELESS, accepted: 0 },
        hasRequests: false,
        hasCancellations: false,
      };
      this.#sessions.set(client, session);
    }
    return session;
  }

  #orderOf(session: Session<Quote>, report: Message, asked: Message | undefined, holder: Followed<Quote> | undefined) {
    if (asked) return session.orders.get(asked.fields.get(TAG.OrigClOrdID) ?? "");
    // With no request to say so, an acknowledgement under a finished order's ClOrdID is of a new order.
    if (holder?.isFinished && !holder.order?.isRequested && effectOf(report) === "accepted") return undefined;
    return holder ?? session.orders.get(keyIn(session, report, TAG.OrigClOrdID) ?? "");
  }

  #follow(session: Session<Quote>, report: Message, effect: Effect, asked?: Message, holder?: Followed<Quote>) {
    const first = asked?.type === TYPE.NewOrderSingle ? asked : report;
    const followed: Followed<Quote> = {
      order: new CheckedOrder(first, effect, session.progress, this.tags),
      doubt: undefined,
      session,
      keys: [],
      quotes: [],
      orderId: undefined,
      isWhole: true,
      isFinished: false,
    };
    if (holder?.order?.isOpen && holder.order.date === session.progress.date)
      this.#doubt(followed, "has a ClOrdID that two open orders share");
    if (session.orders.size > MOST.orders) dropOldest(session.orders);
    return followed;
  }

  #check(followed: Followed<Quote>, key: string, report: Message, effect: Effect, asked: Message | undefined): void {
    const { session, quotes } = followed;
    // The ClOrdID of a cancel never becomes its order's.
    const isNamed = followed.keys.at(-1) === key || (effect === "cancelled" && followed.keys.length > 0);
    if (!isNamed) {
      followed.keys.push(key);
      session.orders.set(key, followed);
      followed.orderId = report.fields.get(TAG.OrderID) ?? followed.orderId;
      if (followed.orderId) session.byOrderId?.set(followed.orderId, followed);
      if (followed.keys.length > MOST_QUOTES) release(followed, followed.keys.shift() as string);
    }
    if (effect === "busted") this.#doubt(followed, "busts or corrects a trade, or is about an order after that");
    else if (effect === "filled" && Number.isNaN(amount(report, TAG.LastShares)))
      this.#doubt(followed, "is a fill with no size, or follows one");
    const { order, doubt } = followed;
    if (doubt) this.listener.skipped?.(report, doubt);
    if (!order) return;
    if (asked) quotes.push(this.listener.quote(asked));
    quotes.push(this.listener.quote(report));
    if (quotes.length > MOST_QUOTES) {
      quotes.splice(1, quotes.length - MOST_QUOTES);
      followed.isWhole = false;
    }
    this.reports++;
    const failed =
      this.#wrongOrderIn(followed, report, asked) ?? order.take(report, effect, asked, session.progress, this.held);
    if (failed) this.#fail(followed, failed);
    else if (!order.isOpen) this.#finish(followed);
  }

  #wrongOrderIn(followed: Followed<Quote>, report: Message, asked: Message | undefined): Failed | undefined {
    if (!asked || asked.type === TYPE.NewOrderSingle) return undefined;
    const [wanted, given] = [asked.fields.get(TAG.OrigClOrdID), report.fields.get(TAG.OrigClOrdID)];
    if (wanted === given || given === undefined || (followed.session.orders.get(given) ?? followed) === followed)
      return undefined;
    const check = asked.type === TYPE.OrderCancelRequest ? "cancel" : "replace";
    return { check, expected: `an answer about the order ${wanted}`, actual: `one about the order ${given}` };
  }

  #fail(followed: Followed<Quote>, failed: Failed): void {
    this.listener.failed(failed, followed.quotes, followed.isWhole);
    this.#doubt(followed, undefined);
  }

  #doubt(followed: Followed<Quote>, doubt: string | undefined): void {
    followed.order = undefined;
    followed.doubt = doubt;
    this.#finish(followed);
  }

  #finish(followed: Followed<Quote>): void {
    if (followed.isFinished) return;
    followed.isFinished = true;
    this.#finished.push(followed);
    if (this.#finished.size <= MOST.finished) return;
    const oldest = this.#finished.shift() as Followed<Quote>;
    for (const key of oldest.keys) release(oldest, key);
    oldest.session.byOrderId?.delete(oldest.orderId ?? "");
  }
}

/** A drop copy mixes the orders of many sessions, whose ClOrdIDs may be the same. */
function keyIn({ hasRequests }: Session<unknown>, { fields }: Message, tag: number): string | undefined {
  const clOrdId = fields.get(tag);
  if (hasRequests || (clOrdId === undefined && tag === TAG.OrigClOrdID)) return clOrdId;
  const orderId = fields.get(TAG.OrderID);
  return orderId === undefined ? clOrdId : `${orderId} ${clOrdId ?? ""}`;
}

/** Whether a report answers the request that has its ClOrdID. `holder` is an order that already goes by that. */
function isAnswer(report: Message, effect: Effect, request: Message, holder: CheckedOrder | undefined): boolean {
  if (effect === "rejected") return request.type !== TYPE.NewOrderSingle || report.type === TYPE.ExecutionReport;
  if (request.type === TYPE.NewOrderSingle) return effect === "accepted" || !holder?.isOpen;
  if (request.type === TYPE.OrderCancelRequest || effect === "cancelled") return effect === "cancelled";
  if (effect !== "filled") return effect !== "busted";
  return !holder?.isOpen && report.fields.get(TAG.OrdStatus) !== STATE.PendingReplace;
}

function release<Quote>(followed: Followed<Quote>, key: string): void {
  if (followed.session.orders.get(key) === followed) followed.session.orders.delete(key);
}

/** A tenth goes at once, since finding the first key of a map takes longer after each deletion. */
function dropOldest(map: Map<string, unknown>): void {
  const kept = map.size * 0.9;
  for (const key of map.keys()) {
    if (map.size <= kept) return;
    map.delete(key);
  }
}
