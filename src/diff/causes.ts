import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Session } from "../../oracles/market/events.js";
import { memoized } from "../../oracles/market/memoized.js";
import { compare } from "../../properties/judge/compare.js";
import { expectedFor } from "../../properties/judge/expected.js";
import { symbolsIn } from "../../properties/judge/judge.js";
import type { Change, CheckableRulebook, Scope } from "../../properties/scope.js";

/** What one rulebook was sent, up to a parting, and what it answered. */
export interface Played {
  readonly rulebook: CheckableRulebook;
  readonly session: Session;
  readonly answers: readonly Answer[];
}

const undone = memoized((change: Change) => change.undone());

/**
 * The pieces of a user's rulebook that are behind a parting, found by undoing each in turn: those whose undoing ends
 * the parting, or else those whose undoing changes the answer at all.
 */
export function causesOf(sides: readonly [Played, Played], scope: Scope): Change[] {
  if (sides[0].rulebook === sides[1].rulebook) return [];
  const trials = [sides, sides.toReversed() as [Played, Played]].flatMap(([own, other]) =>
    (own.rulebook.changes ?? []).map((change) => {
      const answer = lastAnswer(undone(change), own.session);
      const isLike = ({ session, answers }: Played) =>
        answer !== undefined &&
        compare(session.events.at(-1) as Event, answer, answers.at(-1) as Answer, scope, symbolsIn(session)).length ===
          0;
      return { change, ends: isLike(other), alters: !isLike(own) };
    }),
  );
  const ending = trials.filter(({ ends }) => ends);
  return (ending.length > 0 ? ending : trials.filter(({ alters }) => alters)).map(({ change }) => change);
}

/** Undefined if it throws, as a rulebook may well do with one of its hooks taken away. */
function lastAnswer(rulebook: CheckableRulebook, session: Session): Answer | undefined {
  try {
    return expectedFor(rulebook, session).at(-1)?.answer;
  } catch {
    return undefined;
  }
}
