import type { Session } from "../../oracles/market/events.js";
import { basisOfFinding, suspect } from "../blame/blame.js";
import { cutAt, symptomOf, type Trial } from "../blame/trial.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import { covers, type Failure, judgeSession } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit } from "../shrink/edits.js";
import { runsOf } from "../shrink/removals.js";
import { LONGEST_TO_SIMPLIFY, shrink } from "../shrink/shrink.js";

export type Test = (failure: Failure) => boolean;

export const showing =
  (symptom: string): Test =>
  (failure) =>
    symptomOf(failure) === symptom || failure.breaches.some(({ clause }) => symptom === `breaks:${clause}`);

const anyDifference: Test = ({ differences }) => differences.length > 0;

/** Plays a session, after any others, and gives it back cut off at the first failure that passes the test. */
export async function attempt(
  scope: Scope,
  engine: Engine,
  session: Session,
  test: Test,
  before: readonly Session[] = [],
): Promise<Trial | undefined> {
  const expected = rehearse(scope, session);
  if (!expected || session.events.length === 0) return undefined;
  const { answers } = (await engine.play([...before, session])).at(-1) as Transcript;
  const failure = judgeSession(scope, session, expected, answers).failures.find(test);
  return failure && cutAt({ session, expected, answers }, failure);
}

/** The clauses whose filed text a trial breaks. */
const filedIn = (trial: Trial, scope: Scope) =>
  trial.failure.breaches.filter(({ clause }) => basisOfFinding(clause, trial, scope) === "filed");

/**
 * Shrinks a failure to its root. The symptom is held fixed, and not the clause, so that a fault in the plain book
 * is not told again for each order type that it spoils. A narrowed run holds the clause, having no other to report.
 */
export async function reduce(scope: Scope, engine: Engine, first: Trial): Promise<Trial> {
  const shrunk = (trial: Trial, test: Test) => shrink(scope, trial, (session) => attempt(scope, engine, session, test));
  const breach = first.failure.breaches.find(({ clause }) => covers(scope, clause));
  if (breach && (scope.wanted || scope.basis === "filed")) return shrunk(first, showing(`breaks:${breach.clause}`));

  const earliest = (first.failure.differences.length > 0 && (await soonerInDeepBook(scope, engine, first))) || first;
  let trial = await shrunk(earliest, showing(symptomOf(earliest.failure)));
  for (let turns = 0; turns < MOST_TURNS && trial.session.events.length <= LONGEST_TO_SIMPLIFY; turns++) {
    const other = await otherFace(scope, engine, trial);
    if (!other) break;
    trial = await shrunk(other, showing(symptomOf(other.failure)));
  }
  return trial;
}

const MOST_TURNS = 5;
const LONGEST_TO_WATCH = 700;

/** A deep book is asked for seldom, so its trouble may have begun long before it showed. */
async function soonerInDeepBook(scope: Scope, engine: Engine, { session }: Trial): Promise<Trial | undefined> {
  const { length } = session.events;
  if (!scope.hello.features.includes("book") || length <= LONGEST_TO_SIMPLIFY || length > LONGEST_TO_WATCH)
    return undefined;
  const sooner = await attempt(
    scope,
    engine,
    mapEvents(session, (event) => ({ ...event, book: true })),
    anyDifference,
  );
  if (!sooner || sooner.failure.index === length - 1) return undefined;
  const atLast = mapEvents(sooner.session, (event, index) =>
    index === sooner.failure.index ? event : omit(event, "book"),
  );
  return attempt(scope, engine, atLast, anyDifference);
}

/**
 * A plainer failure in a shrunk session, with any symptom. The book may show the trouble sooner than the trades did,
 * a late breach may only echo an earlier difference, and an event may be needed for one symptom but not for another.
 */
async function otherFace(scope: Scope, engine: Engine, trial: Trial): Promise<Trial | undefined> {
  const { session, failure } = trial;
  const watched = scope.hello.features.includes("book")
    ? mapEvents(session, (event) => ({ ...event, book: true }))
    : session;
  for (const candidate of [watched, ...runsOf(1)(watched)]) {
    const other = await attempt(scope, engine, candidate, anyDifference);
    if (!other || (filedIn(trial, scope).length > 0 && filedIn(other, scope).length === 0)) continue;
    // With an event gone, a failure under another clause may well be another fault.
    if (candidate !== watched && suspect(other, scope) !== suspect(trial, scope)) continue;
    const isSame = other.failure.index === failure.index && symptomOf(other.failure) === symptomOf(failure);
    if (!isSame || session.events.some((event, index) => event.book !== watched.events[index]?.book)) return other;
  }
  return undefined;
}
