import { minqty } from "../../oracles/minqty/family.js";
import { hasOrder } from "../blame/trial.js";
import { bestOtherReach, isWilling } from "../evidence/misses.js";
import type { Observer } from "../evidence/observer.js";
import { roundDown, tickAt } from "../evidence/ranks.js";
import type { Arrival } from "../evidence/step.js";
import type { FamilyChecks } from "../family.js";
import { MIN_QTY_FAULTS } from "./faults.js";
import { MIN_QTY_GENERATING } from "./generating.js";
import { MINIMUM_QUANTITY } from "./properties.js";
import { QUESTIONS } from "./questions.js";
import { RESTING_MINIMUM } from "./resting.js";
import { MIN_QTY_SCENARIOS } from "./scenarios.js";
import { MIN_QTY_VARIANTS } from "./variants.js";

/** Notes the order that an arrival with an unmet minimum crosses: EDGX 11.6(h). */
function noteCrossing(observer: Observer, arrival: Arrival): void {
  const { order } = arrival;
  if (order.terms.minQty === undefined || !order.hidden || order.open <= 0 || observer.trades.length > 0) return;
  const { far } = order.bookSide;
  const crossed = far.bestPlain();
  if (!crossed || order.limit + crossed.limit <= 0 || arrival.replacing || !isWilling(arrival)) return;
  const low = -Math.max(crossed.limit, bestOtherReach(far), far.away);
  order.crossed = { order: crossed, lock: { low: roundDown(low, tickAt(low)), high: -crossed.limit } };
}

export const minqtyChecks: FamilyChecks = {
  family: minqty,
  questions: QUESTIONS,
  properties: [...MINIMUM_QUANTITY, ...RESTING_MINIMUM],
  precedence: 60,
  scenarios: MIN_QTY_SCENARIOS,
  faults: MIN_QTY_FAULTS,
  variants: MIN_QTY_VARIANTS,
  generating: MIN_QTY_GENERATING,
  observing: {
    isUnusual({ minQty, minQtyMode, qty }, changed) {
      if (minQty === undefined) return minQtyMode === "each";
      // After a replace, only a changed minimum is tested against the size.
      return minQty < 1 || (minQty > qty && changed?.includes("minQty") !== false);
    },
    watch: (observer) => ({ arrived: (arrival) => noteCrossing(observer, arrival) }),
  },
  blaming: {
    needed: (session) => (hasOrder(session, ({ minQty }) => minQty !== undefined) ? [["minqty.resting", 6]] : []),
  },
};
