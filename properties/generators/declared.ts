import type { Exchange } from "../../oracles/engine/exchange.js";
import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Terms } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { formatPrice, PRICE_CEILING } from "../../oracles/market/price.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import type { Scope } from "../scope.js";

// What an engine's `tick`, `maxPrice`, `maxQty` and `without` rule out. A reason completes "it needs".

const FIELDS = new Map(
  (["price", "amount", "shares"] as const).flatMap((type) => VOCABULARY.fieldsOf(type).map((name) => [name, type])),
);

export function beyondLimits(event: Event, { hello, rulebook }: Scope): string | undefined {
  const { tick, maxPrice = PRICE_CEILING, maxQty } = hello;
  for (const name in event) {
    const value = event[name as keyof Event];
    const type = typeof value === "number" ? FIELDS.get(name) : undefined;
    if (!type || typeof value !== "number") continue;
    if (type === "shares") {
      // An engine that declares more than the rulebook allows would rightly take what the reference rejects.
      if (maxQty !== undefined && value > Math.min(maxQty, rulebook.parameters.maxQty)) return "a higher maxQty";
    } else if (type === "price" && value >= maxPrice) {
      return "a higher maxPrice";
    } else if (tick !== undefined && value % tick !== 0) {
      return `a tick that divides ${formatPrice(value)}`;
    }
  }
  return undefined;
}

/** The names by which `without` may speak of an order. */
export const mixtureOf = (terms: Partial<Terms>, { vocabulary }: Rulebook): Feature[] => [
  ...vocabulary.featuresOf(terms),
  ...((terms.tif ?? "day") === "day" ? ["day"] : []),
];

/** `more` are the features that the request itself uses, such as `replace`. */
export function refusedMixture(terms: Partial<Terms>, { hello, rulebook }: Scope, more: readonly Feature[] = []) {
  if (!hello.without?.length) return undefined;
  const features = [...mixtureOf(terms, rulebook), ...more];
  const pair = hello.without.find((each) => each.every((feature) => features.includes(feature)));
  return pair && `${pair.join(" and ")} in one order`;
}

/**
 * Whether the reference has worked out a price, such as a midpoint, that is off the declared tick. One engine would
 * round it to the tick and another would not. A tick coarser than the rulebook's own excuses no such price.
 */
export function leavesTick({ reports }: Answer, { markets }: Exchange, { hello: { tick } }: Scope): boolean {
  if (tick === undefined) return false;
  for (const market of markets.values()) {
    const finest = market.tick(1);
    if (finest > 1 && finest < tick) continue;
    if (reports.some((report) => report.type === "trade" && report.price % tick !== 0)) return true;
    for (const order of market.watched) {
      if (order.state === "resting" && (order.ranked % tick || market.rules.stretch(order, market) % tick)) return true;
    }
  }
  return false;
}
