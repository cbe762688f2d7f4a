// The steps of shrinking that may slip from one fault to another, though the session still fails.

import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Session } from "../../oracles/market/events.js";
import { symptomOf, type Trial } from "../blame/trial.js";
import type { Exhibit } from "../judge/difference.js";
import { rejects } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { traitsOfEvent } from "./traits.js";

const traitsIn = ({ events }: Pick<Session, "events">, scope: Scope): string[] =>
  events.flatMap((event) => traitsOfEvent(event, scope).map(({ id }) => id));

export const maySlip = (from: Trial, to: Trial, scope: Scope): boolean =>
  bringsInTrait(from, to, scope) ||
  changesWhatIsDue(from, to, scope) ||
  doesSomethingNew(from, to) ||
  (isShort(from) && hasLess(from, to, scope) && (changesSymptom(from, to) || movesOnlyTheReference(from, to)));

const isShort = ({ session }: Trial) => session.events.length <= LONGEST_TO_SIMPLIFY;

/** As when an IOC order takes the place of a market order. */
function bringsInTrait(from: Trial, to: Trial, scope: Scope): boolean {
  if (!isShort(from)) return false;
  const refusalsIn = ({ session, expected }: Trial) =>
    session.events.map(
      (event, at) => "id" in event && rejects(expected[at]?.answer.reports ?? [], event.id) && event.type,
    );
  const [before, refusal] = [traitsIn(from.session, scope), refusalsIn(to).at(-1)];
  const isNewRefusal = typeof refusal === "string" && !refusalsIn(from).includes(refusal);
  return isNewRefusal || traitsIn(to.session, scope).some((id) => !before.includes(id));
}

/** A term is taken off, and the rules then want something else of the failing event. Another fault may need its absence. */
function changesWhatIsDue(from: Trial, to: Trial, scope: Scope): boolean {
  const { events } = to.session;
  if (!isShort(from) || events.length > from.session.events.length) return false;
  const before = from.session.events.slice(0, events.length);
  const outline = (all: readonly Event[]) => JSON.stringify(all, ["type", "id", "kind"]);
  const dueIn = ({ expected }: Trial) =>
    JSON.stringify(expected[events.length - 1]?.answer.reports, ["type", "id", "maker"]);
  return (
    outline(before) === outline(events) &&
    traitsIn(to.session, scope).length < traitsIn({ events: before }, scope).length &&
    dueIn(from) !== dueIn(to)
  );
}

const changesSymptom = (from: Trial, to: Trial) => symptomOf(from.failure) !== symptomOf(to.failure);

/** An event or a term has gone from before the new failure. If none has, the book only shows the trouble sooner. */
function hasLess(from: Trial, to: Trial, scope: Scope): boolean {
  const outline = (events: readonly Event[]) =>
    JSON.stringify([events.map((event) => [event.type, "id" in event && event.id]), traitsIn({ events }, scope)]);
  const { events } = to.session;
  return outline(events) !== outline(from.session.events.slice(0, events.length));
}

/** The engine answers as before, and the rules want something else. Had it only overlooked what went, it would now be right. */
function movesOnlyTheReference(from: Trial, to: Trial): boolean {
  const concerned = [from, to].map(({ failure }) => failure.differences[0]?.orders[0]);
  const [given, due] = [({ answers }: Trial) => answers.at(-1), ({ expected }: Trial) => expected.at(-1)?.answer];
  const stays = (answerIn: (trial: Trial) => Answer | undefined) => {
    const [before, after] = [from, to].map((trial) => {
      const { reports, book = [] } = answerIn(trial) as Answer;
      return JSON.stringify([reports, book.filter(({ id }) => concerned.includes(id))]);
    });
    return before === after;
  };
  return stays(given) && !stays(due);
}

/** The symptom changes to a deed that the engine had not done before, such as a rejection or a cancellation. */
function doesSomethingNew(from: Trial, to: Trial): boolean {
  if (!changesSymptom(from, to)) return false;
  const deedOf = (report: Exhibit) => JSON.stringify(report, ["type", "id", "maker", "taker"]);
  const done = new Set(from.answers.flatMap(({ reports }) => reports.map(deedOf)));
  const wrong = to.failure.differences[0]?.actual ?? [];
  return wrong.some((each) => typeof each === "object" && "type" in each && !done.has(deedOf(each)));
}

/** Whether the engine answers a plainer case's last event with a type of report that the other case never drew from it. */
export function answersOtherwise(from: Trial, to: Trial): boolean {
  const given = new Set(from.answers.flatMap(({ reports }) => reports.map(({ type }) => type)));
  return to.answers.at(-1)?.reports.some(({ type }) => !given.has(type)) ?? false;
}

/** The weights are logs of odds, fitted on mixtures of planted faults. At this sum, about one pair in four is of two faults. */
const DOUBTFUL = 3.1;

/** Whether a case and the plainer one that it shrinks on to may well be of two faults, so that both are worth keeping. */
export function seemsToHaveSlipped(from: Trial, to: Trial, scope: Scope): boolean {
  type List = (trial: Trial) => readonly string[];
  const onlyIn = (one: Trial, other: Trial, list: List) =>
    new Set(list(one).filter((each) => !list(other).includes(each))).size;
  const broken: List = ({ failure }) => failure.breaches.map(({ clause }) => clause);
  const atWork: List = ({ expected }) => (expected.at(-1)?.notes ?? []).map(({ clause }) => clause);
  const termsLost = onlyIn(from, to, ({ session }) => traitsIn(session, scope));
  const typesLost = onlyIn(from, to, ({ session }) => session.events.map(({ type }) => type));
  const signs: [weight: number, holds: boolean][] = [
    [1.9, onlyIn(from, to, broken) > 0],
    [0.7, onlyIn(to, from, broken) > 0],
    [1.2, onlyIn(to, from, atWork) > 0],
    [1.7, termsLost > 1],
    [0.6, termsLost + typesLost > 1],
    [1.3, from.session.events.length - to.session.events.length > 1],
    [0.5, changesSymptom(from, to)],
    [1.7, doesSomethingNew(from, to)],
  ];
  return signs.reduce((points, [weight, holds]) => points + (holds ? weight : 0), 0) >= DOUBTFUL;
}
