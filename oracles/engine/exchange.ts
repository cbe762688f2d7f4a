import { type Answer, answerOf, type BookRow, type DepthLevel } from "../market/answers.js";
import { type Event, type OrderEvent, type Security, SIDES, type Start } from "../market/events.js";
import { gathered } from "../market/gathered.js";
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
  /** The markets that have a timer of their own running, and when it ends. */
  private readonly wakeAt = new Map<Market, Time>();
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
    return answerOf(venue.reports, event.book ? this.book() : undefined, event.depth ? this.depth() : undefined);
  }

  private depth(): DepthLevel[] {
    const levels = gathered(this.markets.values(), (market) =>
      gathered(SIDES, (side) => this.rules.depth(side, market)),
    );
    if (levels.length > 0) this.venue.decided("book.depth");
    return levels;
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
      case "order":
        this.enter(event);
        return;
      case "firm":
        rules.register(event, venue);
        for (const market of this.markets.values()) this.settle(market);
        return;
      case "restart":
        venue.savedStamp = venue.lastStamp;
        for (const market of this.markets.values()) rules.restore(market);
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
        if (!("symbol" in event)) return;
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
      for (const time of this.wakeAt.values()) due = Math.min(due, time);
      if (due > until) return;
      venue.time = due;
      const strikes = due === timers[0];
      if (strikes) timers.shift();
      for (const market of [...(strikes ? this.markets.values() : this.wakeAt.keys())]) {
        const expires = this.wakeAt.get(market) === due;
        if (expires) this.rules.expire(market);
        if (strikes) this.rules.strike(market);
        if (expires || strikes) this.settle(market);
      }
    }
  }

  private settle(market: Market): void {
    this.rules.settle(market);
    this.rules.qualify(market);
    if (!this.touched.includes(market)) this.touched.push(market);
    const next = this.rules.nextTimer(market);
    if (next > this.venue.time && Number.isFinite(next)) this.wakeAt.set(market, next);
    else this.wakeAt.delete(market);
  }

  private market(symbol: string): Market {
    const market = this.markets.get(symbol);
    if (!market) throw new RangeError(`${JSON.stringify(symbol)} is not among the session's securities`);
    return market;
  }
}
