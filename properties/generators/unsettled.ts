import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Event } from "../../oracles/market/events.js";
import { type Expected, expectedOf } from "../judge/expected.js";
import { hooksOf } from "./hooks.js";

/**
 * Whether an event goes where neither the filings nor our readings say what must happen. Two honest engines
 * could part there, so the suite neither generates such an event nor shrinks toward one.
 */
export function isUnsettled(event: Event, exchange: Exchange): boolean {
  for (const test of hooksOf(exchange.venue.rulebook).isUnsettled) if (test(event, exchange)) return true;
  return false;
}

/**
 * Plays an event, and gives undefined if its outcome hung on a point that the rules leave open. That shows only once
 * the event has been played, so the exchange is then of no further use.
 */
export function playIfSettled(exchange: Exchange, event: Event): Expected | undefined {
  const tests = hooksOf(exchange.venue.rulebook).unsettledOutcome.map((prepare) => prepare(event, exchange));
  const expected = expectedOf(exchange, event);
  for (const test of tests) if (test?.(expected)) return undefined;
  return expected;
}
