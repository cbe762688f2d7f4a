import type { Answer } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import { hasReport, type Ledger } from "./ledger.js";
import { noteCrossing, witnessMisses } from "./misses.js";
import type { Order } from "./order.js";
import { post } from "./placement.js";
import { applyReports } from "./reports.js";
import { enter, readReplace, replace } from "./requests.js";
import { applyBook } from "./rows.js";

/** Applies one event and its answer to the ledger, showing each subject to the properties on the way. */
export function walk(ledger: Ledger, event: Event, answer: Answer): void {
  ledger.begin(event, answer);
  if (isSurplusDenied(ledger)) ledger.takeSizeAsTotal();
  ledger.witness("event", event);
  const replacement = event.type === "replace" ? readReplace(ledger, event) : undefined;
  const replaced =
    replacement?.accepted && replacement.order ? replace(ledger, replacement.order, replacement) : undefined;
  const arrival = event.type === "order" ? enter(ledger, event) : replaced;
  applyNews(ledger, event);
  applyReports(ledger, arrival);
  if (arrival) noteCrossing(ledger, arrival);

  // A remainder that should have been cancelled is judged before the book can sweep it away.
  const fleeting = arrival && !arrival.order.rests;
  if (fleeting) {
    ledger.witness("arrival", arrival);
    keepUncancelled(ledger, arrival.order);
  }
  const listed = answer.book && applyBook(ledger, answer.book);
  if (arrival && !fleeting) ledger.witness("arrival", arrival);
  if (replacement) ledger.witness("replace", replacement);
  if (arrival) witnessMisses(ledger, arrival);
  if (listed) ledger.witness("book", listed);
  if (ledger.hasQdp) settleQdp(ledger);
  applyStatuses(ledger, event, answer);
}

/** Whether the answer shows that an order which may be finished is, as it cannot be cancelled. */
function isSurplusDenied(ledger: Ledger): boolean {
  const { event } = ledger;
  return event.type === "cancel" && !!ledger.order(event.id)?.mayBeGone && hasReport(ledger, "rejected", event.id);
}

/** An IOC or market order that the engine has not cancelled may be resting anywhere. */
function keepUncancelled(ledger: Ledger, order: Order): void {
  if (ledger.order(order.id) !== order || order.terms.stopPrice !== undefined) return;
  order.doubtful = true;
  post(order, false);
  order.market.observe(true);
}

/** Events that tell of the world outside the book. */
function applyNews(ledger: Ledger, event: Event): void {
  if (event.type === "firm") {
    const markets = event.symbols.flatMap((symbol) => ledger.market(symbol) ?? []);
    if (ledger.hasQuoting) ledger.monitor.register(event, markets);
  }
  if (event.type !== "quote" && event.type !== "sale" && event.type !== "status" && event.type !== "excuse") return;
  const market = ledger.market(event.symbol);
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

function settleQdp({ touched, event, settings }: Ledger): void {
  for (const { buy, sell } of touched) {
    buy.qdp.settle(event.time, settings.qdpCancel !== "none");
    sell.qdp.settle(event.time, settings.qdpCancel !== "none");
  }
}

function applyStatuses(ledger: Ledger, event: Event, { reports }: Answer): void {
  const { monitor } = ledger;
  for (const report of reports) {
    if (report.type === "standing") monitor.grounds.set(report.firm, report.grounds);
    if (report.type !== "obligation" || !ledger.hasQuoting) continue;
    const market = ledger.market(report.symbol);
    if (market) monitor.report(report, market.of(report.side));
  }
  if (ledger.hasQuoting) monitor.assess(ledger.touched, ledger.index, (duty) => ledger.witness("duty", duty));
  if (event.type === "firm" && ledger.features.has("registration")) {
    ledger.witness("standing", { record: event, grounds: monitor.grounds.get(event.firm) ?? [] });
  }
}
