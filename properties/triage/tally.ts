import { type AnswerSums, addAnswers, noAnswers } from "./answer-digest.js";
import type { FailedSession } from "./failed-session.js";

/** What a run knows of one clause. */
export interface Evidence {
  /** Events at which it decided an outcome that the engine got right. */
  hits: number;
  /** Sessions that gave a hit, and sessions that would have, had another failure not come first. */
  checked: number;
  lost: number;
  /** Sessions in which an answer broke one of its properties. */
  broken: number;
}

export const NO_EVIDENCE: Readonly<Evidence> = { hits: 0, checked: 0, lost: 0, broken: 0 };

/** What some sessions under one rulebook showed. Tallies add up to the same whoever played which session. */
export interface Tally {
  sessions: number;
  events: number;
  /** Crashes and malformed replies, and hangs. */
  breakdowns: number;
  timeouts: number;
  /** By clause. */
  readonly evidence: Map<string, Evidence>;
  readonly answers: AnswerSums;
}

/** The tally of one block of sessions, with the failures that triage is to look at. */
export interface PlayedBlock extends Tally {
  readonly failures: FailedSession[];
}

export const emptyTally = (): Tally => ({
  sessions: 0,
  events: 0,
  breakdowns: 0,
  timeouts: 0,
  evidence: new Map(),
  answers: noAnswers(),
});

export function evidenceFor({ evidence }: Pick<Tally, "evidence">, clause: string): Evidence {
  let known = evidence.get(clause);
  if (!known) {
    known = { ...NO_EVIDENCE };
    evidence.set(clause, known);
  }
  return known;
}

export function addEvidence(total: Evidence, part: Evidence): void {
  total.hits += part.hits;
  total.checked += part.checked;
  total.lost += part.lost;
  total.broken += part.broken;
}

export function addTally(total: Tally, part: Tally): void {
  total.sessions += part.sessions;
  total.events += part.events;
  total.breakdowns += part.breakdowns;
  total.timeouts += part.timeouts;
  addAnswers(total.answers, part.answers);
  for (const [clause, evidence] of part.evidence) addEvidence(evidenceFor(total, clause), evidence);
}

/** Each breakdown costs a restart and each hang a timeout, so past these a run gives up to end in bounded time. */
const MOST_BREAKDOWNS = 20;
export const MOST_TIMEOUTS = 2;

export const isBrokenDown = (tally: Tally): boolean =>
  tally.breakdowns >= MOST_BREAKDOWNS || tally.timeouts >= MOST_TIMEOUTS;
