// Ways round the scaffolding of a case. One fault can show through a stop, a Post Only order or a cancel, and no
// single removal undoes that, since the failure would then look different. These candidates change more at once.

import { type Event, type OrderEvent, type Session, viewsOf } from "../../oracles/market/events.js";
import type { Trial } from "../blame/trial.js";
import type { Expected } from "../judge/expected.js";
import { tradesIn } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { omit, pricesIn, withEvent } from "../shrink/edits.js";
import { plainerStart } from "../shrink/plainer-market.js";
import { fewerTerms, plainerOrders } from "../shrink/plainer-orders.js";
import { runsOf } from "../shrink/removals.js";
import { traitsOfEvent, traitsOfStart } from "./traits.js";

/** How much a session asks of its reader. Every shortcut that is taken lowers it, so taking them comes to an end. */
function weightOf(session: Session, scope: Scope): number {
  const bare = ({ type }: Event) => (type === "order" || type === "clock" ? 2 : type === "quote" ? 3 : 6);
  const terms = (event: Event) => (event.type === "order" ? 3 * traitsOfEvent(event, scope).length : 0);
  const setup = 3 * traitsOfStart(session, scope).length;
  return session.events.reduce((weight, event) => weight + bare(event) + terms(event), setup);
}

/** Plainer sessions in which the same fault may show, perhaps with another symptom. */
export function* shortcutsFor(trial: Trial, scope: Scope): Iterable<Session> {
  const weight = weightOf(trial.session, scope);
  for (const candidate of candidates(trial, scope)) if (weightOf(candidate, scope) < weight) yield candidate;
}

function* candidates(trial: Trial, scope: Scope): Iterable<Session> {
  const { session } = trial;
  const { start, events } = session;
  const last = events.at(-1) as Event;
  yield* runsOf(1)(session);
  yield* plainerStart(scope)(session);
  yield* fewerTerms(session);
  yield* plainerOrders(scope)(session);
  yield withEvent(session, events.length - 1, { type: "clock", time: last.time, ...viewsOf(last) });
  for (const [index, event] of events.entries()) {
    const own =
      event.type === "order" ? [...asPlainOrder(trial, event, index, scope), ...withoutTrades(trial, index)] : [];
    for (const changed of [...own, ...sooner(events, index), ...inPlaceOfFirst(events, index)])
      yield { start, events: changed };
  }
}

/** A plain limit order at each price that either engine has lately named: where the order was, or at the end. */
function* asPlainOrder(
  { session, answers, expected }: Trial,
  order: OrderEvent,
  index: number,
  scope: Scope,
): Iterable<Event[]> {
  const { events } = session;
  const { type, time, id, symbol, side, qty } = order;
  const recent = [...answers.slice(-2), ...expected.slice(-2).map(({ answer }) => answer)];
  const prices = recent.flatMap(({ reports, book = [] }) => [...tradesIn(reports), ...book]).map(({ price }) => price);
  if (order.kind)
    for (const price of new Set(pricesIn(session))) yield events.with(index, { ...omit(order, "kind"), price });
  if (traitsOfEvent(order, scope).length === 0) return;
  for (const price of new Set(prices)) {
    const plain = { type, time, id, symbol, side, qty, price, ...viewsOf(order) };
    yield events.with(index, plain);
    if (index === events.length - 1) continue;
    const late = { ...plain, time: (events.at(-1) as Event).time };
    yield [...events.toSpliced(index, 1), late];
    yield [...events.slice(0, -1).toSpliced(index, 1), late];
  }
}

/** The orders as an event's trades left them, so that those trades never happen. */
function* withoutTrades({ session, expected }: Trial, index: number): Iterable<Event[]> {
  const trades = tradesIn((expected[index] as Expected).answer.reports);
  if (trades.length === 0) return;
  yield session.events.flatMap((event): Event[] => {
    if (event.type !== "order") return [event];
    const own = trades.filter(({ maker, taker }) => maker === event.id || taker === event.id);
    const qty = own.reduce((left, trade) => left - trade.qty, event.qty);
    return qty > 0 ? [{ ...event, qty }] : [];
  });
}

/** Leaves out an event that may only have restarted a timer, and moves what follows up to each earlier event. */
function* sooner(events: readonly Event[], index: number): Iterable<Event[]> {
  if (index === events.length - 1) return;
  const { time } = events[index] as Event;
  for (const earlier of new Set(events.slice(0, index).map((event) => event.time))) {
    if (earlier === time) continue;
    yield events.toSpliced(index, 1).map((event, at) => ({
      ...event,
      time: at < index ? Math.min(event.time, earlier) : event.time - time + earlier,
    }));
  }
}

/** Begins with market data that came later. */
function* inPlaceOfFirst(events: readonly Event[], index: number): Iterable<Event[]> {
  const event = events[index] as Event;
  const first = events.findIndex(({ type }) => type === event.type);
  if (first < index && !("id" in event))
    yield events.with(first, { ...event, time: (events[first] as Event).time }).toSpliced(index, 1);
}
