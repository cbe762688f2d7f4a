import type { Report } from "../../oracles/market/answers.js";
import { isImmediate, type OrderEvent, sideOf } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { Message } from "./codec.js";
import { Elections, type Turn } from "./elections.js";
import { mayBeRepeat, outcomeOf, rejection, unfilled } from "./executions.js";
import { Fills, type Pair } from "./fills.js";
import type { Request } from "./requests.js";
import { STATE, TAG, TYPE, type VenueTags } from "./tags.js";
import { BadField, optional, whole } from "./values.js";

/** A request, and the reports that it has caused so far. */
export interface Entry {
  readonly event: Request;
  readonly reports: Report[];
  /** Its ClOrdID, with its sender's prefix. */
  readonly key: string;
  readonly order: Order | undefined;
  /** Its place among the requests sent. */
  readonly sent: number;
  /** Whatever the ledger's keeper wants to keep with it. */
  origin?: unknown;
  /** Its place in the order in which the engine answered, once it has. */
  place?: number;
  /** Its reports have been passed on, and can take no more. */
  told?: boolean;
}

export interface Order {
  readonly id: string;
  terms: OrderEvent;
  /** Every ClOrdID that has meant this order. */
  readonly keys: string[];
  /** The ClOrdID that it goes by now. */
  key: string;
  qty: number;
  filled: number;
  open: number;
  /** Its limit, after any replace. */
  price: Price | undefined;
  /** The latest order or replace that the engine accepted. */
  arrival?: Entry;
  /** The latest request that holds one of its trades. A stop may trade long after its own. */
  traded?: Entry;
  /** Its requests that have no answer yet. */
  waiting: readonly Entry[];
}

export const entryFor = (event: Request, key: string, order?: Order, sent = 0): Entry => ({
  event,
  reports: [],
  key,
  order,
  sent,
  origin: undefined,
  place: undefined,
  told: false,
});

const orderFor = (terms: OrderEvent, key: string): Order => ({
  id: terms.id,
  terms,
  keys: [key],
  key,
  qty: 0,
  filled: 0,
  open: 0,
  price: terms.price,
  arrival: undefined,
  traded: undefined,
  waiting: NONE,
});

export const isFinished = (order: Order): boolean => order.open === 0 && order.waiting.length === 0;

/** Whether two orders on opposite sides both ask for self-trade prevention, for one firm. */
export const areOneFirms = ({ terms: one }: Order, { terms: other }: Order): boolean =>
  one.stp !== undefined &&
  other.stp !== undefined &&
  one.firm === other.firm &&
  one.symbol === other.symbol &&
  sideOf(one.side) !== sideOf(other.side);

const NONE: readonly Entry[] = [];

const without = (entries: readonly Entry[], entry: Entry): readonly Entry[] =>
  entries.length === 1 && entries[0] === entry ? NONE : entries.filter((other) => other !== entry);

const laterOf = (entry: Entry, other?: Entry): Entry =>
  other && (other.place ?? 0) > (entry.place ?? Number.POSITIVE_INFINITY) ? other : entry;

function isAfter(one: Turn<Entry> | undefined, other: Turn<Entry> | undefined): boolean {
  if (!one || !other) return one !== undefined;
  return ((one.entry.place ?? -1) - (other.entry.place ?? -1) || one.wave - other.wave || one.place - other.place) > 0;
}

export interface Bookkeeper {
  /** The request that a cancellation belongs to, when nobody asked for it and the order could have rested. */
  unasked(order: Order): Entry;
  /** The order or replace that set off self-trade prevention, if that is why an order which asks for it loses shares. */
  prevented(order: Order): Entry | undefined;
  /** What a cancellation belongs to, if it is the expiry of a good-till-date order. */
  expired?(order: Order): Entry | undefined;
  /** The first answer to a request has come. */
  answered?(entry: Entry, message: Message): void;
  /** The order has no shares left. */
  finished?(order: Order): void;
  /** Where an order's fills wait for their other sides, if not in the ledger's own `fills`. */
  fillsOf?(order: Order): Fills<Order>;
  /** A report has come for a request that was already told. */
  late?(entry: Entry): void;
}

/**
 * Gives each report of a stock gateway to the request that caused it. That goes by ClOrdID and never by the time of
 * arrival, since a gateway may report long after it has answered our test request, or taken later requests.
 * A trade belongs to whichever of its two orders arrived last, and a stop arrives with the request that elects it.
 */
export class Ledger {
  readonly fills: Fills<Order>;
  readonly #orders = new Map<string, Order>();
  /** By ClOrdID, the requests that have no answer yet. One that is used twice is answered in the order sent. */
  readonly #asked = new Map<string, readonly Entry[]>();
  /** The stops that ask for self-trade prevention, until a request that follows their end. */
  readonly #markedStops = new Set<Order>();
  readonly #elections: Elections<Order, Entry>;
  #sent = 0;
  #answered = 0;
  /** Some gateways confirm a cancel under the order's ClOrdID. One that has used the cancel's own does not. */
  #namesCancels = false;

  constructor(
    tags: VenueTags,
    private readonly keeper: Bookkeeper,
    settings: Partial<Settings> = {},
  ) {
    this.#elections = new Elections(settings.stopOnEntry === "elect");
    this.fills = new Fills(tags);
  }

  order(key: string): Order | undefined {
    return this.#orders.get(key);
  }

  openOrders(): Order[] {
    return [...new Set(this.#orders.values())].filter(({ open }) => open > 0);
  }

  /** The oldest request with this ClOrdID that has no answer yet. */
  asked(key: string): Entry | undefined {
    return this.#asked.get(key)?.[0];
  }

  /** Notes a request. `order` is the one that it names, or whose id it uses again. */
  enter(event: Request, key: string, order: Order | undefined): Entry {
    const isNew = !order && event.type === "order";
    const entry = entryFor(event, key, isNew ? orderFor(event, key) : order, ++this.#sent);
    const earlier = this.#asked.get(key);
    this.#asked.set(key, earlier ? [...earlier, entry] : [entry]);
    if (!entry.order) return entry;
    entry.order.waiting = [...entry.order.waiting, entry];
    const holder = isNew ? undefined : this.#orders.get(key);
    if (!holder || isFinished(holder)) {
      this.#orders.set(key, entry.order);
      if (!isNew) entry.order.keys.push(key);
    }
    return entry;
  }

  /** Takes in an order that was entered before the record begins, so that its fills can find their other sides. */
  adopt(terms: OrderEvent, key: string): Order {
    const order = { ...orderFor(terms, key), qty: terms.qty, open: terms.qty };
    order.arrival = { ...entryFor(terms, key, order), place: 0, told: true };
    this.#orders.set(key, order);
    return order;
  }

  /** Stops waiting for a request's answer. */
  withdraw(entry: Entry): void {
    const others = without(this.#asked.get(entry.key) ?? NONE, entry);
    if (others.length > 0) this.#asked.set(entry.key, others);
    else this.#asked.delete(entry.key);
    if (entry.order) entry.order.waiting = without(entry.order.waiting, entry);
  }

  forget(order: Order): void {
    if (!isFinished(order)) return;
    for (const key of order.keys) if (this.#orders.get(key) === order) this.#orders.delete(key);
  }

  reject(entry: Entry, message: Message): void {
    this.#answer(entry, message);
    entry.reports.push(rejection(entry.event.id, message));
    if (entry.order?.open === 0) this.keeper.finished?.(entry.order);
  }

  /** Takes in a message from the engine. `prefix` tells apart the ClOrdIDs of different senders. */
  read(message: Message, prefix = ""): void {
    const outcome = outcomeOf(message);
    if (!outcome) return;
    const origKey = prefix + (message.fields.get(TAG.OrigClOrdID) ?? "");
    const key = message.fields.has(TAG.ClOrdID) ? prefix + message.fields.get(TAG.ClOrdID) : origKey;
    const asked = this.asked(key);
    const order = asked?.order ?? this.#orders.get(key) ?? this.#orders.get(origKey);
    if (outcome === "rejected") this.#rejected(message, asked, order?.key === key ? order : undefined);
    else if (order && outcome === "filled") this.#filled(message, asked, order);
    else if (order && outcome === "cancelled") this.#cancelled(message, asked, order);
    else if (order) this.accept(message, asked ?? (outcome === "replaced" ? order.waiting[0] : undefined), order);
    else if (outcome === "filled") throw new BadField("fills an order that was not sent in this session", TAG.ClOrdID);
    else if (asked) this.#answeredForNothing(message, asked, outcome);
  }

  /** Takes a restatement as a decrement by self-trade prevention, if it is one. Gives the shares that it removed. */
  decrement(message: Message, order: Order): number {
    if (order.terms.stp === undefined) return 0;
    this.#acceptImplied(message, order);
    const shares = order.open - (optional(message, TAG.LeavesQty, whole) ?? order.open);
    const cause = shares > 0 ? this.#causeOfPrevention(order) : undefined;
    if (!cause) return 0;
    this.#report(cause, { type: "cancelled", id: order.id, qty: shares });
    order.qty -= shares;
    order.open -= shares;
    if (order.open === 0) this.keeper.finished?.(order);
    return shares;
  }

  #answer(entry: Entry, message: Message): void {
    this.withdraw(entry);
    if (entry.place !== undefined) return;
    entry.place = ++this.#answered;
    this.keeper.answered?.(entry, message);
  }

  /** The engine says that it cancelled or replaced an order that never was. */
  #answeredForNothing(message: Message, asked: Entry, outcome: string): void {
    const { id } = asked.event;
    this.#answer(asked, message);
    asked.reports.push(
      outcome === "cancelled" ? { type: outcome, id, qty: unfilled(message) ?? 0 } : { type: "replaced", id },
    );
  }

  /** `order` is given if the report goes by the order's ClOrdID rather than by a request's. */
  #rejected(message: Message, asked: Entry | undefined, order: Order | undefined): void {
    const named = asked?.event.type === "order" && message.type === TYPE.OrderCancelReject ? undefined : asked;
    const entry = named ?? order?.waiting.find(({ event }) => event.type !== "order");
    if (entry) this.reject(entry, message);
    // A gateway may accept an order that its engine then refuses.
    else if (order?.arrival && order.open > 0 && message.type === TYPE.ExecutionReport) {
      this.#remove(order, order.arrival, order.open);
    }
  }

  /** Takes a message as the acceptance of an order or a replace. */
  accept(message: Message, entry: Entry | undefined, order: Order): void {
    if (!entry || entry.event.type === "cancel") return;
    const { event } = entry;
    const wasOpen = order.open;
    this.#answer(entry, message);
    entry.reports.push({ type: event.type === "order" ? "accepted" : "replaced", id: order.id });
    const qty = event.type === "order" ? order.qty + event.qty : (event.qty ?? order.qty);
    if (event.type === "order" && wasOpen === 0) order.terms = event;
    order.open = Math.max(0, order.open + qty - order.qty);
    order.qty = qty;
    order.price = event.price ?? order.price;
    order.key = entry.key;
    order.arrival = entry;
    for (const stop of this.#markedStops) if (stop.open === 0) this.#markedStops.delete(stop);
    if (order.terms.stopPrice !== undefined && order.terms.stp !== undefined) this.#markedStops.add(order);
    if (event.type === "order" && event.stopPrice !== undefined) this.#elections.enter(order, event.stopPrice);
    else if (order.terms.stopPrice !== undefined) this.#elections.replace(order, event.stopPrice);
    // A replace down to the shares already filled ends the order, and FIX needs no further report to say so.
    if (order.open === 0 && wasOpen > 0) {
      const leaves = optional(message, TAG.LeavesQty, whole) ?? 0;
      if (leaves > 0) order.open = leaves;
      else this.#remove(order, entry, wasOpen);
    }
  }

  /** A gateway may skip the acknowledgement of an order that trades or is cancelled at once. */
  #acceptImplied(message: Message, order: Order): void {
    if (!order.arrival) this.accept(message, order.waiting[0], order);
  }

  #filled(message: Message, asked: Entry | undefined, order: Order): void {
    if (mayBeRepeat(message) && order.filled >= whole(message, TAG.CumQty)) return;
    this.#acceptImplied(message, order);
    const pending = message.fields.get(TAG.OrdStatus) === STATE.PendingReplace;
    if (asked?.event.type === "replace" && !pending) this.accept(message, asked, order);
    const fills = this.keeper.fillsOf?.(order) ?? this.fills;
    const timing = { arrived: order.arrival?.sent ?? 0, sent: this.#sent };
    const pairs = fills.add(message, order, order.terms.symbol, sideOf(order.terms.side), timing);
    const qty = whole(message, TAG.LastShares);
    order.filled += qty;
    order.open = Math.max(0, order.open - qty);
    for (const pair of pairs) this.#trade(pair);
    if (order.open === 0) this.keeper.finished?.(order);
  }

  #turnOf(order: Order): Turn<Entry> | undefined {
    const elected = order.terms.stopPrice === undefined ? undefined : this.#elections.turnOf(order);
    // After a sale that the log does not show, the electing trade may be laid to a request from before this stop's own.
    if (elected && laterOf(elected.entry, order.arrival) === elected.entry) return elected;
    return order.arrival && { entry: order.arrival, wave: 0, place: 0 };
  }

  #trade({ first, second, secondTakes, price, qty }: Pair<Order>): void {
    const [one, other] = [this.#turnOf(first), this.#turnOf(second)];
    const turn = isAfter(one, other) ? one : other;
    const [maker, taker] = (secondTakes ?? turn === other) ? [first, second] : [second, first];
    if (!turn) throw new BadField("fills an order that was rejected", TAG.ClOrdID);
    this.#report(turn.entry, { type: "trade", maker: maker.id, taker: taker.id, price, qty });
    for (const order of [first, second]) order.traded = laterOf(turn.entry, order.traded);
    this.#elections.trade([first, second], price, turn);
  }

  #cancelled(message: Message, asked: Entry | undefined, order: Order): void {
    this.#acceptImplied(message, order);
    const named = asked?.event.type === "order" ? undefined : asked;
    if (named?.event.type === "cancel") this.#namesCancels = true;
    // Nothing is left to remove: this repeats or follows the report that ended the order.
    if (!named && order.open === 0 && (this.#namesCancels || order.waiting.length === 0)) return;
    const entry = named ?? this.#causeOfCancel(order);
    const qty =
      entry.event.type === "replace" && entry.order === order ? order.open : (unfilled(message) ?? order.open);
    if (entry.event.id === order.id) this.#answer(entry, message);
    this.#remove(order, entry, qty);
  }

  #causeOfCancel(order: Order): Entry {
    const expiry = order.open > 0 ? this.keeper.expired?.(order) : undefined;
    if (expiry) return expiry;
    const { tif, kind, postOnly } = order.terms;
    const toMarket = order.arrival?.event.type === "replace" && order.arrival.event.kind === "market";
    const turn = this.#elections.isWaiting(order) ? undefined : this.#turnOf(order);
    const isJustElected = turn !== undefined && turn.wave > 0 && turn.entry.place === this.#answered;
    const fleeting = isImmediate(tif) || kind === "market" || toMarket || (postOnly && isJustElected);
    if (fleeting && order.open > 0 && turn) return turn.entry;
    const mayBe = ({ event }: Entry) => event.type === "replace" || (event.type === "cancel" && !this.#namesCancels);
    const prevented = order.terms.stp !== undefined && order.open > 0 ? this.#causeOfPrevention(order) : undefined;
    return prevented ?? order.waiting.find(mayBe) ?? this.keeper.unasked(order);
  }

  /** Prevention may also be set off by a stop that the latest request has elected. */
  #causeOfPrevention(order: Order): Entry | undefined {
    const cause = this.keeper.prevented(order);
    if (cause && cause.place === undefined) return cause;
    const electing = [...this.#markedStops]
      .filter((stop) => stop === order || areOneFirms(stop, order))
      .map((stop) => this.#elections.turnOf(stop)?.entry);
    return electing.find((entry) => entry?.place === this.#answered) ?? cause;
  }

  #remove(order: Order, entry: Entry, qty: number): void {
    this.#report(laterOf(entry, order.traded), { type: "cancelled", id: order.id, qty });
    order.open = 0;
    this.keeper.finished?.(order);
  }

  #report(entry: Entry, report: Report): void {
    if (entry.told) this.keeper.late?.(entry);
    else entry.reports.push(report);
  }
}
