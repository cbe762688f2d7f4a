import { playsScenario } from "../generators/session.js";
import type { FailedSession } from "./failed-session.js";

const DRAWS_A_LOOK = 6;
const DRAWS_A_SESSION = 0.5;

/**
 * Which scenarios to draw again, as a session's number and the number of the draw. Faults come in clusters, and a rare one
 * needs more than one case to be told from the rest. So each look that a block's failures have gets the same few draws,
 * the rarest first.
 */
export function redrawsFor(failures: readonly FailedSession[], sessions: number): [index: number, draw: number][] {
  const byLook = new Map<string, number[]>();
  for (const { index, looks, held } of failures) {
    const [broad] = looks;
    if (broad !== undefined && held.by !== "relation" && playsScenario(index))
      byLook.set(broad, [...(byLook.get(broad) ?? []), index]);
  }
  const drawn = new Map<number, number>();
  return [...byLook.values()]
    .sort((a, b) => a.length - b.length)
    .flatMap((indexes) => Array.from({ length: DRAWS_A_LOOK }, (_, turn) => indexes[turn % indexes.length] as number))
    .slice(0, Math.ceil(sessions * DRAWS_A_SESSION))
    .map((index) => {
      const draw = drawn.get(index) ?? 0;
      drawn.set(index, draw + 1);
      return [index, draw];
    });
}
