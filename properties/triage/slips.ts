// The steps of shrinking that may slip from one fault to another, though the session still fails.

import type { Event, Session } from "../../oracles/market/events.js";
import { symptomOf, type Trial } from "../blame/trial.js";
import type { Exhibit } from "../judge/difference.js";
import { rejects } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { traitsOfEvent } from "./traits.js";

export const traitsIn = ({ events }: Pick<Session, "events">, scope: Scope): string[] =>
  events.flatMap((event) => traitsOfEvent(event, scope).map(({ id }) => id));

export const maySlip = (from: Trial, to: Trial, scope: Scope): boolean =>
  bringsInTrait(from, to, scope) || changesWhatIsDue(from, to, scope) || doesSomethingNew(from, to);

const isShort = ({ session }: Trial) => session.events.length <= LONGEST_TO_SIMPLIFY;

/** As when an IOC order takes the place of a market order. */
export function bringsInTrait(from: Trial, to: Trial, scope: Scope): boolean {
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

/** The symptom changes to a deed that the engine had not done before, such as a rejection or a cancellation. */
function doesSomethingNew(from: Trial, to: Trial): boolean {
  if (symptomOf(from.failure) === symptomOf(to.failure)) return false;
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
