import type { SettingDefinition } from "../../oracles/market/definitions.js";
import type { Session } from "../../oracles/market/events.js";
import type { Settings } from "../../oracles/market/settings.js";
import { checksOf } from "../checks.js";
import { expectedFor } from "../judge/expected.js";
import { firstWrong } from "../judge/first-wrong.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit, withStart } from "../shrink/edits.js";
import type { Trial } from "./trial.js";

// Asks what else would have had to be so for the engine's answers to be right.

/** Whether the reference, given another session, answers every event as the engine answered this one. */
const explains = (other: Session, { session, answers }: Trial, scope: Scope): boolean =>
  firstWrong(scope, session, expectedFor(scope.rulebook, other), answers) === undefined;

export interface SettingValue {
  readonly name: keyof Settings;
  readonly value: string;
}

/** The other values of settings under which the engine is right. Choices come before amounts. */
export function* explainingSettings(trial: Trial, scope: Scope): Iterable<SettingValue> {
  const { session } = trial;
  // An engine that a property objects to may yet agree with the reference, and then any idle change would seem to explain it.
  if (explains(session, trial, scope)) return;
  const { vocabulary } = scope.rulebook;
  const settings = { ...vocabulary.defaultSettings, ...session.start.settings };
  const inForce = [...scope.rulebook.clauses.values()].flatMap((clause) => clause.settings ?? []);
  const choicesFirst = [...vocabulary.settings].sort(
    ([, a], [, b]) => Number(a.type === "decimal") - Number(b.type === "decimal"),
  );
  for (const [name, setting] of choicesFirst as [keyof Settings, SettingDefinition][]) {
    const values = setting.type === "decimal" ? [setting.default, ...setting.guesses] : setting.type;
    if (!inForce.includes(name)) continue;
    const under = (value: string) => withStart(session, { settings: { ...settings, [name]: value } });
    for (const value of values)
      if (value !== settings[name] && explains(under(value), trial, scope)) yield { name, value };
  }
}

/** Another reading of the session's `start` under which the engine is right, with the clause that says how to read it. */
export function misreadSecurity(
  trial: Trial,
  scope: Scope,
): { clause: string; hint: string; overrides?: boolean } | undefined {
  const { rulebook } = scope;
  if (explains(trial.session, trial, scope)) return undefined;
  const guess = checksOf(rulebook)
    .flatMap(({ blaming }) => blaming?.misreadings?.(trial, rulebook) ?? [])
    .find(({ session }) => explains(session, trial, scope));
  return (
    guess && { clause: guess.clause, hint: `The engine answers as if ${guess.meaning}.`, overrides: guess.overrides }
  );
}

/** A refusal or a status has only two outcomes, so almost any change would seem to explain it. */
const TOO_COARSE = ["refused", "admitted", "obligation", undefined];

/** An instruction that the engine behaves as if it had never been given. */
export function overlookedInstruction(trial: Trial, scope: Scope): { field: string; hint: string } | undefined {
  const { session, failure } = trial;
  if (TOO_COARSE.includes(failure.differences[0]?.symptom)) return undefined;
  const instructions = [...scope.rulebook.vocabulary.termsWhere(({ type }) => type !== "text"), "tif"] as const;
  for (const order of session.events.filter((event) => event.type === "order").slice(-8)) {
    for (const field of instructions.filter((each) => order[each] !== undefined)) {
      const other = mapEvents(session, (event) => (event === order ? omit(event, field) : event));
      if (explains(other, trial, scope))
        return { field, hint: `Here the engine answers as if order ${order.id} had no \`${field}\`.` };
    }
  }
  return undefined;
}
