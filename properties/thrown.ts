import type { Session } from "../oracles/market/events.js";
import type { CheckableRulebook } from "./scope.js";

/** What was being played when a user's rulebook threw. It is plain data, so it survives the way out of a thread. */
export interface Reached {
  readonly rulebook: string;
  readonly session: Session;
}

/** The error, marked with the session if the rulebook is a user's own. */
export function reached(error: unknown, rulebook: CheckableRulebook, session: Session): unknown {
  if (!rulebook.changes || reachedBy(error)) return error;
  const thrown = error instanceof Error ? error : new Error(String(error));
  return Object.assign(thrown, { reached: { rulebook: rulebook.id, session } });
}

export const reachedBy = (error: unknown): Reached | undefined => (error as { reached?: Reached } | undefined)?.reached;

/** Does some work on a session, and marks whatever that throws. */
export function during<T>(rulebook: CheckableRulebook, session: Session, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw reached(error, rulebook, session);
  }
}
