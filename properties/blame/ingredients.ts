import type { Event, Session } from "../../oracles/market/events.js";
import { featuresOf } from "../../oracles/market/terms.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { Expected } from "../judge/expected.js";
import { hasOddBand } from "../quoting/blame.js";

function ingredientsOfEvent(event: Event): string[] {
  if (event.type === "order") return [...featuresOf(event), ...(event.offset === undefined ? [] : ["offset"])];
  // A sale that a quote could stand in for has been shrunk to one, so a case with a sale is the less plain.
  if (event.type === "sale") return ["quote", "sale"];
  if (event.type !== "replace") return [event.type];
  const terms = Object.keys(event).filter((field) => !["type", "time", "book", "id"].includes(field));
  return terms.length > 0 ? terms.map((term) => `replace-${term}`) : ["replace"];
}

/**
 * What a shrunk case is made of, with prices, sizes, names and order left out. Two cases of one fault have the
 * same ingredients, or one has a few more; two faults under one clause seldom do.
 */
export function ingredientsOf(session: Session, expected: readonly Expected[], rulebook: Rulebook): string[] {
  const { start, events } = session;
  const trades = expected.some(({ answer }) => answer.reports.some(({ type }) => type === "trade"));
  const groups = start.securities.flatMap(({ pilotGroup }) => pilotGroup ?? []);
  return [
    ...new Set([
      ...events.flatMap(ingredientsOfEvent),
      ...groups,
      ...(trades ? ["trade"] : []),
      ...(hasOddBand(session, rulebook) ? ["band"] : []),
    ]),
  ].sort();
}
