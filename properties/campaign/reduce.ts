import type { Session } from "../../oracles/market/events.js";
import { basisOfFinding } from "../blame/blame.js";
import { cutAt, symptomOf, type Trial } from "../blame/trial.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import { covers, type Failure, judgeSession } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY, shrink } from "../shrink/shrink.js";
import { mapEvents } from "../shrink/simplifications.js";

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

  const trial = await shrunk(first, showing(symptomOf(first.failure)));
  // The book may show the trouble sooner than the trades did, and a late breach may only echo an earlier difference.
  const watched = scope.hello.features.includes("book") && trial.session.events.length <= LONGEST_TO_SIMPLIFY;
  const session = watched ? mapEvents(trial.session, (event) => ({ ...event, book: true })) : trial.session;
  const sooner = await attempt(scope, engine, session, anyDifference);
  if (!sooner || (filedIn(trial, scope).length > 0 && filedIn(sooner, scope).length === 0)) return trial;
  const unchanged =
    sooner.failure.index === trial.failure.index && symptomOf(sooner.failure) === symptomOf(trial.failure);
  return unchanged ? sooner : shrunk(sooner, showing(symptomOf(sooner.failure)));
}
