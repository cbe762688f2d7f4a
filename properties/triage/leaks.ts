import type { Session } from "../../oracles/market/events.js";
import type { Trial } from "../blame/trial.js";
import type { Engine } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import type { Scope } from "../scope.js";
import { shrink } from "../shrink/shrink.js";
import { type Counterexample, counterexampleOf } from "./counterexample.js";
import { counts } from "./failed-session.js";
import { attempt } from "./minimise.js";

// State that outlives `start`: a session that a new process answers rightly, and a used one does not.

/** Every try costs a new process, and two if it fails. */
const MOST_TRIES = 45;
/** A leak that needs more earlier sessions than this builds up slowly, and they are left whole. */
const MOST_SPOILERS = 8;

interface Leak {
  readonly before: readonly Session[];
  readonly trial: Trial;
}

/** Plays a session after some others in a new process. It counts only a failure that the session does not have alone. */
async function attemptFresh(scope: Scope, engine: Engine, before: readonly Session[], session: Session) {
  if (!before.every((each) => rehearse(scope, each))) return undefined;
  await engine.restart();
  const trial = await attempt(scope, engine, session, (failure) => counts(scope, failure), before);
  if (!trial) return undefined;
  await engine.restart();
  return (await attempt(scope, engine, trial.session, (failure) => counts(scope, failure))) ? undefined : trial;
}

/** Finds which of the sessions played before leaves something behind that spoils this one. */
async function findLeak(
  scope: Scope,
  engine: Engine,
  session: Session,
  history: readonly Session[],
): Promise<Leak | undefined> {
  const leakAfter = async (before: readonly Session[]) => {
    const trial = await attemptFresh(scope, engine, before, session);
    return trial && { before, trial };
  };
  let leak = (await leakAfter([session])) ?? (await leakAfter(history));
  while (leak && leak.before.length > 1) {
    const half = leak.before.length >> 1;
    const narrower = (await leakAfter(leak.before.slice(half))) ?? (await leakAfter(leak.before.slice(0, half)));
    if (!narrower) break;
    leak = narrower;
  }
  return leak;
}

/** Shrinks the spoilt session and then those that spoil it, each time in a new process, until none gives. */
async function shrinkLeak(scope: Scope, engine: Engine, first: Leak): Promise<Leak> {
  const limits = { tries: MOST_TRIES, removalsOnly: true };
  let { before } = first;
  let trial = await shrink(scope, first.trial, (session) => attemptFresh(scope, engine, before, session), limits);
  for (let place = before.length > MOST_SPOILERS ? -1 : before.length - 1; place >= 0; place--) {
    const spoilt = trial.session;
    const again = async (session: Session) => {
      const failing = await attemptFresh(scope, engine, before.with(place, session), spoilt);
      return failing && { session, trial: failing };
    };
    const spoiler = await shrink(scope, { session: before[place] as Session, trial }, again, limits);
    if (spoiler.session === before[place]) continue;
    const isNeeded = spoiler.session.events.length > 0 || before.length === 1;
    const without = !isNeeded && (await attemptFresh(scope, engine, before.toSpliced(place, 1), spoilt));
    before = without ? before.toSpliced(place, 1) : before.with(place, spoiler.session);
    trial = without || spoiler.trial;
  }
  return trial === first.trial ? first : shrinkLeak(scope, engine, { before, trial });
}

/**
 * The counterexample of a failure that needs an earlier session, or undefined if none of these brings it about. Another
 * fault may fail the session in any process. Its `shrunk` case is free of that, and may lean on what the session left.
 */
export async function explainLeak(
  scope: Scope,
  engine: Engine,
  session: Session,
  history: readonly Session[],
  shrunk?: Session,
): Promise<Counterexample | undefined> {
  const found =
    (shrunk && (await findLeak(scope, engine, shrunk, [...history, session]))) ??
    (await findLeak(scope, engine, session, history));
  if (!found) return undefined;
  const { before, trial } = await shrinkLeak(scope, engine, found);
  await engine.restart();
  const earlier = await engine.play(before);
  const hint = "A new process answers the last session rightly, so something outlives `start`.";
  return {
    ...counterexampleOf(trial, { clause: "engine.repeat", hint }, scope),
    sessions: [...before, trial.session],
    answers: [...earlier.map(({ answers }) => answers), trial.answers],
    breaches: [],
    severity: "defect",
    symptom: "inconsistent",
  };
}
