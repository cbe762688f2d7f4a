import type { Clause } from "../../oracles/clause.js";
import type { ClauseResult, LogFacts, Unjudged } from "../../reports/model.js";
import { count, figure } from "../../reports/phrases.js";
import { CHECKS, type Check } from "../fix/checked-order.js";
import type { LogRecord } from "../fix/log/record.js";
import type { RulebookOutcome } from "../run/outcome.js";
import { type LogFinding, logFindings } from "./log-findings.js";
import { accusesLoneFills, type DeclaredKind, doubtAbout, type Kind, kindOf, kindSentence } from "./log-kind.js";

/** A clause of FIX rather than of any rulebook. */
export const TOTALS = {
  id: CHECKS.totals.clause,
  rule: "An execution report's OrdStatus, CumQty, LeavesQty and AvgPx agree with its order's size and fills.",
  citation: "FIX 4.2, Execution Report",
} as const satisfies Clause;

/** The terminal has room for so many causes. `report.json` has them all. */
const MOST_TOLD = 8;

/** What an audit of a FIX log has to say beyond its rulebooks' outcomes. */
export interface LogOutcome {
  readonly facts: LogFacts;
  readonly findings: readonly LogFinding[];
  readonly notes: readonly string[];
  /** Too little of it was judged for a pass, or its fills leave its kind in doubt. */
  readonly cannotPass: boolean;
}

const CHECK_OF = new Map(Object.entries(CHECKS).map(([check, { clause }]) => [clause as string, check as Check]));

/** A clause's standing where there is no book, and only the orders' own messages speak. */
function alone(clause: ClauseResult, { checker, failed }: LogRecord, kind: Kind): ClauseResult {
  const { reason: _, ...plain } = clause;
  const check = CHECK_OF.get(clause.id);
  const notTestable = (reason: string): ClauseResult => ({ ...plain, status: "not-testable", hits: 0, reason });
  if (clause.status === "not-testable") return clause;
  if (!check) return notTestable("It needs the whole book, which this log does not show.");
  const hits = checker.held[check];
  const isAlwaysDue = kind === "firm" && ["limit", "size", "cancel"].includes(check);
  if (hits > 0 || failed.has(check) || isAlwaysDue) return { ...plain, status: "unexercised", hits };
  return notTestable("No message in the log could show it.");
}

/** The outcome of a log's plain sessions, less whatever its kind cannot show, and with the clause on totals. */
export function asShownBy(
  log: LogRecord,
  outcome: RulebookOutcome,
  declared: DeclaredKind | undefined,
  wantsTotals: boolean,
): RulebookOutcome {
  const kind = kindOf(log, declared);
  const blank = { ...TOTALS, rulebook: outcome.id, basis: "published", status: "unexercised", hits: 0 } as const;
  const totals = wantsTotals ? [alone(blank, log, kind)] : [];
  const events = kind === "drop-copy" ? log.reports : log.events;
  if (kind === "venue") return { ...outcome, events, clauses: [...outcome.clauses, ...totals] };
  const clauses = [...outcome.clauses.map((clause) => alone(clause, log, kind)), ...totals];
  return { ...outcome, events, clauses, drafts: [] };
}

const unjudgedSentence = ({ count: total, unit, reason, first }: Unjudged): string =>
  `${count(total, unit)} not judged, ${total > 1 ? "first " : ""}at ${first}: ${reason}.`;

/** `plain` is the outcome of the log's plain sessions, if it has any, and `events` counts its other sessions' too. */
export function logOutcome(
  log: LogRecord,
  plain: RulebookOutcome | undefined,
  declared: DeclaredKind | undefined,
  events: number,
): LogOutcome {
  const kind = kindOf(log, declared);
  const { damaged, remarks, requests, paused, excused, reports, wrongCheckSums } = log.omissions;
  const ofBook = kind === "venue" ? [paused, excused] : [];
  const unjudged = [damaged, remarks, requests, reports, ...ofBook].flatMap(({ listed }) => listed);
  unjudged.sort((one, other) => other.count - one.count);

  const ofEvents = kind === "venue" ? paused.total + excused.total : reports.total;
  const missed = Math.min(events, requests.total + ofEvents) + damaged.total;
  const isMostlyUnjudged = 2 * missed > events + damaged.total;
  const doubt = doubtAbout(log, declared);
  const notes = [
    plain && kindSentence(log, declared),
    doubt,
    isMostlyUnjudged &&
      `Most of the log could not be judged (${figure(missed)} of ${figure(events + damaged.total)} events and damaged lines), so it cannot pass.`,
    ...unjudged.slice(0, MOST_TOLD).map(unjudgedSentence),
    unjudged.length > MOST_TOLD && `report.json lists ${count(unjudged.length - MOST_TOLD, "more cause")}.`,
    kind !== "drop-copy" &&
      log.copies > 0 &&
      `${count(log.copies, "report")} to a party that had sent no request were held to their own orders alone.`,
    wrongCheckSums.count > 0 &&
      `${count(wrongCheckSums.count, "message")} with a wrong CheckSum (10) read all the same, first at ${wrongCheckSums.first}. The log may have been edited.`,
  ].filter((text) => typeof text === "string");

  // The book's own finding has a case that an engine can replay, so it is the better of two under one clause.
  const told = new Set(plain?.drafts.flatMap(({ finding }) => [finding.clause, ...finding.alsoBreaks]));
  const untold = plain?.clauses.filter(({ id }) => !told.has(id)) ?? [];
  return {
    facts: { kind, messages: log.messages, unjudged },
    findings: logFindings(log, untold, accusesLoneFills(log, declared)),
    notes,
    cannotPass: isMostlyUnjudged || doubt !== undefined,
  };
}
