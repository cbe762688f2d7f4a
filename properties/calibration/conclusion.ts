import type { Answer } from "../../oracles/market/answers.js";
import type { Asked, Interview } from "./interview.js";

/** A question as the engine answered it, cut after the event that mattered. */
export interface Evidence extends Asked {
  /** What the reference answers to the last event, if that is something else. */
  readonly expected?: Answer;
}

/** One thing that was learned of an engine. */
export interface Conclusion {
  /**
   * `declared` goes into the config. `unchanged` needs no declaration, or has one already. `untold` could not be asked
   * about. `unexplained` fits no declaration, and `suggested` is for the user to take up.
   */
  readonly outcome: "declared" | "unchanged" | "untold" | "unexplained" | "suggested";
  /** A setting, a field of `hello`, a feature or a rulebook. */
  readonly subject: string;
  readonly value?: string;
  /** Whole sentences. */
  readonly remark?: string;
  readonly evidence: readonly Evidence[];
}

export const cutAfter = ({ session, answers, ...rest }: Asked, index: number): Asked => ({
  ...rest,
  session: { ...session, events: session.events.slice(0, index + 1) },
  answers: answers.slice(0, index + 1),
  breakdown: index < answers.length ? undefined : rest.breakdown,
});

/** Lists a question that no declaration explains, as far as its first answer that the reference does not give. */
export function unexplained(interview: Interview, subject: string, remark: string, asked: Asked): Conclusion {
  const index = interview.firstDifference(asked) ?? asked.session.events.length - 1;
  const expected = interview.expected(asked)[index];
  return { outcome: "unexplained", subject, remark, evidence: [{ ...cutAfter(asked, index), expected }] };
}
