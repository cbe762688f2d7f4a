import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Session } from "../../oracles/market/events.js";
import type { Scope } from "../scope.js";
import { compare } from "./compare.js";
import type { Difference } from "./difference.js";
import type { Expected } from "./expected.js";
import { symbolsIn } from "./judge.js";

/** The first answer that differs from the expected one, by the comparison alone. */
export function firstWrong(
  scope: Scope,
  session: Session,
  expected: readonly Expected[],
  answers: readonly Answer[],
): { readonly at: number; readonly differences: readonly Difference[] } | undefined {
  const symbolOf = symbolsIn(session);
  for (const [at, answer] of answers.entries()) {
    const due = (expected[at] as Expected).answer;
    const differences = compare(session.events[at] as Event, due, answer, scope, symbolOf);
    if (differences.length > 0) return { at, differences };
  }
  return undefined;
}
