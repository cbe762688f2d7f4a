import type { CancelEvent, OrderEvent, ReplaceEvent, Terms, Views } from "../../oracles/market/events.js";
import { DOLLAR } from "../../oracles/market/price.js";
import type { Time } from "../../oracles/market/time.js";
import type { Field, Message } from "./codec.js";
import { TAG, TYPE, type VenueTags } from "./tags.js";
import { DEFAULT_TERMS, isPeg, readStatedTerms, readTerms, replaced, SIDE_CODES } from "./terms.js";
import { escapeText, isSet, optional, required, timestamp } from "./values.js";

export type Request = OrderEvent | CancelEvent | ReplaceEvent;

/** A request as it goes out. */
export interface Written {
  readonly type: string;
  readonly clOrdId: string;
  readonly origClOrdId?: string;
  readonly fields: readonly Field[];
}

/** What differs between the requests to a test build and those to a stock gateway. */
export interface Dialect {
  /** A ClOrdID for an order, or for a cancel or replace of it. */
  nameOrder(id: string): string;
  nameChange(id: string): string;
  /** `before` is given for a replace. */
  writeTerms(terms: Terms, before?: Terms): Field[];
  readonly extras: Extras;
}

/** The fields that the config adds to each new order, and to each request of any kind. */
export interface Extras {
  readonly order: readonly Field[];
  readonly request: readonly Field[];
}

const AUTOMATED = "1";

/** An extra field gives way to one that the message has already. */
const withExtras = (own: readonly Field[], extras: readonly Field[]): Field[] => [
  ...extras.filter(([extra]) => !own.some(([tag, value]) => tag === extra && value !== undefined)),
  ...own,
];

export const isRequest = ({ type }: Message): boolean =>
  type === TYPE.NewOrderSingle || type === TYPE.OrderCancelRequest || type === TYPE.OrderCancelReplaceRequest;

/** What a request to a test build asks to be shown in the next Sync. */
export const viewsWanted = (message: Message, tags: VenueTags): Views => ({
  ...(isSet(message, tags.BookWanted) && { book: true }),
  ...(isSet(message, tags.DepthWanted) && { depth: true }),
});

/** The terms that an order or a replace names. */
export function termsOf(event: OrderEvent | ReplaceEvent): Partial<Terms> {
  const { type, time, book, depth, id, ...terms } = event;
  return Object.fromEntries(Object.entries(terms).filter(([, value]) => value !== undefined));
}

/**
 * Writes one session's requests. Our ids are stable and a replace names only what changes, whereas FIX renames an
 * order at each replace and restates it whole, so this keeps each order's latest name and terms.
 */
export class RequestWriter {
  readonly #orders = new Map<string, { clOrdId: string; terms: Terms }>();

  /** `symbol` is named in a request about an order that never was. */
  constructor(
    private readonly dialect: Dialect,
    private readonly symbol: string,
  ) {}

  write(event: Request): Written {
    const known = this.#orders.get(event.id);
    if (event.type === "order") {
      const order = { clOrdId: known?.clOrdId ?? this.dialect.nameOrder(event.id), terms: termsOf(event) as Terms };
      if (!known) this.#orders.set(event.id, order);
      return this.#finish(TYPE.NewOrderSingle, order.clOrdId, undefined, this.#state(order.terms));
    }
    const terms = known?.terms ?? { symbol: this.symbol, side: "buy", qty: 1, price: DOLLAR };
    const names = [this.dialect.nameChange(event.id), known?.clOrdId ?? this.dialect.nameOrder(event.id)] as const;
    if (event.type === "replace") {
      const price = event.kind === "market" ? undefined : terms.price;
      const restated = this.#state({ ...terms, price, ...termsOf(event) }, terms);
      return this.#finish(TYPE.OrderCancelReplaceRequest, ...names, restated);
    }
    return this.#finish(TYPE.OrderCancelRequest, ...names, [
      [TAG.Symbol, escapeText(terms.symbol)],
      [TAG.Side, SIDE_CODES[terms.side]],
      [TAG.OrderQty, terms.qty],
    ]);
  }

  /** Takes note that the engine accepted a replace. */
  replaced(event: ReplaceEvent, clOrdId: string): void {
    const known = this.#orders.get(event.id);
    if (known) this.#orders.set(event.id, { clOrdId, terms: replaced(known.terms, event) });
  }

  /** Whether the engine may lower an order's total unasked, so that a replace must wait to learn what to restate. */
  mayShrink(id: string): boolean {
    return this.#orders.get(id)?.terms.stp !== undefined;
  }

  /** Takes note that the engine cancelled some of an order's shares. */
  shrunk(id: string, shares: number): void {
    const known = this.mayShrink(id) && this.#orders.get(id);
    if (known && shares < known.terms.qty) known.terms = { ...known.terms, qty: known.terms.qty - shares };
  }

  #state(terms: Terms, before?: Terms): Field[] {
    return [[TAG.HandlInst, AUTOMATED], ...this.dialect.writeTerms(terms, before)];
  }

  #finish(type: string, clOrdId: string, origClOrdId: string | undefined, body: readonly Field[]): Written {
    const own: Field[] = [
      [TAG.ClOrdID, clOrdId],
      [TAG.OrigClOrdID, origClOrdId],
      ...body,
      [TAG.TransactTime, timestamp()],
    ];
    const { order, request } = this.dialect.extras;
    const fields = withExtras(type === TYPE.NewOrderSingle ? withExtras(own, order) : own, request);
    return { type, clOrdId, origClOrdId, fields };
  }
}

/**
 * The ClOrdID by which a request names its order. A cancel or replace may give the engine's OrderID (37) instead of
 * OrigClOrdID (41), and `clOrdIdOf` then looks it up. An OrderID that it does not know names no order.
 */
export function orderNamed(request: Message, clOrdIdOf?: (orderId: string) => string | undefined): string {
  if (request.type === TYPE.NewOrderSingle) return required(request, TAG.ClOrdID);
  const orderId = request.fields.has(TAG.OrigClOrdID) ? undefined : request.fields.get(TAG.OrderID);
  if (!orderId) return required(request, TAG.OrigClOrdID);
  return clOrdIdOf?.(orderId) ?? `OrderID ${orderId}`;
}

/**
 * The event that an order, cancel or replace message asks for. Throws `Unmodelled` for a term that we do not model,
 * and a plain `BadField` for a malformed message. `isTest` says that the message is one of a run against a test build.
 */
export function readRequest(
  message: Message,
  tags: VenueTags,
  id: string,
  time: Time,
  isTest = message.fields.has(tags.EventTime),
): Request {
  if (message.type === TYPE.OrderCancelRequest) return { type: "cancel", time, id };
  const zeros = isTest ? zeroSizes(message, tags) : {};
  if (message.type === TYPE.NewOrderSingle) return { type: "order", time, id, ...zeros, ...readTerms(message, tags) };
  const terms = { ...zeros, ...readStatedTerms(message, tags) };
  const named = optional(message, tags.NamedTerms, required)?.split(" ");
  if (!named) return { type: "replace", time, id, ...switchedOff(message, tags, terms), ...terms };
  const changes = Object.entries({ ...DEFAULT_TERMS, ...terms }).filter(([name]) => named.includes(name));
  return { type: "replace", time, id, ...Object.fromEntries(changes) };
}

/** A test sends a size of zero to see it refused, and a run of version 0.1.0 does not repeat it in OtherTerms. */
function zeroSizes({ fields }: Message, tags: VenueTags): Partial<Terms> {
  return {
    ...(fields.get(tags.MaxFloor) === "0" && { maxFloor: 0 }),
    ...(fields.get(tags.MinQty) === "0" && { minQty: 0 }),
  };
}

/** In a replace an absent tag changes nothing, but a stated one also ends whatever else that tag could have said. */
function switchedOff({ fields }: Message, tags: VenueTags, { slide, kind }: Partial<Terms>): Partial<Terms> {
  return {
    ...(fields.has(tags.RoutingInst) && { postOnly: false, routable: false }),
    ...(slide && !isPeg(kind) && { hidden: false }),
  };
}
