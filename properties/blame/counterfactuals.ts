import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Security, Session } from "../../oracles/market/events.js";
import { CHOICES, DEFAULT_SETTINGS, type Settings } from "../../oracles/market/settings.js";
import { compare } from "../judge/compare.js";
import { expectedFor } from "../judge/expected.js";
import { symbolsIn } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit, withSecurities, withStart } from "../shrink/edits.js";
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
  // An engine that a property objects to may yet agree with the reference, and then any idle change would seem to explain it.
  if (explains(session, trial, scope)) return undefined;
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

/** Another round lot, group or date under which the engine is right, with the clause that says how to read it. */
export function misreadSecurity(trial: Trial, scope: Scope): { clause: string; hint: string } | undefined {
  const { session } = trial;
  const { clauses, date } = scope.rulebook;
  const { securities } = session.start;
  const asIf = (change: Partial<Security>) => withSecurities(session, (security) => ({ ...security, ...change }));
  const followsNbbo = session.events.some((event) => event.type === "order" && (event.kind ?? "limit") !== "limit");
  const oddDate = session.start.date !== date;
  const inControl = securities.some(({ pilotGroup }) => pilotGroup === "C");
  const aboutLots = trial.failure.breaches.every(({ clause }) => /^(book|lot)\./.test(clause));
  const guesses: readonly [applies: boolean, clause: string, meaning: string, other: Session][] = [
    [securities.some(({ roundLot }) => roundLot), "lot.size", "the round lot were 100", asIf({ roundLot: 100 })],
    [
      followsNbbo && aboutLots && !hasQdp(session),
      "lot.protected",
      "one share were a round lot",
      asIf({ roundLot: 1 }),
    ],
    [oddDate, "pilot.scope", "the pilot were running on that date", withStart(session, { date })],
    [oddDate, "pilot.scope", "the pilot were not running on that date", asIf({ pilotGroup: undefined })],
    [inControl, "pilot.scope", "the control group were a test group", asIf({ pilotGroup: "G1" })],
  ];
  const guess = guesses.find(
    ([applies, clause, , other]) => applies && clauses.has(clause) && explains(other, trial, scope),
  );
  if (explains(session, trial, scope)) return undefined;
  return guess && { clause: guess[1], hint: `The engine answers as if ${guess[2]}.` };
}

const hasQdp = ({ events }: Session) => events.some((event) => event.type === "order" && event.qdp);

/** A refusal or a status has only two outcomes, so almost any change would seem to explain it. */
const TOO_COARSE = ["refused", "admitted", "obligation", undefined];

/** An instruction that the engine behaves as if it had never been given. */
export function overlookedInstruction(trial: Trial, scope: Scope): { field: string; hint: string } | undefined {
  const { session, failure } = trial;
  if (TOO_COARSE.includes(failure.differences[0]?.symptom)) return undefined;
  for (const order of session.events.filter((event) => event.type === "order").slice(-8)) {
    for (const field of INSTRUCTIONS.filter((each) => order[each] !== undefined)) {
      const other = mapEvents(session, (event) => (event === order ? omit(event, field) : event));
      if (explains(other, trial, scope))
        return { field, hint: `Here the engine answers as if order ${order.id} had no \`${field}\`.` };
    }
  }
  return undefined;
}
