import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";

export const ordersIn = (report: Report): string[] =>
  report.type === "trade" ? [report.maker, report.taker] : "id" in report ? [report.id] : [];

/** The orders that an event or some reports on it name. */
export function ordersNamed(event: Event, ...answers: readonly Answer[]): Set<string> {
  const ids = new Set<string>();
  if ("id" in event) ids.add(event.id);
  for (const { reports } of answers) {
    for (const report of reports) {
      if (report.type === "trade") ids.add(report.maker).add(report.taker);
      else if ("id" in report) ids.add(report.id);
    }
  }
  return ids;
}
