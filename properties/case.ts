import type { BookRow, DepthLevel, Report, Trade } from "../oracles/market/answers.js";
import type { Event, Start } from "../oracles/market/events.js";
import type { Price } from "../oracles/market/price.js";

/** Some of a report's fields. A report matches if it has them all. */
export type ReportPattern<P = Price> = Report<P> extends infer R ? (R extends unknown ? Partial<R> : never) : never;

/** What the answer to one event must hold. */
export interface Expectation<P = Price> {
  /** Exactly these trades. */
  readonly trades?: readonly Omit<Trade<P>, "type">[];
  /** Each of these must be present. */
  readonly reports?: readonly ReportPattern<P>[];
  /** No report may match any of these. */
  readonly absent?: readonly ReportPattern<P>[];
  /** By order id, the fields that its row must have, or null if it must not rest. */
  readonly book?: Readonly<Record<string, Partial<BookRow<P>> | null>>;
  /** Lists of order ids: each list's orders must stand in the book in that order. */
  readonly queues?: readonly (readonly string[])[];
  /** Exactly these levels, best first within each symbol and side. */
  readonly depth?: readonly DepthLevel<P>[];
}

export interface CaseStep {
  readonly event: Event;
  readonly expect?: Expectation;
  /** Its line in the file that it was read from. */
  readonly line?: number;
}

export interface CaseSession {
  readonly start: Start;
  readonly steps: readonly CaseStep[];
}

/** A worked example or a saved failure. More than one session means one engine process, for state that leaks. */
export interface Case {
  readonly title?: string;
  readonly clauses?: readonly string[];
  /** Settings in its `start` that the engine was seen to follow, and did not declare. It is played all the same. */
  readonly assumes?: readonly string[];
  readonly sessions: readonly CaseSession[];
}
