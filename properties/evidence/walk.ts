import type { Answer } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import { noteCrossing, witnessMisses } from "./misses.js";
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
  if (arrival) noteCrossing(observer, arrival);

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
  if (observer.hasQdp) settleQdp(observer);
  applyStatuses(observer, event, answer);
}

/** Whether the answer shows that an order which may be finished is, as it cannot be cancelled. */
function isSurplusDenied(observer: Observer): boolean {
  const { event } = observer;
  return event.type === "cancel" && !!observer.order(event.id)?.mayBeGone && hasReport(observer, "rejected", event.id);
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
  if (event.type === "firm") {
    const markets = event.symbols.flatMap((symbol) => observer.market(symbol) ?? []);
    if (observer.hasQuoting) observer.monitor.register(event, markets);
  }
  if (event.type !== "quote" && event.type !== "sale" && event.type !== "status" && event.type !== "excuse") return;
  const market = observer.market(event.symbol);
  if (!market?.national) return;
  if (event.type === "quote") {
    market.quote(event.bid, event.ask);
    return;
  }
  if (event.type === "sale") {
    market.sold(event.price, event.regular !== false && market.state !== "halted");
    market.suspensions.sale(event, market.state);
  } else if (event.type === "status") {
    market.suspensions.enter(event.state, market.state);
    market.state = event.state;
    market.buy.qdp.interrupt();
    market.sell.qdp.interrupt();
  } else {
    market.suspensions.excuse(event);
  }
  market.shake(event.type !== "excuse");
}

function settleQdp({ touched, event, settings }: Observer): void {
  for (const { buy, sell } of touched) {
    buy.qdp.settle(event.time, settings.qdpCancel !== "none");
    sell.qdp.settle(event.time, settings.qdpCancel !== "none");
  }
}

function applyStatuses(observer: Observer, event: Event, { reports }: Answer): void {
  const { monitor } = observer;
  for (const report of reports) {
    if (report.type === "standing") monitor.grounds.set(report.firm, report.grounds);
    if (report.type !== "obligation" || !observer.hasQuoting) continue;
    const market = observer.market(report.symbol);
    if (market) monitor.report(report, market.of(report.side));
  }
  if (observer.hasQuoting) monitor.assess(observer.touched, observer.index, (duty) => observer.witness("duty", duty));
  if (event.type === "firm" && observer.features.has("registration")) {
    observer.witness("standing", { record: event, grounds: monitor.grounds.get(event.firm) ?? [] });
  }
}
