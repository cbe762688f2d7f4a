import type { Terms } from "../../oracles/market/events.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { isClear, midpointOf } from "../evidence/nbbo.js";
import type { ObservedOrder } from "../evidence/order.js";
import { peggedPrice } from "../evidence/pegs.js";
import { traded } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import { rankOf, showCap } from "../evidence/ranks.js";
import type { ObservedTrade } from "../evidence/step.js";

// EDGA 11.8(e) allows only its own modifiers, but the filing leaves out the paragraphs that list them. So taking an
// MDO with a modifier breaks no quoted text. Letting one change the operation that the filing does quote does.

const hasModifier = (terms: Terms): boolean =>
  !!(terms.postOnly || terms.iso || terms.stopPrice || terms.maxFloor || hasSizeCondition(terms) || terms.discretion);

const refusal = property({
  clause: "mdo.modifiers",
  title: "An MDO may be refused a limit order's modifiers",
  on: "arrival",
  judge: ({ order, refused, reused }) =>
    heldIf(
      order.kind === "mdo" &&
        refused &&
        !reused &&
        hasModifier(order.terms) &&
        order.market.trading &&
        isClear(order.entry),
    ),
});

function overreach(order: ObservedOrder, fill: ObservedTrade): Verdict {
  if (order.kind !== "mdo" || !hasModifier(order.terms) || order.asked) return undefined;
  const nbbo = order.market.during;
  const most = Math.min(order.limit, Math.max(midpointOf(nbbo, order.side).high, peggedPrice(order, nbbo).high));
  if (rankOf(order.side, fill.price) <= most) return undefined;
  return { expected: `${order.id} trades at ${showCap(most)}, whatever its modifiers`, actual: traded(fill), order };
}

const operation = property({
  clause: "mdo.modifiers",
  title: "No modifier takes an MDO past the midpoint or its limit",
  deed: "traded an MDO that has a modifier beyond the midpoint or its limit",
  on: "trade",
  judge: (fill) => overreach(fill.maker, fill) ?? overreach(fill.taker, fill),
});

export const MODIFIERS: readonly Property[] = [refusal, operation];
