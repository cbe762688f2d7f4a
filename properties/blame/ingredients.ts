import type { Event, Session } from "../../oracles/market/events.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { featuresOf } from "../../oracles/vocabulary.js";
import { checksOf } from "../checks.js";
import type { Expected } from "../judge/expected.js";

function ingredientsOfEvent(event: Event): string[] {
  if (event.type === "order") return featuresOf(event);

  if (event.type !== "replace") return [event.type];
  const terms = Object.keys(event).filter((field) => !["type", "time", "book", "id"].includes(field));
  return terms.length > 0 ? terms.map((term) => `replace-${term}`) : ["replace"];
}

/**
 * What a shrunk case is made of, with prices, sizes, names and order left out. Two cases of one fault have the
 * same ingredients, or one has a few more; two faults under one clause seldom do.
 */
export function ingredientsOf(session: Session, expected: readonly Expected[], rulebook: Rulebook): string[] {
  const { events } = session;
  const trades = expected.some(({ answer }) => answer.reports.some(({ type }) => type === "trade"));

  return [
    ...new Set([...events.flatMap(ingredientsOfEvent), ...traitsOf(session, rulebook), ...(trades ? ["trade"] : [])]),
  ].sort();
}

/** What the families see in a session beyond its features and types of event, such as a pilot group. */
export const traitsOf = (session: Session, rulebook: Rulebook): string[] =>
  checksOf(rulebook).flatMap(({ blaming }) => blaming?.traits?.(session, rulebook) ?? []);
