import type { Session } from "../../oracles/market/events.js";
import type { Trial } from "../blame/trial.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import type { Generated } from "../generators/session.js";
import { firstBreak, type Relation, type Twin } from "../judge/relations.js";
import type { Scope } from "../scope.js";
import { shrink } from "../shrink/shrink.js";
import { bareCounterexample, type Counterexample } from "./counterexample.js";
import { counts } from "./failed-session.js";
import { attempt } from "./minimise.js";

/** The twin of a session, if the relation holds for the reference: otherwise it says nothing of the engine. */
export function twinFor(scope: Scope, relation: Relation, { session, expected }: Generated): Twin | undefined {
  const twin = relation.twinOf(session);
  const rehearsed = twin && rehearse(scope, twin.session);
  if (!twin || !rehearsed) return undefined;
  const answers = { first: expected.map(({ answer }) => answer), twin: rehearsed.map(({ answer }) => answer) };
  return firstBreak(twin, answers, scope) ? undefined : twin;
}

/**
 * Shrinks a session together with its twin. If just one of the two then fails by itself, that one is the plainer case.
 * Undefined if the two agree in new processes, so that something must have outlived `start`.
 */
export async function shrinkTwins(
  scope: Scope,
  engine: Engine,
  seen: Session,
  relation: Relation,
): Promise<{ alone: Trial } | { both: Counterexample } | undefined> {
  const again = async (session: Session) => {
    const expected = rehearse(scope, session);
    const twin = expected && twinFor(scope, relation, { session, expected });
    if (!twin) return undefined;
    const [first, second] = (await engine.play([session, twin.session])) as [Transcript, Transcript];
    const broken = firstBreak(twin, { first: first.answers, twin: second.answers }, scope);
    return broken && { session, twin, first, second, ...broken };
  };
  const repeated = await again(seen);
  if (!repeated) return undefined;
  const { session, twin, first, second, index, differences } = await shrink(scope, repeated, again);
  const afresh = async (each: Session) => {
    await engine.restart();
    return ((await engine.play([each])) as [Transcript])[0].answers;
  };
  if (!firstBreak(twin, { twin: await afresh(twin.session), first: await afresh(session) }, scope)) return undefined;
  const failing = (each: Session) => attempt(scope, engine, each, (failure) => counts(scope, failure));
  const [one, other] = [await failing(session), await failing(twin.session)];
  const alone = one && other ? undefined : (one ?? other);
  if (alone) return { alone };
  return {
    both: {
      ...bareCounterexample(relation.id, session, first.answers),
      hint: "The expected answer is the one that the engine itself gave in the first session.",
      sessions: [session, { ...twin.session, events: twin.session.events.slice(0, index + 1) }],
      answers: [first.answers, second.answers.slice(0, index + 1)],
      differences,
    },
  };
}
