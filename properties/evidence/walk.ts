import type { Answer } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import { witnessMisses } from "./misses.js";
import { hasReport, type Observer } from "./observer.js";
import type { ObservedOrder } from "./order.js";
import { post } from "./placement.js";
import { applyReports } from "./reports.js";
import { enter, readReplace, replace } from "./requests.js";
import { applyBook } from "./rows.js";

/** Applies one event and its answer to the observer, showing each subject to the properties on the way. */
export function walk(observer: Observer, event: Event, answer: Answer): void {
  observer.begin(event, answer);
  if (isSurplusDenied(observer)) observer.takeSizeAsTotal();
  observer.witness("event", event);
  const replacement = event.type === "replace" ? readReplace(observer, event) : undefined;
  const replaced =
    replacement?.accepted && replacement.order ? replace(observer, replacement.order, replacement) : undefined;
  const arrival = event.type === "order" ? enter(observer, event) : replaced;
  applyNews(observer, event);
  applyReports(observer, arrival);
  if (arrival) for (const watcher of observer.watchers) watcher.arrived?.(arrival);

  // A remainder that should have been cancelled is judged before the book can sweep it away.
  const fleeting = arrival && !arrival.order.rests;
  if (fleeting) {
    observer.witness("arrival", arrival);
    keepUncancelled(observer, arrival.order);
  }
  const listed = answer.book && applyBook(observer, answer.book);
  if (arrival && !fleeting) observer.witness("arrival", arrival);
  if (replacement) observer.witness("replace", replacement);
  if (arrival) witnessMisses(observer, arrival);
  if (listed) observer.witness("book", listed);
  for (const watcher of observer.watchers) watcher.ended?.();
}

/** Whether the answer shows that an order which may be finished is, as it cannot be cancelled or its id is free. */
function isSurplusDenied(observer: Observer): boolean {
  const { event, settings } = observer;
  if ((event.type !== "cancel" && event.type !== "order") || !observer.order(event.id)?.mayBeGone) return false;
  if (event.type === "cancel") return hasReport(observer, "rejected", event.id);
  return settings.idReuse === "finished" && hasReport(observer, "accepted", event.id);
}

/** An IOC or market order that the engine has not cancelled may be resting anywhere. */
function keepUncancelled(observer: Observer, order: ObservedOrder): void {
  if (observer.order(order.id) !== order || order.terms.stopPrice !== undefined) return;
  order.doubtful = true;
  post(order, false);
  order.market.observe(true);
}

/** Events that tell of the world outside the book. */
function applyNews(observer: Observer, event: Event): void {
  // A watcher comes first, to see the state that the event changes.
  for (const watcher of observer.watchers) watcher.news?.(event);
  if (event.type !== "quote" && event.type !== "sale" && event.type !== "status") return;
  const market = observer.market(event.symbol);
  if (event.type === "quote") market?.quote(event.bid, event.ask);
  else if (market?.national) {
    if (event.type === "sale") market.sold(event.price, event.regular !== false && market.state !== "halted");
    else market.state = event.state;
    market.shake(true);
  }
}
