import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import { isUnsettled, playIfSettled } from "../../properties/generators/unsettled.js";
import { compare } from "../../properties/judge/compare.js";
import type { Difference } from "../../properties/judge/difference.js";
import type { Expected } from "../../properties/judge/expected.js";
import { isOwed, rejects } from "../../properties/judge/tolerances.js";
import type { Scope } from "../../properties/scope.js";
import type { Step } from "../trace.js";
import { mend } from "./mend.js";
import { Statuses } from "./statuses.js";
import { ordersIn, ordersNamed } from "./steps.js";

/** An order that is open by the engine's own reports. */
interface Held {
  readonly symbol: string;
  qty: number;
  open: number;
  /** Self-trade prevention may cancel some of its shares and leave the rest. */
  readonly mayShrink: boolean;
  /** The step at which it was entered. */
  readonly since: number;
  /** The reference's copy, which keeps its place in time even after the reference has finished it. */
  order?: Order;
}

/** A security in which the reference cannot be sure of the engine's book. */
interface Parting {
  /** Open in the engine, at a price or a place that its reports do not tell. */
  readonly strays: Set<string>;
  /** A QDP period that only one side has begun may run until then. */
  until: number;
}

export interface Comparison {
  readonly expected: Expected;
  readonly differences: readonly Difference[];
  /** Whether the event's own security was compared, statuses and all. */
  readonly isWhole: boolean;
  /** The step at which the oldest of the orders that either answer names was entered. */
  readonly oldest: number;
}

/** After these the two books may still be the same. */
const HARMLESS = ["trade-price", "acknowledgement", "obligation", "standing"];

/**
 * The reference, kept in step with an engine that may be wrong. Where the two part, it takes on what the engine did,
 * and compares that security again once every order that it cannot place is gone.
 */
export class Shadow {
  readonly exchange: Exchange;
  /** How many steps it has followed. */
  steps = 0;
  readonly held = new Map<string, Held>();
  private readonly partings = new Map<string, Parting>();
  private readonly statuses = new Statuses();

  /** With `hasFreshIds`, no order takes the id of one that has finished, so those need not be remembered. */
  constructor(
    private readonly scope: Scope,
    start: Start,
    private readonly hasFreshIds: boolean,
  ) {
    this.exchange = new Exchange(scope.rulebook, start);
  }

  /** `foreign` names orders in the event's security on which the rulebook has no word. */
  follow({ event, answer, symbol }: Step, foreign?: readonly string[]): Comparison {
    const { exchange, held, partings } = this;
    for (const [symbol, { strays, until }] of partings)
      if (strays.size === 0 && event.time >= until) partings.delete(symbol);
    const own = event.type === "replace" ? held.get(event.id)?.symbol : this.symbolOf(event);
    const isOpenPoint = isUnsettled(event, exchange);
    const settled = playIfSettled(exchange, event);
    const expected = settled ?? { answer: { reports: exchange.venue.reports }, notes: [] };
    if (own !== undefined && (isOpenPoint || !settled)) this.part(own, "id" in event ? [event.id] : []);
    if (foreign && symbol !== undefined) this.part(symbol, foreign);

    const symbolOf = (id: string) => held.get(id)?.symbol ?? own;
    const isWhole = this.statuses.agree && (own === undefined ? partings.size === 0 : !partings.has(own));
    const due = this.comparable(expected.answer, symbolOf);
    const given = this.comparable(answer, symbolOf);
    const differences = compare(event, due, given, this.scope, symbolOf);
    const owed = (each: Answer) => ({ reports: each.reports.filter((one) => isOwed(one, this.scope.hello.features)) });
    if (exchange.venue.standings.size + exchange.venue.registrations.size > 0)
      this.statuses.take(owed(expected.answer), owed(answer));

    const named = ordersNamed(event, expected.answer, answer);
    this.record(event, answer);
    if (differences.length > 0 || partings.size > 0)
      this.catchUp(event, expected.answer, answer, differences, symbolOf);
    let oldest = this.steps++;
    for (const id of named) {
      const entry = held.get(id);
      oldest = Math.min(oldest, entry?.since ?? oldest);
      if (!entry || entry.open <= 0) this.forget(id);
    }
    return { expected, differences, isWhole, oldest };
  }

  private symbolOf(event: Event): string | undefined {
    return "symbol" in event ? event.symbol : "id" in event ? this.held.get(event.id)?.symbol : undefined;
  }

  private isOpen(id: string): boolean {
    return (this.held.get(id)?.open ?? 0) > 0;
  }

  private forget(id: string): void {
    const { orders } = this.exchange.venue;
    this.held.delete(id);
    if (this.hasFreshIds && !orders.get(id)) orders.delete(id);
    for (const { strays } of this.partings.values()) strays.delete(id);
  }

  private comparable(answer: Answer, symbolOf: (id: string) => string | undefined): Answer {
    const { partings, statuses } = this;
    if (partings.size === 0 && statuses.agree) return answer;
    const symbols = (report: Report) => ("symbol" in report ? [report.symbol] : ordersIn(report).map(symbolOf));
    const isSure = (symbol: string | undefined) => symbol === undefined || !partings.has(symbol);
    return {
      reports: answer.reports.filter((report) => !statuses.isAstray(report) && symbols(report).every(isSure)),
      book: answer.book?.filter(({ symbol }) => isSure(symbol)),
      depth: answer.depth?.filter(({ symbol }) => isSure(symbol)),
    };
  }

  /** Keeps each order's open size as the engine tells it. */
  private record(event: Event, { reports }: Answer): void {
    const { held } = this;
    if ((event.type === "order" || event.type === "replace") && !rejects(reports, event.id)) {
      const isNew = event.type === "order" && !held.has(event.id);
      if (isNew) {
        const mayShrink = event.stp !== undefined;
        held.set(event.id, { symbol: event.symbol, qty: 0, open: 0, mayShrink, since: this.steps, order: undefined });
      }
      const entry = held.get(event.id);
      if (entry) {
        const qty = event.qty ?? entry.qty;
        entry.open += event.type === "order" ? qty : qty - entry.qty;
        entry.qty = qty;
        entry.order = this.exchange.venue.orders.get(event.id);
      }
    }
    for (const report of reports) {
      if (!("qty" in report)) continue;
      for (const id of ordersIn(report)) {
        const entry = held.get(id);
        if (!entry) continue;
        const isDecrement = report.type === "cancelled" && entry.mayShrink && report.qty < entry.open;
        if (isDecrement) entry.qty -= report.qty;
        entry.open = report.type === "trade" || isDecrement ? entry.open - report.qty : 0;
      }
    }
  }

  private part(symbol: string, strays: readonly string[]): void {
    const parting = this.partings.get(symbol) ?? { strays: new Set(), until: 0 };
    this.partings.set(symbol, parting);
    for (const id of strays) parting.strays.add(id);
    const { rulebook, time } = this.exchange.venue;
    parting.until = time + (rulebook.clauses.has("qdp.trigger") ? rulebook.parameters.qdpDurationNs : 0);
  }

  private catchUp(
    event: Event,
    due: Answer,
    given: Answer,
    differences: readonly Difference[],
    symbolOf: (id: string) => string | undefined,
  ): void {
    const { venue, markets } = this.exchange;
    // The reference's answer has been handed on, so what mending sets off must not be added to it.
    venue.reports = [];
    venue.notes = undefined;
    const partAt = (id: string, strays: readonly string[]) => {
      const symbol = symbolOf(id);
      if (symbol !== undefined) this.part(symbol, strays);
    };
    for (const { symptom, orders } of differences)
      if (!HARMLESS.includes(symptom)) for (const id of orders) partAt(id, [id]);
    if (event.type === "replace" && rejects(due.reports, event.id) !== rejects(given.reports, event.id))
      partAt(event.id, [event.id]);

    const openOf = (id: string) => Math.max(0, this.held.get(id)?.open ?? 0);
    const unlike = [...ordersNamed(event, due, given)].filter((id) => (venue.orders.get(id)?.open ?? 0) !== openOf(id));
    // Those that are gone make room for the others.
    for (const id of unlike.sort((a, b) => openOf(a) - openOf(b))) {
      const isMended = this.isOpen(id) && this.restore(id, event, due);
      partAt(id, isMended ? [] : [id]);
    }
    for (const [symbol, { strays }] of this.partings) {
      const market = markets.get(symbol) as Market;
      // Where such an order stands depends on what the book has been, and that was not the same on both sides.
      for (const { id } of market.watched) strays.add(id);
      for (const id of strays) {
        const order = venue.orders.get(id);
        if (order) markets.get(order.terms.symbol)?.drop(order);
        if (!this.isOpen(id)) strays.delete(id);
      }
      if (strays.size > 0) this.part(symbol, []);
      market.rules.settle(market);
    }
  }

  private restore(id: string, event: Event, due: Answer): boolean {
    const entry = this.held.get(id) as Held;
    const market = this.exchange.markets.get(entry.symbol) as Market;
    const isRemoved = due.reports.some(
      (report) => ["rejected", "cancelled", "routed"].includes(report.type) && ordersIn(report).includes(id),
    );
    if (isRemoved || this.partings.get(entry.symbol)?.strays.has(id)) return false;
    if (event.type === "order" && event.id === id) entry.order ??= market.rules.admit(id, event, market);
    return entry.order !== undefined && mend(entry.order, entry.open, market);
  }
}
