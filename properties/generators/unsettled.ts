import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Event } from "../../oracles/market/events.js";
import { checksOf, knownChecks } from "../checks.js";
import { type Expected, expectedOf } from "../judge/expected.js";

/**
 * Whether an event goes where neither the filings nor our readings say what must happen. Two honest engines
 * could part there, so the suite neither generates such an event nor shrinks toward one.
 */
export const isUnsettled = (event: Event, exchange: Exchange): boolean =>
  knownChecks(exchange.venue.rulebook).some(({ generating }) => generating?.isUnsettled?.(event, exchange));

/**
 * Plays an event, and gives undefined if its outcome hung on a point that the rules leave open. That shows only once
 * the event has been played, so the exchange is then of no further use.
 */
export function playIfSettled(exchange: Exchange, event: Event): Expected | undefined {
  const tests = checksOf(exchange.venue.rulebook).map(({ generating }) =>
    generating?.unsettledOutcome?.(event, exchange),
  );
  const expected = expectedOf(exchange, event);
  return tests.some((test) => test?.(expected)) ? undefined : expected;
}
