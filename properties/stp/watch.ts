import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { ObservedSide } from "../evidence/book-side.js";
import { SEARCH_LIMIT } from "../evidence/ladder.js";
import type { Observer, Watcher } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { doubt } from "../evidence/requests.js";
import type { Step } from "../evidence/step.js";
import { type Encounter, encounterOf, hasOthers, isKin } from "./encounter.js";

const watchers = new WeakMap<Step, PreventionWatcher>();

/** The meeting with its own firm that the present event's arriving order was surely due, if any. */
export const encounterIn = (step: Step): Encounter | undefined => watchers.get(step)?.encounter;

export function watchPrevention(observer: Observer): Watcher | undefined {
  if (!observer.clauses.has("stp.scope")) return undefined;
  const watcher = new PreventionWatcher(observer);
  watchers.set(observer, watcher);
  return watcher;
}

/** Keeps the observer from mistaking prevention for a missed trade, a jumped queue or shares gone astray. */
class PreventionWatcher implements Watcher {
  encounter: Encounter | undefined;
  /** The open orders that have `stp`, by side and firm. */
  private readonly marked = new Map<ObservedSide, Map<string | undefined, Set<ObservedOrder>>>();
  private readonly decremented = new WeakSet<ObservedOrder>();
  /** The order of this event, if its own firm's orders may be within its reach. */
  private hindered: ObservedOrder | undefined;
  /** By order, the shares that this answer cancels and that are not yet taken off. */
  private readonly cancelling = new Map<string, number>();
  /** The orders that this answer cancels shares of, and how many. */
  private losers: (readonly [ObservedOrder, number])[] = [];

  constructor(private readonly observer: Observer) {}

  began = () => {
    this.encounter = this.hindered = undefined;
  };

  /** Where a decrement leaves the total as it was, a replace of the size gives fewer shares than we count. */
  replaced = (order: ObservedOrder) => {
    const { event, answer } = this.observer;
    if (event.type !== "replace" || event.qty === undefined || !this.decremented.has(order)) return;
    this.observer.resize(order.id);
    order.mayHaveFewer = true;
    if (!answer.book) doubt(order);
  };

  news: Watcher["news"] = (event) => {
    const { observer, cancelling } = this;
    if (cancelling.size > 0) cancelling.clear();
    for (const report of observer.answer.reports)
      if (report.type === "cancelled") cancelling.set(report.id, (cancelling.get(report.id) ?? 0) + report.qty);
    const named = event.type === "order" || event.type === "replace" ? observer.order(event.id) : undefined;
    const arriving = named?.arrivedAt === observer.index ? named : undefined;
    if (arriving?.terms.stp !== undefined) this.look(arriving);
    this.losers = [...cancelling].flatMap(([id, qty]) => {
      const order = observer.order(id);
      return order ? [[order, qty] as const] : [];
    });
    if (observer.trades.length > 0)
      for (const [order, qty] of this.losers)
        if (order.terms.stp !== undefined) this.beforeTrades(order, qty, order === arriving);
  };

  posted = (order: ObservedOrder) => {
    if (order.terms.stp !== undefined) this.ordersOf(order.bookSide, order.terms.firm).add(order);
  };

  filled = (order: ObservedOrder) => {
    if (order.mostOpen === 0) this.removed(order);
  };

  removed = (order: ObservedOrder) => {
    if (order.terms.stp !== undefined) this.ordersOf(order.bookSide, order.terms.firm).delete(order);
  };

  /** A report that leaves shares open is a decrement, or one of several that add up to the whole order. */
  removing: Watcher["removing"] = (order, { type, qty }) => {
    if (type !== "cancelled") return false;
    const { observer, cancelling } = this;
    const toCome = (cancelling.get(order.id) ?? qty) - qty;
    cancelling.set(order.id, toCome);
    if (qty <= 0 || qty >= order.open || (toCome <= 0 && !this.mayBeDecremented(order))) return false;
    const wasShowing = order.showsAtMost > 0;
    order.open -= qty;
    order.restate({ ...order.terms, qty: order.terms.qty - qty });
    const atLeast = order.terms.maxFloor === undefined ? order.open : order.showsAtLeast - qty;
    order.setShowing(Math.max(0, Math.min(order.showsAtLeast, atLeast)), Math.min(order.showsAtMost, order.mostOpen));
    this.decremented.add(order);
    for (const watcher of observer.watchers) watcher.reduced?.(order, wasShowing);
    order.market.observe();
    return true;
  };

  arrived: Watcher["arrived"] = (arrival) => {
    if (arrival.order === this.hindered) arrival.hindered = true;
  };

  /** Looks at an arriving order's own firm's orders, before any report is applied. */
  private look(taker: ObservedOrder): void {
    const far = this.ordersOf(taker.bookSide.far, taker.terms.firm);
    // Some designs apply prevention to all of a firm's orders, and they are not to be accused of missing a trade.
    if (hasOthers(taker, [])) this.hindered = taker;
    if (far.size === 0) return;
    const near = this.ordersOf(taker.bookSide, taker.terms.firm);
    const reach = taker.limit + (taker.terms.discretion ?? 0);
    const mayMeet = (order: ObservedOrder) => isKin(taker, order) && (!order.plain || order.limit + reach >= 0);
    const makers = far.size + near.size > SEARCH_LIMIT ? undefined : [...far].filter(mayMeet);
    if (makers?.length === 0) return;
    this.hindered = taker;
    // A decrement may have cost an order its place, and then it is not known which of several comes first.
    if (makers && makers.length > 1 && makers.some((order) => this.decremented.has(order))) return;
    // An order that is not plain may meet another of its firm's as the book settles.
    if (makers && [...far, ...near].every((order) => order.plain || order === taker))
      this.encounter = encounterOf(taker, makers, this.observer);
  }

  /** Reports do not say when in the event an order lost its shares, and that may have been before any of the trades. */
  private beforeTrades(order: ObservedOrder, cancelled: number, isArriving: boolean): void {
    const { observer } = this;
    const { terms, id } = order;
    const traded = observer.trades.reduce(
      (sum, each) => sum + (each.maker === id || each.taker === id ? each.qty : 0),
      0,
    );
    if (!isArriving && cancelled + traded >= order.open) order.bookSide.unpin(order);
    if (terms.stp !== "decrement" || traded === 0) return;
    // Whether a decrement lowers the size that an FOK or a minimum asks for is an open point.
    const lost = this.lostByKin(order);
    const isOpen = terms.tif === "fok" ? traded + lost >= order.open : hasSizeCondition(terms);
    if (lost === 0 || !isOpen) return;
    if (isArriving) order.doubtful = true;
    else doubt(order);
  }

  /** Only an order whose own firm's order loses shares in the same answer can be decremented. */
  private mayBeDecremented(order: ObservedOrder): boolean {
    const { event, timed } = this.observer;
    if (!timed && event.type === "cancel" && event.id === order.id) return false;
    // Some designs ask only the taker for a value.
    const isOfFirm = ([other]: readonly [ObservedOrder, number]) =>
      other.bookSide === order.bookSide.far &&
      other.terms.firm === order.terms.firm &&
      (other.terms.stp ?? order.terms.stp) !== undefined;
    return this.losers.some(isOfFirm);
  }

  /** The shares that this answer cancels from the orders with which this one may not trade. */
  private lostByKin(order: ObservedOrder): number {
    let shares = 0;
    for (const [other, qty] of this.losers)
      if (other.bookSide === order.bookSide.far && isKin(order, other)) shares += qty;
    return shares;
  }

  private ordersOf(side: ObservedSide, firm: string | undefined): Set<ObservedOrder> {
    const firms = this.marked.get(side) ?? new Map<string | undefined, Set<ObservedOrder>>();
    const orders = firms.get(firm) ?? new Set();
    this.marked.set(side, firms.set(firm, orders));
    return orders;
  }
}
