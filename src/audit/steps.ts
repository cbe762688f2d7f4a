import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";

/** An event, the engine's answer, and the event's line in the file. */
export interface Step {
  readonly event: Event;
  readonly answer: Answer;
  readonly line: number;
}

export const ordersIn = (report: Report): string[] =>
  report.type === "trade" ? [report.maker, report.taker] : "id" in report ? [report.id] : [];

/** The orders that an event or some reports on it name. */
export const ordersNamed = (event: Event, ...answers: readonly Answer[]): Set<string> =>
  new Set([...("id" in event ? [event.id] : []), ...answers.flatMap(({ reports }) => reports.flatMap(ordersIn))]);
