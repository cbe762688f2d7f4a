import type { Event, Session } from "../../oracles/market/events.js";
import { declaredAs } from "../../oracles/rulebooks.js";
import { featuresOf } from "../../oracles/vocabulary.js";
import { cutAt, type Trial } from "../../properties/blame/trial.js";
import type { Engine, Transcript } from "../../properties/engine.js";
import { compare } from "../../properties/judge/compare.js";
import { expectedFor } from "../../properties/judge/expected.js";
import { breachesOf, symbolsIn } from "../../properties/judge/judge.js";
import type { Change, CheckableRulebook, Scope } from "../../properties/scope.js";
import { UsageError } from "../errors.js";
import { causesOf } from "./causes.js";
import { unknownTo, withoutUnknown } from "./without.js";

/** One side of a diff: a rulebook run by the reference, or an engine under the rulebook that both are held to. */
export interface Party {
  readonly name: string;
  readonly engine: Engine;
  readonly rulebook: CheckableRulebook;
}

export type Parties = readonly [a: Party, b: Party];

/** A session in which the sides part at the last event. It expects A's answers, and got B's. */
export interface Parted extends Trial {
  /** The feature that only one side has, and that the last event calls for on both. */
  readonly oneSided?: string;
  /** The side that was sent the orders without a user's instructions and kinds. */
  readonly plainFor?: Party;
  readonly causes: readonly Change[];
}

/** The side that lacks one of a user's instructions or kinds in a session, if either does. */
export const sideLacking = ({ events }: Session, parties: Parties): Party | undefined =>
  parties.find(({ rulebook }) => events.some((event) => unknownTo(rulebook, event).length > 0));

function oneSidedIn(event: Event, [a, b]: Parties): string | undefined {
  if (event.type !== "order" && event.type !== "replace") return undefined;
  return featuresOf(event).find((feature) => a.rulebook.features.has(feature) !== b.rulebook.features.has(feature));
}

async function answersOf({ name, engine, rulebook }: Party, { start, events }: Session) {
  const id = declaredAs(rulebook, engine.hello.rulebooks) ?? rulebook.builtOn;
  const settings = { ...start.settings, ...engine.hello.settings };
  const [{ answers, breakdown }] = (await engine.play([{ start: { ...start, rulebook: id, settings }, events }])) as [
    Transcript,
  ];
  if (breakdown)
    throw new UsageError(
      `${name} broke down, so it cannot be compared. ${breakdown.message} \`bookcheck run\` shows where.`,
    );
  return answers;
}

/**
 * Where the sides part in a session. After the first parting all else may differ, so only a replace that uses an
 * instruction which one side lacks is taken as another. `plainFor` is sent the orders without what it lacks.
 */
export async function partingsIn(
  session: Session,
  parties: Parties,
  scope: Scope,
  plainFor?: Party,
): Promise<Parted[]> {
  const [a, b] = parties;
  const plain = plainFor ? withoutUnknown(session, scope.rulebook, plainFor.rulebook) : session;
  const sentTo = (party: Party) => (party === plainFor ? plain : session);
  const [due, answers] = [await answersOf(a, sentTo(a)), await answersOf(b, sentTo(b))];
  const symbolOf = symbolsIn(session);
  const failures: Trial["failure"][] = [];
  for (const [index, event] of plain.events.entries()) {
    const [ofA, ofB] = [due[index], answers[index]];
    if (!ofA || !ofB || (failures.length > 0 && !(event.type === "replace" && oneSidedIn(event, parties)))) continue;
    const shown = failures.length > 0 ? { reports: ofA.reports } : ofA;
    const differences = compare(event, shown, ofB, scope, symbolOf);
    if (differences.length > 0) failures.push({ index, differences, breaches: [] });
  }
  if (failures.length === 0) return [];
  const notes = parties.map((party) => expectedFor(party.rulebook, sentTo(party)));
  const expected = due.map((answer, index) => ({ answer, notes: notes.flatMap((each) => each[index]?.notes ?? []) }));
  const broken = breachesOf(a.rulebook, sentTo(a), answers, scope.hello.features);
  return failures.slice(0, 3).map((failure) => {
    const end = failure.index + 1;
    const played = (party: Party, all: typeof answers) => ({
      rulebook: party.rulebook,
      session: { start: session.start, events: sentTo(party).events.slice(0, end) },
      answers: all.slice(0, end),
    });
    const breaches = broken.filter(({ index }) => index === failure.index);
    const trial = cutAt({ session, expected, answers }, { ...failure, breaches });
    const oneSided = oneSidedIn(plain.events[failure.index] as Event, parties);
    const causes = oneSided ? [] : causesOf([played(a, due), played(b, answers)], scope);
    return { ...trial, oneSided, causes, plainFor: plainFor && sideLacking(trial.session, parties) };
  });
}
