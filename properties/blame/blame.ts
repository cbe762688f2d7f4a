import type { Basis } from "../../oracles/clause.js";
import type { Settings } from "../../oracles/market/settings.js";
import { basisIn } from "../../oracles/rulebook.js";
import { clauseNamed } from "../catalogue.js";
import { topAnswer } from "../checks.js";
import type { Breach } from "../evidence/breach.js";
import { orderId } from "../generators/names.js";
import { covers } from "../judge/judge.js";
import { idsIn } from "../judge/relations.js";
import { rejects } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { explainingSettings, misreadSecurity, overlookedInstruction, type SettingValue } from "./counterfactuals.js";
import { clausesAtWork, likeliest } from "./suspects.js";
import { lastEvent, type Trial } from "./trial.js";

export interface Blame {
  readonly clause: string;
  readonly setting?: { readonly name: string; readonly value: string };
  readonly hint?: string;
  /** The field of an instruction that the engine answers as if it had never been given. */
  readonly overlooked?: string;
  /** A root cause that explains the failure whatever its clause. Failures that share one are one fault. */
  readonly cause?: string;
}

const isBase = ({ clause }: Breach) => clause.startsWith("book.");

/** The base properties that no other fault breaks as a side effect. */
const TELLING = ["book.limit-price", "book.post-only"];

/** A first guess, cheap enough to make for every failure of a run. A property's word goes before any weighing. */
export function suspect(trial: Trial, scope: Scope, overlooked?: string): string {
  const { differences, breaches } = trial.failure;
  const [difference] = differences;
  const inScope = breaches.filter(({ clause }) => covers(scope, clause));
  const named = inScope.find((breach) => !isBase(breach)) ?? inScope.find(({ clause }) => TELLING.includes(clause));
  if (named || !difference) return (named ?? inScope[0] ?? (breaches[0] as Breach)).clause;
  return breaches.find((breach) => !isBase(breach))?.clause ?? likeliest(trial, difference, scope.rulebook, overlooked);
}

/**
 * The clause to blame for a shrunk failure. Everything left in the case is needed for it, so everything is a clue.
 * Of the settings that would explain it, the first is taken.
 */
export function blame(
  trial: Trial,
  scope: Scope,
  [setting]: Iterable<SettingValue> = explainingSettings(trial, scope),
): Blame {
  const { breaches } = trial.failure;
  const named = breaches.some((breach) => !isBase(breach));
  // A clause that a property names gives way only to another that a property names.
  const rather = (clause: string, than: string) =>
    covers(scope, clause) && (!named || breaches.some((breach) => breach.clause === clause)) ? clause : than;
  const first = suspect(trial, scope);

  if (setting)
    return { clause: rather(clauseOfSetting(setting.name, trial, scope), first), setting, cause: setting.name };
  const cause = misreadSecurity(trial, scope) ?? interferenceIn(trial);

  if (cause)
    return {
      clause:
        "overrides" in cause && cause.overrides && covers(scope, cause.clause)
          ? cause.clause
          : rather(cause.clause, first),
      hint: cause.hint,
      cause: cause.clause,
    };

  if (isRefusedReplace(trial) && !named)
    return { clause: "book.replace", cause: "a rejected replace changes something" };

  const overlooked = overlookedInstruction(trial, scope);
  const clause = overlooked ? suspect(trial, scope, overlooked.field) : first;
  const better = topAnswer(scope.rulebook, ({ blaming }) => blaming?.refine?.(clause, trial, scope.rulebook, named));
  return better === undefined
    ? { clause, hint: overlooked?.hint, overlooked: overlooked?.field }
    : { clause: rather(better, clause) };
}

const isRefusedReplace = (trial: Trial) => {
  const event = lastEvent(trial);
  const answers = [trial.expected.at(-1)?.answer, trial.answers.at(-1)];
  return event.type === "replace" && answers.every((answer) => rejects(answer?.reports ?? [], event.id));
};

/** Of the clauses that a setting bears on, the most specific that had a part in the case. */
function clauseOfSetting(name: keyof Settings, trial: Trial, { rulebook }: Scope): string {
  const owners = [...rulebook.clauses.values()].filter(({ settings }) => settings?.includes(name)).map(({ id }) => id);
  const atWork = clausesAtWork(trial);
  return owners.findLast((id) => atWork.includes(id)) ?? (owners[0] as string);
}

/** Something that should make no difference to any answer, and that the failure cannot do without. */
function interferenceIn(trial: Trial): { clause: string; hint: string } | undefined {
  const { session, expected, answers, failure } = trial;
  const { events } = session;
  if (events.length > LONGEST_TO_SIMPLIFY) return undefined;
  if (idsIn(session).some((id, index) => id !== orderId(index))) {
    return { clause: "engine.renaming", hint: "The same session passes with other order ids." };
  }
  if (new Set(events.flatMap((event) => ("symbol" in event ? (event.symbol ?? []) : []))).size > 1) {
    return {
      clause: "engine.isolation",
      hint: "The failure needs two securities, so state may be shared between them.",
    };
  }
  // A rejected order uses up its id, and a property may need a later event before it is sure.
  const [difference] = failure.differences;
  if (!difference || (lastEvent(trial).type === "order" && difference.symptom === "admitted")) return undefined;
  const isIdle = (index: number) =>
    events[index]?.type === "clock" ||
    [expected[index]?.answer, answers[index]].every((answer) =>
      answer?.reports.some(({ type }) => type === "rejected"),
    );
  const idle = events.slice(0, -1).findIndex((_, index) => isIdle(index));
  return idle < 0
    ? undefined
    : { clause: "engine.idle", hint: `The failure needs event ${idle + 1}, which should change nothing.` };
}

/** A finding is filed only if a property, which demands no more than the text does, is broken under a filed clause. */
export function basisOfFinding(
  id: string,
  { session, failure }: Pick<Trial, "session" | "failure">,
  { rulebook }: Scope,
): Basis {
  const clause = clauseNamed(rulebook, id);
  const basis = clause ? basisIn(rulebook, clause) : "assumed";
  if (basis !== "filed") return basis;
  if (!failure.breaches.some((breach) => breach.clause === id)) return "assumed";
  const groups = clause?.filedFor;
  const inGroup =
    !groups || session.start.securities.some(({ pilotGroup }) => pilotGroup && groups.includes(pilotGroup));
  return inGroup ? "filed" : "published";
}
