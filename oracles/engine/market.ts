import type { ObligationStatus } from "../market/answers.js";
import { opposite, type Security, type Side, type TradingState } from "../market/events.js";
import { minus, roundDown } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Time } from "../market/time.js";
import type { Parameters } from "../parameters.js";
import type { Rules } from "../rules.js";
import { BookSide } from "./book-side.js";
import { byStamp, type Order, type Placement } from "./order.js";
import type { Venue } from "./venue.js";

type BySide<T> = Record<Side, T>;

/** One security: its book, its quotes and its state. Every rule is given one. */
export class Market {
  readonly rules: Rules;
  readonly parameters: Parameters;
  readonly roundLot: number;
  readonly book: BySide<BookSide> = { buy: new BookSide("buy"), sell: new BookSide("sell") };
  away: BySide<Price | null> = { buy: null, sell: null };
  /** As the book last settled, so an arriving order sees the NBBO from before its event. */
  nbbo: BySide<Price | null> = { buy: null, sell: null };
  /** The venue's own part of that, kept only where pegs follow it. */
  own: BySide<Price | null> = { buy: null, sell: null };
  lastSale: Price | null = null;
  /** The price of the last trade or sale of the sort that elects stops. */
  triggerPrice: Price | null = null;
  state: TradingState = "trading";
  /** A halt has begun, and the primary market has not printed since it ended. */
  awaitsReopening = false;
  /** When each side's latest QDP period ends. Replaced, never changed, so that a sweep can be undone. */
  qdpUntil: Readonly<BySide<Time>> = { buy: 0, sell: 0 };
  /** The clause that last started each period. */
  readonly qdpCause: BySide<string> = { buy: "qdp.trigger", sell: "qdp.trigger" };
  excuses: readonly { readonly reason: string; readonly firm?: string }[] = [];
  /** By firm, the statuses last reported. */
  readonly obligations = new Map<string, BySide<ObligationStatus>>();
  /** The open orders that are more than a displayed limit order at its limit: no step need look at the others. */
  readonly watched = new Set<Order>();

  constructor(
    readonly venue: Venue,
    readonly security: Security,
  ) {
    this.rules = venue.rulebook.rules;
    this.parameters = venue.rulebook.parameters;
    this.roundLot = this.rules.roundLot(security);
  }

  /** For a buy, the away offer. */
  awayContra(side: Side): Price | null {
    return this.away[opposite(side)];
  }

  get crossed(): boolean {
    const { buy, sell } = this.nbbo;
    return buy !== null && sell !== null && buy > sell;
  }

  get locked(): boolean {
    return this.nbbo.buy !== null && this.nbbo.buy === this.nbbo.sell;
  }

  /** A crossed or one-sided NBBO has none. */
  get midpoint(): Price | null {
    const { buy, sell } = this.nbbo;
    return buy === null || sell === null || buy > sell ? null : Math.floor((buy + sell) / 2);
  }

  tick(price: Price): Price {
    return this.rules.tick(price, this);
  }

  downToTick(side: Side, price: Price): Price {
    return roundDown(side, price, this.tick(price));
  }

  tickBelow(side: Side, price: Price): Price {
    return minus(side, price, this.tick(price));
  }

  /** Notes that a clause decided something that this event's reports show. */
  decided(clause: string, order?: Order, other?: Order): void {
    this.venue.decided(clause, order?.id, other?.id);
  }

  /** Notes that a clause decided where an order stands. */
  placed(clause: string, order: Order): void {
    this.venue.notes?.push({ clause, orders: [order.id], latent: true });
  }

  /** Puts an order on the book, or moves it there, with a new stamp. */
  post(order: Order, placement: Placement): void {
    if (order.state === "resting") this.book[order.side].remove(order);
    else order.shown = placement.display === null ? 0 : order.fullDisplay;
    order.ranked = placement.ranked;
    order.display = placement.display;
    order.lockingPrice = placement.lockingPrice;
    order.priority = this.rules.priority(order);
    order.pricedStamp = order.stamp = this.rules.stamp(order, this);
    order.state = "resting";
    this.book[order.side].add(order);
    if (this.rules.watches(order)) this.watched.add(order);
  }

  /** Posts an order anew while the book settles. */
  reprice(order: Order, placement: Placement): void {
    order.repricedIn = this.venue.eventNumber;
    this.post(order, placement);
  }

  /** Gives a resting order a new stamp at the same price. */
  sendToBack(order: Order): void {
    this.book[order.side].remove(order);
    order.stamp = this.rules.stamp(order, this);
    this.book[order.side].add(order);
  }

  /** Holds an order off the book. */
  park(order: Order): void {
    if (order.state === "resting") this.book[order.side].remove(order);
    else order.stamp = this.rules.stamp(order, this);
    order.state = "waiting";
    this.watched.add(order);
  }

  /** Forgets an order, with no report. */
  drop(order: Order): void {
    if (order.state === "resting") this.book[order.side].remove(order);
    order.state = "done";
    this.watched.delete(order);
    this.venue.orders.set(order.id, undefined);
  }

  /** Removes an order's open shares and reports it, naming the clause that says so. */
  remove(order: Order, clause: string, type: "cancelled" | "routed" = "cancelled"): void {
    this.decided(clause, order);
    this.venue.reports.push({ type, id: order.id, qty: order.open });
    this.drop(order);
  }

  /** The watched orders that pass a test. */
  select(test: (order: Order) => boolean): Order[] {
    const orders: Order[] = [];
    if (this.watched.size > 0) for (const order of this.watched) if (test(order)) orders.push(order);
    return orders;
  }

  /** The same, earliest stamp first. Most calls find one order or none, and a sort is slow to start. */
  selectInTurn(test: (order: Order) => boolean): Order[] {
    const orders = this.select(test);
    return orders.length > 1 ? orders.sort(byStamp) : orders;
  }
}
