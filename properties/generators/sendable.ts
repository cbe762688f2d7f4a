import { refusal } from "../../oracles/engine/arrival.js";
import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Event, ReplaceEvent, Session, Terms } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { PRICE_CEILING, type Price } from "../../oracles/market/price.js";
import type { Vocabulary } from "../../oracles/market/terms.js";
import { checksOf } from "../checks.js";
import type { Expected } from "../judge/expected.js";
import type { CheckableRulebook, Scope } from "../scope.js";
import { LEVELS } from "../shrink/edits.js";
import { isUnsettled, playIfSettled } from "./unsettled.js";

/** The clauses that refuse an order for being malformed, which many engines leave to a gateway. */
const isMalformed = (clause: string, rulebook: CheckableRulebook) =>
  checksOf(rulebook).some(({ generating }) => generating?.malformed?.includes(clause));
const PLAIN_REPLACE = ["type", "time", "book", "id", "price", "qty"];

type Need = Feature | readonly Feature[];

/** An engine with no use for a term may ignore it, as it would any unknown field. */
function needsOfTerms(terms: Partial<Terms>, vocabulary: Vocabulary): Need[] {
  const needs: Need[] = vocabulary.featuresOf(terms);
  for (const name in terms) {
    const features = vocabulary.terms.get(name)?.sentWith;
    if (features && terms[name as keyof Terms] !== undefined) needs.push(features);
  }
  return needs;
}

/** What an engine must have declared to be sent an event: every item, where a nested list means any one of them. */
function needsOf(event: Event, vocabulary: Vocabulary): readonly Need[] {
  switch (event.type) {
    case "order":
      return needsOfTerms(event, vocabulary);
    case "replace": {
      const plain = Object.keys(event).every((field) => PLAIN_REPLACE.includes(field));
      return plain
        ? ["replace"]
        : ["replace-terms", ...needsOfTerms(event, vocabulary), ...(restates(event) ? ["replace"] : [])];
    }
    default: {
      const features = vocabulary.events.get(event.type)?.sentWith;
      return features ? [features] : [];
    }
  }
}

const restates = (event: ReplaceEvent) => event.price !== undefined || event.qty !== undefined;

/**
 * Why the protocol does not let the suite send an event to this engine, if it does not.
 * `exchange` is the reference as it stands before the event.
 */
export function obstacle(event: Event, exchange: Exchange, { hello, rulebook }: Scope): string | undefined {
  const has = (feature: Feature) => hello.features.includes(feature);
  for (const need of needsOf(event, rulebook.vocabulary)) {
    if (typeof need === "string" ? !has(need) : !need.some(has)) return `the feature ${[need].flat().join(" or ")}`;
  }
  const isTooHigh = (field: string) =>
    ((event as unknown as Record<string, Price | null>)[field] ?? 0) >= (hello.maxPrice ?? PRICE_CEILING);
  if (LEVELS.some(isTooHigh)) return "a higher maxPrice";
  if (has("validation") || (event.type !== "order" && event.type !== "replace")) return undefined;
  const standing = event.type === "replace" ? exchange.venue.orders.get(event.id) : undefined;
  if (event.type === "replace" && !standing) return undefined;
  const dropsPrice = event.kind === "market" && { price: undefined };
  const terms = { ...standing?.terms, ...dropsPrice, ...event } as Terms;
  const market = exchange.markets.get(standing?.terms.symbol ?? terms.symbol) as Market;
  const clause = refusal(rulebook.rules.admit(event.id, terms, market), market, standing);
  return clause !== undefined && isMalformed(clause, rulebook) ? "the feature validation" : undefined;
}

/** The event as this engine must be sent it. It is the same object if that is as it stands. */
export const adapted = (event: Event, scope: Scope): Event =>
  checksOf(scope.rulebook).reduce((each, { generating }) => generating?.adapt?.(each, scope) ?? each, event);

/** The reference's answers to a session, or undefined if it is not one that the suite may send. */
export function rehearse(scope: Scope, { start, events }: Session): Expected[] | undefined {
  const exchange = new Exchange(scope.rulebook, start);

  const expected: Expected[] = [];
  for (const event of events) {
    if (obstacle(event, exchange, scope) || isUnsettled(event, exchange) || adapted(event, scope) !== event)
      return undefined;

    const next = playIfSettled(exchange, event);
    if (!next) return undefined;
    expected.push(next);
  }
  return expected;
}
