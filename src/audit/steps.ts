import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import type { Step } from "../trace.js";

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

/** A plain log tells an expiry as a cancel, so a rulebook with no expiry can follow a good-till-date order all the same. */
export function asDayOrder(step: Step): Step {
  const { event } = step;
  if (event.type !== "order" && event.type !== "replace") return step;
  if (event.tif !== "gtd" && event.expireTime === undefined) return step;
  const { tif, expireTime, ...rest } = event;
  return { ...step, event: rest };
}
