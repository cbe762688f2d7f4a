import { Exchange } from "../../oracles/engine/exchange.js";
import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Session, Start } from "../../oracles/market/events.js";
import type { Trial } from "../../properties/blame/trial.js";
import { type Expected, expectedFor, expectedOf } from "../../properties/judge/expected.js";
import { type Failure, Judge } from "../../properties/judge/judge.js";
import type { Scope } from "../../properties/scope.js";
import { shrink } from "../../properties/shrink/shrink.js";

export interface Step {
  readonly event: Event;
  readonly answer: Answer;
  readonly line: number;
}

/** The latest events are all remembered, and older ones only while they still bear on the book. */
const RECENT = 500;

/** Follows one session, or one security of a log whose securities have nothing in common. */
export class Lane {
  readonly exchange: Exchange;
  readonly judge: Judge;
  history: Step[] = [];
  private trimAt = 2 * RECENT;

  constructor(
    readonly scope: Scope,
    readonly start: Start,
  ) {
    this.exchange = new Exchange(scope.rulebook, start);
    const entryOf = (id: string) => this.history.find(({ event }) => event.type === "order" && event.id === id)?.event;
    this.judge = new Judge(scope, start, (id) =>
      start.securities.length > 1 ? (entryOf(id) as { symbol?: string })?.symbol : undefined,
    );
  }

  /** Gives the failure at a step, if any, with the reference's answer. */
  follow(step: Step): { failure: Failure; expected: Expected } | undefined {
    if (this.history.length >= this.trimAt) this.trim();
    const expected = expectedOf(this.exchange, step.event);
    const failure = this.judge.step(step.event, expected, step.answer);
    this.history.push(failure ? step : { ...step, answer: { reports: step.answer.reports } });
    return failure && { failure, expected };
  }

  /**
   * The latest step's failure as a case. There is no engine to try shorter cases on, so an event is left out only
   * if it names no order that is involved, and the reference still gives the same answer for the same reasons.
   */
  async excerpt(failure: Failure, due: Expected): Promise<{ trial: Trial; lines: number[] }> {
    const { scope, start, history } = this;
    const last = history.at(-1) as Step;
    const parties = [last.answer, due.answer].flatMap(({ reports }) =>
      reports.flatMap((each) => (each.type === "trade" ? each.maker : [])),
    );
    const involved = new Set([...failure.differences.flatMap(({ orders }) => orders), ...parties]);
    // A status rests on more than any one answer shows.
    const aboutDuty = failure.differences.every(({ orders }) => orders.length === 0);
    const isNeeded = (event: Event) =>
      event === last.event || ("id" in event ? involved.has(event.id) : aboutDuty) || (aboutDuty && "firm" in event);
    const whole: Session = { start, events: history.map(({ event }) => event) };
    const needed = whole.events.filter(isNeeded).length;
    const gist = (each?: Expected) =>
      JSON.stringify([each?.answer.reports, [...new Set(each?.notes.map(({ clause }) => clause))]]);
    const stillHolds = async (session: Session) =>
      session.events.filter(isNeeded).length === needed &&
      gist(expectedFor(scope.rulebook, session).at(-1)) === gist(due)
        ? { session }
        : undefined;
    const { session } = await shrink(scope, { session: whole }, stillHolds, { removalsOnly: true, events: 100_000 });
    const kept = new Set(session.events);
    const steps = history.filter(({ event }) => kept.has(event));
    const expected = expectedFor(scope.rulebook, session);
    const answers = steps.map(({ answer }) => answer);
    return {
      trial: { session, expected, answers, failure: { ...failure, index: steps.length - 1 } },
      lines: steps.map(({ line }) => line),
    };
  }

  private trim(): void {
    const old = this.history.slice(0, -RECENT);
    const subject = (event: Event) =>
      `${event.type} ${"symbol" in event ? event.symbol : ""} ${"firm" in event ? event.firm : ""}`;
    const latest = new Map(old.flatMap(({ event }) => ("id" in event ? [] : [[subject(event), event] as const])));
    const bears = ({ event }: Step) =>
      "id" in event ? this.exchange.venue.orders.get(event.id) : latest.get(subject(event)) === event;
    this.history = [...old.filter(bears), ...this.history.slice(-RECENT)];
    this.trimAt = 2 * this.history.length;
  }
}
