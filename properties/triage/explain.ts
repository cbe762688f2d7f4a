import type { Session } from "../../oracles/market/events.js";
import { blame, suspect } from "../blame/blame.js";
import type { Trial } from "../blame/trial.js";
import type { Engine } from "../engine.js";
import { expectedFor } from "../judge/expected.js";
import { judgeSession } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import {
  bareCounterexample,
  breakdownCounterexample,
  type Counterexample,
  counterexampleOf,
} from "./counterexample.js";
import { type FailedSession, type Held, keeps } from "./failed-session.js";
import { attempt } from "./minimise.js";
import { generalise } from "./trigger.js";

/** Blames a shrunk failure and finds its trigger. A setting is named only if `follows` bears it out. */
export async function explain(
  scope: Scope,
  engine: Engine,
  trial: Trial,
  held: Held,
  follows: (setting: { name: string; value: string }) => Promise<boolean>,
): Promise<Counterexample> {
  const { setting, cause, ...blamed } = blame(trial, scope);
  const isExplained = !setting || (await follows(setting));
  // A breach that was held is what the case is there to show.
  const isHeld = held.by === "breach" && !trial.failure.breaches.some(({ clause }) => clause === blamed.clause);
  const clause = isHeld ? held.clause : blamed.clause;
  const failsAlike = async (session: Session) => (await attempt(scope, engine, session, keeps(held))) !== undefined;
  return {
    ...counterexampleOf(trial, { ...blamed, clause, ...(isExplained && { setting, cause }) }, scope),
    trigger: await generalise(scope, trial, failsAlike),
  };
}

/** A failure as it stands, for a run that has no time left to shrink it. */
export function unshrunk(scope: Scope, { session, transcript, held }: FailedSession): Counterexample {
  const hint = "The run was cut short before this case was shrunk.";
  if (held.by === "breakdown") return { ...breakdownCounterexample(session, transcript), hint };
  const { answers } = transcript;
  const expected = expectedFor(scope.rulebook, session);
  const failure = held.by !== "relation" && judgeSession(scope, session, expected, answers).failures.at(-1);
  if (!failure)
    return { ...bareCounterexample("clause" in held ? held.clause : "engine.repeat", session, answers), hint };
  const trial = { session, expected, answers, failure };
  return counterexampleOf(trial, { clause: suspect(trial, scope), hint }, scope);
}
