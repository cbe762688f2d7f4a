import type { Basis } from "../../oracles/clause.js";
import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Session } from "../../oracles/market/events.js";
import { type Blame, basisOfFinding } from "../blame/blame.js";
import { ownLogicHint } from "../blame/own-logic.js";
import type { Trial } from "../blame/trial.js";
import type { Breakdown, Transcript } from "../engine.js";
import type { Breach } from "../evidence/breach.js";
import type { Difference } from "../judge/difference.js";
import { covers } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { isFiled } from "./failed-session.js";
import type { Trigger } from "./trigger.js";

/** A defect breaks filed text, or something that no honest design breaks. Anything else is a difference from our model. */
export type Severity = "defect" | "difference";

/** A failure, shrunk and blamed. */
export interface Counterexample extends Blame {
  readonly basis: Basis;
  readonly severity: Severity;
  /** The failure is at the last event of the last session. */
  readonly sessions: readonly Session[];
  readonly answers: readonly (readonly Answer[])[];
  readonly differences: readonly Difference[];
  readonly breaches: readonly Breach[];
  readonly breakdown?: Breakdown;
  /** How it shows. */
  readonly symptom: string;
  /** The clauses that decided the reference's answer to the failing event. */
  readonly atWork?: readonly string[];
  /** Absent where no experiment could be made. */
  readonly trigger?: Trigger;
  /** The settings in its `start` that the engine follows and does not declare. */
  readonly assumes?: readonly string[];
}

/** A status is reported only when it changes, so a wrong one is known by the last that each side gave. */
function wrongStatus({ expected, answers }: Trial, difference: Difference): string {
  const sample = [...difference.expected, ...difference.actual].find((each) => typeof each === "object") as Report;
  const subjectOf = (report: Report) => JSON.stringify(report, ["type", "firm", "symbol", "side"]);
  const [due, given] = [expected.map(({ answer }) => answer), answers].map((each) => {
    const last = each.flatMap(({ reports }) => reports).findLast((report) => subjectOf(report) === subjectOf(sample));
    return last && ("status" in last ? last.status : "grounds" in last ? last.grounds.toSorted().join("+") : "");
  });
  // Whatever a duty would be if it were not suspended or off, it is the suspension or the hour that is misjudged.
  const lapse = ["suspended", "off"].find((status) => [due ?? "off", given ?? "off"].includes(status));
  if (sample.type === "obligation" && lapse) return (due ?? "off") === lapse ? `not-${lapse}` : lapse;
  return `${given || "none"}-for-${due || "none"}`;
}

function symptomOf(trial: Trial, clause: string): string {
  const [difference] = trial.failure.differences;
  if (!difference) return `breaks:${clause}`;
  const { symptom } = difference;
  return symptom === "obligation" || symptom === "standing" ? `${symptom}:${wrongStatus(trial, difference)}` : symptom;
}

export function counterexampleOf(trial: Trial, blamed: Blame, scope: Scope): Counterexample {
  const { session, answers, failure } = trial;
  const hint = ownLogicHint(trial, scope);
  const isDefect = (breach: Breach) =>
    covers(scope, breach.clause) && (breach.invariant || isFiled(breach, trial, scope));
  return {
    ...blamed,
    ...(hint && { hint }),
    basis: basisOfFinding(blamed.clause, trial, scope),
    severity: failure.breaches.some(isDefect) ? "defect" : "difference",
    sessions: [session],
    answers: [answers],
    differences: failure.differences,
    breaches: failure.breaches,
    symptom: symptomOf(trial, blamed.clause),
    atWork: [...new Set(trial.expected.at(-1)?.notes.map(({ clause }) => clause))].sort(),
  };
}

/** One that rests on no answer being wrong: the engine broke down, or did not agree with itself. */
export const bareCounterexample = (clause: string, session: Session, answers: readonly Answer[]): Counterexample => ({
  clause,
  basis: "assumed",
  severity: "defect",
  sessions: [session],
  answers: [answers],
  differences: [],
  breaches: [],
  symptom: "inconsistent",
});

export function breakdownCounterexample(
  { start, events }: Session,
  { answers, breakdown }: Transcript,
): Counterexample {
  const session = { start, events: events.slice(0, answers.length + 1) };
  return {
    ...bareCounterexample(breakdown?.clause ?? "engine.crash", session, answers),
    breakdown,
    symptom: "breakdown",
  };
}
