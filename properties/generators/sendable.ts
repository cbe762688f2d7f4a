import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import {
  type Event,
  type OrderEvent,
  type ReplaceEvent,
  type Session,
  type Terms,
  VIEWS,
} from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { memoized } from "../../oracles/market/memoized.js";
import type { Vocabulary } from "../../oracles/market/terms.js";
import { checksOf } from "../checks.js";
import type { Hello } from "../engine.js";
import type { Expected } from "../judge/expected.js";
import type { CheckableRulebook, Scope } from "../scope.js";
import { omit } from "../shrink/edits.js";
import { during } from "../thrown.js";
import { beyondLimits, leavesTick, refusedMixture } from "./declared.js";
import { hooksOf } from "./hooks.js";
import { termsAfter } from "./requests.js";
import { isUnsettled, playIfSettled } from "./unsettled.js";

/** The checks that refuse an order for being malformed, which many engines leave to a gateway. */
const checksOfForm = memoized((rulebook: CheckableRulebook) =>
  checksOf(rulebook)
    .flatMap(({ generating }) => generating?.malformed ?? [])
    .flatMap((clause) => rulebook.entry[clause] ?? []),
);
const PLAIN_REPLACE = ["type", "time", ...VIEWS, "id", "price", "qty"];
/** An engine may report each slice of a reserve order as a trade of its own, and one order may take them all. */
const MOST_SLICES = 2_000;
/** No script, case or twin spells an id so. */
const UNUSED_ID = "\0";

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
function needsOf(event: Event, standing: Order | undefined, vocabulary: Vocabulary): readonly Need[] {
  switch (event.type) {
    case "order":
      return needsOfTerms(event, vocabulary);
    case "replace": {
      const lowersSize = event.price === undefined && (event.qty ?? Infinity) < (standing?.terms.qty ?? Infinity);
      const own: Need = lowersSize ? ["replace", "reduce"] : "replace";
      const plain = Object.keys(event).every((field) => PLAIN_REPLACE.includes(field));
      return plain ? [own] : ["replace-terms", ...needsOfTerms(event, vocabulary), ...(restates(event) ? [own] : [])];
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
export function obstacle(event: Event, exchange: Exchange, scope: Scope): string | undefined {
  const has = (feature: Feature) => scope.hello.features.includes(feature);
  if (event.depth && !has("depth")) return "the feature depth";
  const standing = event.type === "replace" ? exchange.venue.orders.get(event.id) : undefined;
  for (const need of needsOf(event, standing, scope.rulebook.vocabulary)) {
    if (typeof need === "string" ? !has(need) : !need.some(has)) return `the feature ${[need].flat().join(" or ")}`;
  }
  const limit = beyondLimits(event, scope);
  if (limit || (event.type !== "order" && event.type !== "replace")) return limit;
  if (has("validation") && !scope.hello.without?.length) return undefined;
  const terms = resultOf(event, standing);
  const mixture = refusedMixture(terms, scope, event.type === "replace" ? ["replace"] : []);
  if (mixture || has("validation")) return mixture;
  if (event.type === "replace" && !standing) {
    return (event.qty ?? 1) < 1 || (event.price ?? 1) <= 0 ? "the feature validation" : undefined;
  }
  // Every check is asked, since the reference names only one reason, and after the close that is always the close.
  const market = exchange.markets.get(standing?.terms.symbol ?? terms.symbol) as Market;
  const { venue } = exchange;
  const isWellFormed = (id: string) => {
    const order = scope.rulebook.rules.admit(id, terms, market);
    // A new order is tested at its own time, which the reference has yet to reach.
    const { time } = venue;
    if (event.type === "order") venue.time = event.time;
    const passes = checksOfForm(scope.rulebook).every((check) => check(order, market, standing) !== false);
    venue.time = time;
    return passes;
  };
  if (isWellFormed(event.id)) return undefined;
  if (!isWellFormed(UNUSED_ID)) return "the feature validation";
  return has("unique-ids") ? undefined : "the feature validation or unique-ids";
}

/** The terms that an order would have once this request was carried out. */
function resultOf(event: OrderEvent | ReplaceEvent, standing: Order | undefined): Terms {
  if (event.type === "order" || !standing) return event as Terms;
  return termsAfter(event.kind === "market" ? { ...standing.terms, price: undefined } : standing.terms, event);
}

function makesTooManySlices(event: Event, { venue }: Exchange): boolean {
  if (event.type !== "order" && event.type !== "replace") return false;
  const standing = event.type === "replace" ? venue.orders.get(event.id) : undefined;
  const slicesOf = (qty = 0, maxFloor = 0) => (maxFloor > 0 && qty > maxFloor ? Math.ceil(qty / maxFloor) : 0);
  let slices = slicesOf(event.qty ?? standing?.terms.qty, event.maxFloor ?? standing?.terms.maxFloor);
  if (slices === 0) return false;
  for (const order of venue.orders.values()) {
    if (order && order !== standing) slices += slicesOf(order.open, order.terms.maxFloor);
  }
  return slices > MOST_SLICES;
}

/** The one gate for all that the suite makes up: sessions, probes, twins, shrunk cases and experiments. */
export const isSendable = (event: Event, exchange: Exchange, scope: Scope): boolean =>
  !obstacle(event, exchange, scope) && !isUnsettled(event, exchange) && !makesTooManySlices(event, exchange);

/** Plays a sendable event. Undefined if its outcome is one on which honest engines part, which ends the session. */
export function playFor(scope: Scope, exchange: Exchange, event: Event): Expected | undefined {
  const expected = playIfSettled(exchange, event);
  if (!expected || !leavesTick(expected.answer, exchange, scope)) return expected;
  return checksOf(scope.rulebook).some(({ generating }) => generating?.mayLeaveTick?.(exchange)) ? expected : undefined;
}

/** The event without the views that this engine does not give. */
export const withViewsOf = ({ features }: Hello, event: Event): Event =>
  omit(event, ...VIEWS.filter((view) => !features.includes(view)));

/** The event as this engine must be sent it. It is the same object if that is as it stands. */
export const adapted = (event: Event, scope: Scope): Event =>
  hooksOf(scope.rulebook).adapt.reduce((each, adapt) => adapt(each, scope) ?? each, event);

/** The reference's answers to a session, or undefined if it is not one that the suite may send. */
export const rehearse = (scope: Scope, session: Session): Expected[] | undefined =>
  during(scope.rulebook, session, () => playIfSendable(scope, session));

function playIfSendable(scope: Scope, { start, events }: Session): Expected[] | undefined {
  const exchange = new Exchange(scope.rulebook, start);
  const expected: Expected[] = [];
  for (const event of events) {
    if (!isSendable(event, exchange, scope) || adapted(event, scope) !== event) return undefined;
    const next = playFor(scope, exchange, event);
    if (!next) return undefined;
    expected.push(next);
  }
  return expected;
}
