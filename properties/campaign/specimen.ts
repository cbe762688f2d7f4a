import type { Basis } from "../../oracles/clause.js";
import type { Answer } from "../../oracles/market/answers.js";
import type { Session } from "../../oracles/market/events.js";
import { type Blame, basisOfFinding } from "../blame/blame.js";
import { ingredientsOf } from "../blame/ingredients.js";
import { clausesAtWork } from "../blame/suspects.js";
import { sideAtFault, symptomOf, type Trial } from "../blame/trial.js";
import type { Breakdown, Transcript } from "../engine.js";
import type { Breach } from "../evidence/breach.js";
import type { Difference } from "../judge/difference.js";
import { expectedFor } from "../judge/expected.js";
import type { Scope } from "../scope.js";

/** A failure, shrunk and blamed. Several specimens of one fault make one finding. */
export interface Specimen extends Blame {
  readonly basis: Basis;
  /** The failure is at the last event of the last session. */
  readonly sessions: readonly Session[];
  readonly answers: readonly (readonly Answer[])[];
  readonly differences: readonly Difference[];
  readonly breaches: readonly Breach[];
  readonly breakdown?: Breakdown;
  /** How it shows, and what it needs. */
  readonly symptom: string;
  readonly side?: string;
  readonly ingredients: readonly string[];
  /** The clauses that had a part in the last event. */
  readonly atWork?: readonly string[];
}

export function specimenOf(trial: Trial, blamed: Blame, scope: Scope): Specimen {
  const { session, answers, failure, expected } = trial;
  return {
    ...blamed,
    basis: basisOfFinding(blamed.clause, trial, scope),
    sessions: [session],
    answers: [answers],
    differences: failure.differences,
    breaches: failure.breaches,
    symptom: symptomOf(failure),
    side: sideAtFault(trial),
    ingredients: ingredientsOf(session, expected, scope.rulebook),
    atWork: clausesAtWork(trial),
  };
}

/** A specimen that rests on no answer being wrong: the engine broke down, or did not agree with itself. */
export function bareSpecimen(scope: Scope, clause: string, session: Session, answers: readonly Answer[]): Specimen {
  const ingredients = ingredientsOf(session, expectedFor(scope.rulebook, session), scope.rulebook);
  return {
    clause,
    basis: "assumed",
    sessions: [session],
    answers: [answers],
    differences: [],
    breaches: [],
    symptom: "none",
    ingredients,
  };
}

export function breakdownSpecimen(
  scope: Scope,
  { start, events }: Session,
  { answers, breakdown }: Transcript,
): Specimen {
  const session = { start, events: events.slice(0, answers.length + 1) };
  return {
    ...bareSpecimen(scope, breakdown?.clause ?? "engine.crash", session, answers),
    breakdown,
    symptom: "breakdown",
  };
}
