import type { Answer } from "../../oracles/market/answers.js";
import type { Session } from "../../oracles/market/events.js";
import { basisOfFinding, suspect } from "../blame/blame.js";
import { cutAt, lastEvent, sideAtFault, type Trial } from "../blame/trial.js";
import { checksOf } from "../checks.js";
import type { Transcript } from "../engine.js";
import type { Breach } from "../evidence/breach.js";
import type { Generated } from "../generators/session.js";
import { covers, type Failure } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { traitsOfEvent, traitsOfStart } from "./traits.js";
import { LARGE_SIZE } from "./variations.js";

/** What shrinking must not lose. */
export type Held =
  | { readonly by: "difference"; readonly symptom: string }
  | { readonly by: "breach"; readonly clause: string; readonly invariant: boolean }
  | { readonly by: "breakdown" }
  | { readonly by: "relation"; readonly clause: string };

/** A failure as it was seen, before any shrinking. */
export interface FailedSession {
  /** The session's number. */
  readonly index: number;
  /** Cut off at the failure. */
  readonly session: Session;
  /** What the engine answered then, in case it never does so again. */
  readonly transcript: Transcript;
  readonly held: Held;
  /** What can be said of it without an experiment, the broadest first. Failures that look new are shrunk first. */
  readonly looks: readonly string[];
  /** The clauses whose properties this answer or a later one of the session broke. */
  readonly breaks: readonly string[];
}

/** Whether a failure is one that a run in this scope reports. */
export const counts = (scope: Scope, { differences, breaches }: Failure): boolean =>
  differences.length > 0 || breaches.some(({ clause }) => covers(scope, clause));

export const isFiled = ({ clause }: Breach, trial: Pick<Trial, "session" | "failure">, scope: Scope): boolean =>
  basisOfFinding(clause, trial, scope) === "filed";

export const heldBreach = ({ clause, invariant }: Breach): Held => ({
  by: "breach",
  clause,
  invariant: invariant === true,
});

/** What to hold of a failure that comes with no history: a breach of an invariant or of this clause, else its difference. */
export function heldAsShown({ differences, breaches }: Failure, clause?: string): Held {
  const own = breaches.filter((breach) => breach.invariant || differences.length === 0);
  const breach = own.find((each) => each.clause === clause) ?? own[0];
  return breach ? heldBreach(breach) : { by: "difference", symptom: differences[0]?.symptom ?? "" };
}

/** The test that a shrunk session's failure must pass. */
export const keeps =
  (held: Held) =>
  ({ differences, breaches }: Failure): boolean =>
    held.by === "breach"
      ? breaches.some(({ clause, invariant }) => clause === held.clause && (invariant || !held.invariant))
      : held.by === "difference" && differences[0]?.symptom === held.symptom;

/**
 * The ways in which one answer is to be followed up. An invariant always gets a case of its own. So does any breach in
 * a narrowed run, which has no other clause to report, and a breach of filed text that the comparison cannot see.
 */
function heldFor(scope: Scope, session: Session, failure: Failure, isFirst: boolean): Held[] {
  const inScope = failure.breaches.filter(({ clause }) => covers(scope, clause));
  const invariants = inScope.filter(({ invariant }) => invariant);
  if (invariants.length > 0) return invariants.map(heldBreach);
  if (inScope.length > 0 && (scope.wanted || scope.basis === "filed")) return inScope.map(heldBreach);
  const [difference] = failure.differences;
  if (difference) return [{ by: "difference", symptom: difference.symptom }];
  return inScope.filter((breach) => isFirst || isFiled(breach, { session, failure }, scope)).map(heldBreach);
}

function looksOf(trial: Trial, held: Held, scope: Scope): string[] {
  const { session, failure, expected } = trial;
  const shown = `${"clause" in held ? held.clause : ""} ${failure.differences[0]?.symptom ?? ""}`;
  if (session.events.length > 2 * LONGEST_TO_SIMPLIFY) return [`long ${shown}`];
  const broad = `${shown} ${suspect(trial, scope)}`;
  if (failure.differences.length === 0 && scope.basis !== "filed") return [broad];
  const involved = failure.differences[0]?.orders ?? [];
  const last = lastEvent(trial);
  const events = session.events.filter((event) => event === last || ("id" in event && involved.includes(event.id)));
  const details = [
    `${last.type} ${sideAtFault(trial)}`,
    ...events.flatMap((event) => traitsOfEvent(event, scope).map(({ id }) => id)),
    ...traitsOfStart(session, scope).map(({ id }) => id),
    ...("qty" in last && (last.qty ?? 0) >= LARGE_SIZE ? ["large-size"] : []),
    ...checksOf(scope.rulebook).flatMap(({ blaming }) => blaming?.traits?.(session, scope.rulebook) ?? []),
    ...(expected.at(-1)?.notes ?? []).map(({ clause }) => clause),
  ];
  return [broad, ...new Set(details.map((detail) => `${broad} ${detail}`))];
}

/** One for each way in which a session failed. Only the last book is kept, since these pass between threads. */
export function failedSessions(
  scope: Scope,
  { index, session, expected }: Generated & { readonly index: number },
  answers: readonly Answer[],
  all: readonly Failure[],
): FailedSession[] {
  const failures = all.filter((failure) => counts(scope, failure));
  const found = new Map<string, FailedSession>();
  for (const [place, failure] of failures.entries()) {
    for (const held of heldFor(scope, session, failure, place === 0)) {
      const key = JSON.stringify(held);
      if (found.has(key)) continue;
      const trial = cutAt({ session, expected, answers }, failure);
      const broken = failures.slice(place).flatMap(({ breaches }) => breaches.map(({ clause }) => clause));
      const breaks = [...new Set(broken)].filter((clause) => covers(scope, clause));
      found.set(key, {
        index,
        session: trial.session,
        transcript: {
          answers: trial.answers.map((each, at) => (at < failure.index ? { reports: each.reports } : each)),
        },
        held,
        looks: looksOf(trial, held, scope),
        breaks,
      });
    }
  }
  return [...found.values()];
}

/** A session in which the engine broke down, cut off at the event that it did not answer. */
export function brokenSession(index: number, { start, events }: Session, transcript: Transcript): FailedSession {
  const session = { start, events: events.slice(0, transcript.answers.length + 1) };
  return { index, session, transcript, held: { by: "breakdown" }, looks: [], breaks: [] };
}
