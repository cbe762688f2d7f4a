import type { Answer, BookRow } from "../market/answers.js";
import { type Event, type OrderEvent, type Security, SIDES, type Start } from "../market/events.js";
import type { Time } from "../market/time.js";
import type { Rulebook } from "../rulebook.js";
import type { Rules } from "../rules.js";
import { refusal } from "./arrival.js";
import { Market } from "./market.js";
import { type Note, Venue } from "./venue.js";

/** One session under one rulebook. It orders the steps of an event; the rulebook says what each step does. */
export class Exchange {
  readonly venue: Venue;
  readonly markets = new Map<string, Market>();
  private readonly rules: Rules;
  /** The times of day still to come, earliest first. */
  private readonly timers: Time[];
  /** The markets in which a QDP period is running. */
  private readonly protecting = new Set<Market>();
  private touched: Market[] = [];

  constructor(rulebook: Rulebook, start: Start) {
    this.venue = new Venue(rulebook, start);
    this.rules = rulebook.rules;
    this.timers = this.rules.timers(this.venue).toSorted((a, b) => a - b);
    for (const security of start.securities) this.list(security);
  }

  /** Adds a security, for a trace or a client that names its symbols as it goes. */
  list(security: Security): void {
    this.markets.set(security.symbol, new Market(this.venue, security));
  }

  /** Answers an event. With `notes`, it also lists there the clauses that decided the answer. */
  apply(event: Event, notes?: Note[]): Answer {
    const { venue } = this;
    venue.reports = [];
    venue.notes = notes;
    venue.eventNumber++;
    this.touched = [];
    this.fireTimers(event.time);
    venue.time = event.time;
    this.dispatch(event);
    for (const market of this.touched) this.rules.reportObligations(market);
    return event.book ? { reports: venue.reports, book: this.book() } : { reports: venue.reports };
  }

  book(): BookRow[] {
    const rows: BookRow[] = [];
    for (const [symbol, market] of this.markets) {
      for (const side of SIDES) {
        for (const { id, open, ranked, display, shown } of market.book[side].orders()) {
          rows.push({ id, symbol, side, qty: open, price: ranked, displayPrice: display, displayQty: shown });
        }
      }
    }
    return rows;
  }

  private dispatch(event: Event): void {
    const { venue, rules } = this;
    switch (event.type) {
      case "clock":
        return;
      case "order":
        this.enter(event);
        return;
      case "firm":
        rules.register(event, venue);
        for (const market of this.markets.values()) this.settle(market);
        return;
      case "cancel":
      case "replace": {
        const order = rules.find(event.id, venue);
        if (!order) {
          venue.reject(event.id, `book.${event.type}`);
          return;
        }
        const market = this.market(order.terms.symbol);
        if (event.type === "cancel") rules.cancel(order, market);
        else rules.replace(order, event, market);
        this.settle(market);
        return;
      }
      default: {
        const market = this.market(event.symbol);
        rules.observe(event, market);
        this.settle(market);
      }
    }
  }

  private enter(event: OrderEvent): void {
    const { venue, rules } = this;
    const market = this.market(event.symbol);
    const order = rules.admit(event.id, event, market);
    const clause = refusal(order, market);
    if (clause === undefined) {
      venue.orders.set(order.id, order);
      venue.reports.push({ type: "accepted", id: order.id });
      rules.arrive(order, market);
      this.settle(market);
    } else {
      if (!venue.orders.has(order.id)) venue.orders.set(order.id, undefined);
      venue.reject(order.id, clause);
    }
  }

  private fireTimers(until: Time): void {
    const { venue, timers } = this;
    for (;;) {
      let due = timers[0] ?? Number.POSITIVE_INFINITY;
      for (const market of this.protecting) due = Math.min(due, nextQdpEnd(market));
      if (due > until) return;
      const ending = [...this.protecting].filter((market) => nextQdpEnd(market) === due);
      venue.time = due;
      if (due === timers[0]) {
        timers.shift();
        for (const market of this.markets.values()) {
          this.rules.strike(market);
          this.settle(market);
        }
      } else {
        for (const market of ending) this.settle(market);
      }
    }
  }

  private settle(market: Market): void {
    this.rules.settle(market);
    this.rules.qualify(market);
    if (!this.touched.includes(market)) this.touched.push(market);
    if (Number.isFinite(nextQdpEnd(market))) this.protecting.add(market);
    else this.protecting.delete(market);
  }

  private market(symbol: string): Market {
    const market = this.markets.get(symbol);
    if (!market) throw new RangeError(`${JSON.stringify(symbol)} is not among the session's securities`);
    return market;
  }
}

function nextQdpEnd({ qdpUntil, venue }: Market): Time {
  const ahead = (until: Time) => (until > venue.time ? until : Number.POSITIVE_INFINITY);
  return Math.min(ahead(qdpUntil.buy), ahead(qdpUntil.sell));
}
