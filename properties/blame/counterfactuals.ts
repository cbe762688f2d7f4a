import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Session } from "../../oracles/market/events.js";
import { CHOICES, DEFAULT_SETTINGS, type Settings } from "../../oracles/market/settings.js";
import { compare } from "../judge/compare.js";
import { expectedFor } from "../judge/expected.js";
import { symbolsIn } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit, withSecurities, withStart } from "../shrink/simplifications.js";
import { INSTRUCTIONS } from "./suspects.js";
import type { Trial } from "./trial.js";

// Asks what else would have had to be so for the engine's answers to be right.

/** Whether the reference, given another session, answers every event as the engine answered this one. */
function explains(other: Session, { session, answers }: Trial, scope: Scope): boolean {
  const symbolOf = symbolsIn(session);
  return expectedFor(scope.rulebook, other).every(
    ({ answer }, index) =>
      compare(session.events[index] as Event, answer, answers[index] as Answer, scope, symbolOf).length === 0,
  );
}

/** The fees count only as a sum, so one of them stands for both. */
const AMOUNTS = {
  takeFee: ["0.0030", "-0.0020", "0.0000", "0.0040", "0.0085", "0.0200", "0.0500", "0.1000"],
  makeRebate: ["0.0020"],
  mmPegInnerPoints: ["4", "2", "3", "5", "1", "6", "0", "0.5", "1.5", "2.5", "3.5", "4.5", "7", "8"],
};

/** Another value of a setting under which the engine is right. Choices come before amounts. */
export function explainingSetting(trial: Trial, scope: Scope): { name: keyof Settings; value: string } | undefined {
  const { session } = trial;
  const settings = { ...DEFAULT_SETTINGS, ...session.start.settings };
  const inForce = [...scope.rulebook.clauses.values()].flatMap((clause) => clause.settings ?? []);
  for (const [name, values] of Object.entries({ ...CHOICES, ...AMOUNTS }) as [keyof Settings, readonly string[]][]) {
    if (!inForce.includes(name)) continue;
    const under = (value: string) => withStart(session, { settings: { ...settings, [name]: value } });
    const value = values.find((each) => each !== settings[name] && explains(under(each), trial, scope));
    if (value !== undefined) return { name, value };
  }
  return undefined;
}

export interface Oversight {
  /** The instruction or security field that the engine seems not to have read. */
  readonly field: string;
  readonly hint: string;
}

/** Something in the session that the engine behaves as if it had never been told. */
export function oversight(trial: Trial, scope: Scope): Oversight | undefined {
  const { session } = trial;
  for (const field of ["roundLot", "tier", "pauseTrigger"] as const) {
    const given = session.start.securities.some((security) => security[field] !== undefined);
    if (
      given &&
      explains(
        withSecurities(session, (security) => omit(security, field)),
        trial,
        scope,
      )
    ) {
      const meaning = {
        roundLot: "the round lot were 100",
        tier: "the stock were in Tier 1",
        pauseTrigger: "the stock had no pause trigger",
      };
      return { field, hint: `The engine answers as if ${meaning[field]}.` };
    }
  }
  for (const order of session.events.filter((event) => event.type === "order").slice(-8)) {
    for (const field of INSTRUCTIONS.filter((each) => order[each] !== undefined)) {
      const other = mapEvents(session, (event) => (event === order ? omit(event, field) : event));
      if (explains(other, trial, scope))
        return { field, hint: `The engine answers as if order ${order.id} had no \`${field}\`.` };
    }
  }
  return undefined;
}
