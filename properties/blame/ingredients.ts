import type { Event, Session } from "../../oracles/market/events.js";
import { featuresOf } from "../../oracles/market/terms.js";
import type { Expected } from "../judge/expected.js";

function ingredientsOfEvent(event: Event): string[] {
  if (event.type === "order") return [...featuresOf(event), ...(event.offset === undefined ? [] : ["offset"])];
  if (event.type !== "replace") return [event.type];
  const terms = Object.keys(event).filter((field) => !["type", "time", "book", "id"].includes(field));
  return terms.length > 0 ? terms.map((term) => `replace-${term}`) : ["replace"];
}

/**
 * What a shrunk case is made of, with prices, sizes, names and order left out. Two cases of one fault have the
 * same ingredients, or one has a few more; two faults under one clause seldom do.
 */
export function ingredientsOf({ start, events }: Session, expected: readonly Expected[]): string[] {
  const trades = expected.some(({ answer }) => answer.reports.some(({ type }) => type === "trade"));
  const groups = start.securities.flatMap(({ pilotGroup }) => pilotGroup ?? []);
  return [...new Set([...events.flatMap(ingredientsOfEvent), ...groups, ...(trades ? ["trade"] : [])])].sort();
}
