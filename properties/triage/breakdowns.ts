import type { Event, Session } from "../../oracles/market/events.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import { expectedFor } from "../judge/expected.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY, shrink } from "../shrink/shrink.js";
import { breakdownCounterexample, type Counterexample } from "./counterexample.js";
import type { FailedSession } from "./failed-session.js";
import type { Steering } from "./steering.js";
import { traitsMet, traitsOfEvent } from "./traits.js";
import type { Trigger } from "./trigger.js";
import { triggerWords } from "./trigger-words.js";

export const UNREPEATABLE = "It did not happen again when the session was played again, so this case may pass.";

/** Each candidate that still breaks down costs a restart, or a whole timeout, so few are allowed. */
const RESTARTS = { "engine.timeout": 3, "engine.crash": 24, "engine.protocol": 24 };

/** The traits of the event at which a session broke down. Experiments cost too much here to learn more than those. */
export function fatalTraits(scope: Scope, session: Session): string[] {
  const [event, expected] = [session.events.at(-1), expectedFor(scope.rulebook, session).at(-1)];
  const isLong = session.events.length > LONGEST_TO_SIMPLIFY;
  return [...(event && expected ? traitsMet(event, expected, scope) : ["start"]), ...(isLong ? ["long"] : [])];
}

export function breakdownTrigger(scope: Scope, session: Session): Trigger {
  const { events } = session;
  const known = { circumstances: [], incidental: [] };
  if (events.length === 0) return { ...known, needs: ["start"], words: "The start of a session." };
  if (events.length > LONGEST_TO_SIMPLIFY)
    return { ...known, needs: ["long"], words: `A session of ${events.length} events.` };
  const traits = events.map((event: Event) => traitsOfEvent(event, scope));
  const words = triggerWords({ session, expected: expectedFor(scope.rulebook, session) }, traits, []);
  return { ...known, needs: fatalTraits(scope, session).sort(), words };
}

export async function shrinkBreakdown(scope: Scope, engine: Engine, seen: FailedSession): Promise<Counterexample> {
  const clause = seen.transcript.breakdown?.clause ?? "engine.crash";
  const again = async (session: Session) => {
    if (!rehearse(scope, session)) return undefined;
    const [transcript] = (await engine.play([session])) as [Transcript];
    if (transcript.breakdown?.clause !== clause) return undefined;
    return { session: { ...session, events: session.events.slice(0, transcript.answers.length + 1) }, transcript };
  };
  const repeated = await again(seen.session);
  if (!repeated) return { ...breakdownCounterexample(seen.session, seen.transcript), hint: UNREPEATABLE };
  const { session, transcript } = await shrink(scope, repeated, again, { failures: RESTARTS[clause] });
  return { ...breakdownCounterexample(session, transcript), trigger: breakdownTrigger(scope, session) };
}

/** The steering that keeps a run clear of a crash. It is the same if there is no way round, or none worth taking. */
export function steerAround({ trigger, breakdown, sessions }: Counterexample, steering: Steering): Steering {
  const length = sessions[0]?.events.length ?? 0;
  if (!trigger || breakdown?.clause === "engine.timeout" || length === 0) return steering;
  if (length > LONGEST_TO_SIMPLIFY)
    return length > (steering.longest ?? Infinity) ? steering : { ...steering, longest: length - 1 };
  const { fatal = [] } = steering;
  // Little would be left of a run without plain orders, or without trades.
  const isEveryday = trigger.needs.every((trait) => trait === "order" || trait === "trades");
  const isKnown = fatal.some((needs) => String(needs) === String(trigger.needs));
  return isEveryday || isKnown ? steering : { ...steering, fatal: [...fatal, trigger.needs] };
}
