import { familyOf } from "../../oracles/clause.js";
import { type Event, type Session, viewsOf } from "../../oracles/market/events.js";
import { blame, suspect } from "../blame/blame.js";
import { explainingSettings, type SettingValue } from "../blame/counterfactuals.js";
import type { Trial } from "../blame/trial.js";
import type { Engine } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import { expectedFor } from "../judge/expected.js";
import { type Failure, judgeSession } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { mapEvents } from "../shrink/edits.js";
import {
  bareCounterexample,
  breakdownCounterexample,
  type Counterexample,
  counterexampleOf,
} from "./counterexample.js";
import { type FailedSession, type Held, keeps } from "./failed-session.js";
import { attempt } from "./minimise.js";
import { type Experiment, generalise } from "./trigger.js";

/** The session with an idle event for each restart, so that time passes and views are given as they were. */
function withoutRestarts(session: Session, scope: Scope): Session | undefined {
  if (!session.events.some(({ type }) => type === "restart")) return undefined;
  const idle = scope.rulebook.events.has("clock")
    ? ({ type: "clock" } as const)
    : ({ type: "cancel", id: "none" } as const);
  const unbroken = mapEvents(
    session,
    (event): Event => (event.type === "restart" ? { ...idle, time: event.time, ...viewsOf(event) } : event),
  );
  return rehearse(scope, unbroken) && unbroken;
}

function experimentOn(scope: Scope, engine: Engine, { failure: own }: Trial, held: Held): Experiment {
  const breaksSibling = ({ differences: [difference], breaches }: Failure) =>
    held.by === "breach" &&
    difference !== undefined &&
    difference.symptom === own.differences[0]?.symptom &&
    breaches.some(({ clause, invariant }) => invariant && held.invariant && familyOf(clause) === familyOf(held.clause));
  return async (session, { orSibling = false } = {}) => {
    let failsSooner = false;
    const alike = await attempt(scope, engine, session, (failure) => {
      failsSooner ||= own.differences.length > 0 && failure.differences.length > 0 && failure.index < own.index;
      return keeps(held)(failure) || (orSibling && breaksSibling(failure));
    });
    return alike ? "alike" : failsSooner ? "spoilt" : "passes";
  };
}

/** Blames a shrunk failure and finds its trigger. A setting is named only if `follows` bears it out. */
export async function explain(
  scope: Scope,
  engine: Engine,
  trial: Trial,
  held: Held,
  follows: (setting: SettingValue) => Promise<boolean>,
): Promise<Counterexample> {
  const experiment = experimentOn(scope, engine, trial, held);
  const unbroken = withoutRestarts(trial.session, scope);
  if (unbroken && (await experiment(unbroken)) === "passes") {
    const blamed = { clause: "engine.restart", hint: "The same session passes without its restart." };
    const trigger = await generalise(scope, trial, experiment);
    return { ...counterexampleOf(trial, blamed, scope), severity: "defect", trigger };
  }
  // A short case may fit several values of a setting, of which the engine follows one at most.
  const fitting = [...explainingSettings(trial, scope)];
  let followed: SettingValue | undefined;
  for (const each of fitting) if (!followed && (await follows(each))) followed = each;
  const { setting, cause, ...blamed } = blame(trial, scope, followed ? [followed] : fitting);
  const isExplained = !setting || followed !== undefined;
  // A breach that was held is what the case is there to show.
  const isHeld = held.by === "breach" && !trial.failure.breaches.some(({ clause }) => clause === blamed.clause);
  const clause = isHeld ? held.clause : blamed.clause;
  return {
    ...counterexampleOf(trial, { ...blamed, clause, ...(isExplained && { setting, cause }) }, scope),
    trigger: await generalise(scope, trial, experiment),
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
