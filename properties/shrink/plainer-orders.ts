import { Exchange } from "../../oracles/engine/exchange.js";
import { type Event, type OrderEvent, type Session, type Terms, VIEWS, viewsOf } from "../../oracles/market/events.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import { checksOf } from "../checks.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit, pricesIn, withEvent } from "./edits.js";
import type { Pass } from "./removals.js";

/** The fields that no event can do without. */
const ESSENTIAL = ["type", "time", ...VIEWS, "id", "symbol"];
function optionalFields(event: Event): string[] {
  const defined = VOCABULARY.events.get(event.type)?.fields;
  if (defined) return Object.keys(event).filter((field) => defined[field]?.optional);
  const kept = event.type === "order" ? ["side", "qty", "kind", (event.kind ?? "limit") === "limit" && "price"] : [];
  return Object.keys(event).filter((field) => !ESSENTIAL.includes(field) && !kept.includes(field));
}

/** The order with each of its terms made plainer, as the term's definition says. */
function* plainerTerms(order: OrderEvent): Iterable<OrderEvent> {
  for (const [name, { dependsOn, plainer = [] }] of VOCABULARY.terms) {
    const value = order[name as keyof Terms];
    if (value === undefined) continue;
    if (dependsOn) yield omit(order, name, ...dependsOn);
    for (const other of plainer) {
      if (other === value) break;
      yield { ...order, [name]: other };
    }
  }
}

export const fewerTerms: Pass = function* (session) {
  for (const field of new Set(session.events.flatMap(optionalFields))) {
    const carriers = session.events.filter((event) => optionalFields(event).includes(field));
    if (carriers.length > 1)
      yield mapEvents(session, (event) => (carriers.includes(event) ? omit(event, field) : event));
  }
  for (const [index, event] of session.events.entries()) {
    for (const field of optionalFields(event)) yield withEvent(session, index, omit(event, field));
    if (event.type === "order" && event.side.startsWith("sell-"))
      yield withEvent(session, index, { ...event, side: "sell" });
    if (event.type === "order") for (const plainer of plainerTerms(event)) yield withEvent(session, index, plainer);
  }
};

/** Puts a plain limit order where the reference had a peg, a market order, a slid order or a replaced one. */
export const plainerOrders = (scope: Scope): Pass =>
  function* (session) {
    const { rulebook } = scope;
    const placing = rulebook.vocabulary.termsWhere(({ placesOrder }) => placesOrder);
    const exchange = new Exchange(rulebook, session.start);
    const plain = new Map<number, OrderEvent[]>();

    for (const [index, event] of session.events.entries()) {
      const terms = "id" in event ? exchange.venue.orders.get(event.id)?.terms : undefined;
      const { reports } = exchange.apply(event);
      if (event.type === "replace" && terms) yield* withoutReplace(session, index, terms);
      if (event.type !== "order") continue;
      const order = exchange.venue.orders.get(event.id);
      const price =
        order?.state === "resting" ? order.ranked : reports.findLast((report) => report.type === "trade")?.price;
      const isSpecial = (event.kind ?? "limit") !== "limit" || placing.some((name) => event[name] !== undefined);
      if (!isSpecial && (price === undefined || price === event.price || order?.state !== "resting")) continue;
      const bare = omit(event, "kind", ...placing);
      const hidden = !!(order?.hidden || event.hidden);
      const more: Partial<Terms> = Object.assign(
        {},
        event.kind === "market" && !event.tif && { tif: "ioc" },
        hidden && { hidden },
        ...checksOf(rulebook).map(({ shrinking }) => shrinking?.standIn?.(event, hidden, scope)),
      );
      const prices =
        price === undefined
          ? pricesIn(session).slice(0, 2)
          : isSpecial
            ? [price, ...pricesIn(session).slice(-1)]
            : [price];
      plain.set(
        index,
        prices.map((each) => ({ ...bare, ...more, price: each })),
      );
    }
    if (plain.size > 1) yield mapEvents(session, (event, index) => plain.get(index)?.[0] ?? event);
    for (const [index, events] of plain) for (const event of events) yield withEvent(session, index, event);
  };

/** Enters the order with its new terms: in the first place, or at the time of the replace. */
function* withoutReplace(session: Session, at: number, terms: Terms): Iterable<Session> {
  const request = session.events[at] as Event & { id: string };
  const entered = session.events.findIndex((event) => event.type === "order" && event.id === request.id);
  const original = session.events[entered] as OrderEvent;
  const changes = omit(request, "type", "time", ...VIEWS);
  const order = {
    ...original,
    qty: terms.qty,
    ...("kind" in changes ? {} : { price: terms.price }),
    ...changes,
  } as OrderEvent;
  const whole = order.price === undefined || order.kind === "market" ? omit(order, "price") : order;
  const leave = (from: Session, index: number) => ({ start: from.start, events: from.events.toSpliced(index, 1) });
  yield leave(withEvent(session, entered, whole), at);
  yield leave(withEvent(session, at, { ...omit(whole, ...VIEWS), time: request.time, ...viewsOf(request) }), entered);
}
