import { refusal } from "../../oracles/engine/arrival.js";
import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Event, ReplaceEvent, Session, Terms } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { PRICE_CEILING } from "../../oracles/market/price.js";
import { featuresOf } from "../../oracles/market/terms.js";
import type { Expected } from "../judge/expected.js";
import type { Scope } from "../scope.js";
import { isUnsettled, playIfSettled } from "./unsettled.js";

/** The clauses that refuse an order for being malformed, which many engines leave to a gateway. */
const MALFORMED = ["book.valid", "book.post-only", "book.reserve", "edge.post-only", "edge.discretion"];
const OFFSET_PEGS = ["primary-peg", "market-peg", "mdo"];
const PLAIN_REPLACE = ["type", "time", "book", "id", "price", "qty"];

type Need = Feature | readonly Feature[];

/** An engine with no use for a peg's terms may ignore them, as it would any unknown field. */
function needsOfTerms(terms: Partial<Terms>): Need[] {
  const needs: Need[] = featuresOf(terms);
  if (terms.offset !== undefined) needs.push(OFFSET_PEGS);
  if (terms.midpoint !== undefined) needs.push("midpoint-peg");
  return needs;
}

/** What an engine must have declared to be sent an event: every item, where a nested list means any one of them. */
function needsOf(event: Event): readonly Need[] {
  switch (event.type) {
    case "order":
      return needsOfTerms(event);
    case "replace": {
      const plain = Object.keys(event).every((field) => PLAIN_REPLACE.includes(field));
      return plain ? ["replace"] : ["replace-terms", ...needsOfTerms(event), ...(restates(event) ? ["replace"] : [])];
    }
    case "status":
      return ["halts"];
    case "excuse":
      return ["quoting"];
    case "firm":
      return [["quoting", "registration", "mm-peg"]];
    default:
      return [];
  }
}

const restates = (event: ReplaceEvent) => event.price !== undefined || event.qty !== undefined;

/**
 * Why the protocol does not let the suite send an event to this engine, if it does not.
 * `exchange` is the reference as it stands before the event.
 */
export function obstacle(event: Event, exchange: Exchange, { hello, rulebook }: Scope): string | undefined {
  const has = (feature: Feature) => hello.features.includes(feature);
  for (const need of needsOf(event)) {
    if (typeof need === "string" ? !has(need) : !need.some(has)) return `the feature ${[need].flat().join(" or ")}`;
  }
  const { price = 0, stopPrice = 0, bid, ask } = event as Partial<Terms & { bid: number; ask: number }>;
  if (Math.max(price, stopPrice, bid ?? 0, ask ?? 0) >= (hello.maxPrice ?? PRICE_CEILING)) return "a higher maxPrice";
  if (has("validation") || (event.type !== "order" && event.type !== "replace")) return undefined;
  const standing = event.type === "replace" ? exchange.venue.orders.get(event.id) : undefined;
  if (event.type === "replace" && !standing) return undefined;
  const dropsPrice = event.kind === "market" && { price: undefined };
  const terms = { ...standing?.terms, ...dropsPrice, ...event } as Terms;
  const market = exchange.markets.get(standing?.terms.symbol ?? terms.symbol) as Market;
  const clause = refusal(rulebook.rules.admit(event.id, terms, market), market, standing);
  return clause !== undefined && MALFORMED.includes(clause) ? "the feature validation" : undefined;
}

/** An engine that does not slide is sent each displayed limit order with `slide: cancel`. */
export const mustNotSlide = (terms: Partial<Terms>, { rulebook }: Scope): boolean =>
  rulebook.clauses.has("nms.slide") && (terms.kind ?? "limit") === "limit" && !terms.hidden && !terms.retailProgram;

/** The reference's answers to a session, or undefined if it is not one that the suite may send. */
export function rehearse(scope: Scope, { start, events }: Session): Expected[] | undefined {
  const exchange = new Exchange(scope.rulebook, start);
  const slides = scope.hello.features.includes("sliding");
  const expected: Expected[] = [];
  for (const event of events) {
    if (obstacle(event, exchange, scope) || isUnsettled(event, exchange)) return undefined;
    const maySlide = event.type === "order" && event.slide !== "cancel" && mustNotSlide(event, scope);
    if (maySlide && !slides) return undefined;
    const next = playIfSettled(exchange, event);
    if (!next) return undefined;
    expected.push(next);
  }
  return expected;
}
