import { familyOf } from "../../oracles/clause.js";
import type { Session } from "../../oracles/market/events.js";
import { ssr } from "../../oracles/ssr/family.js";
import { entryOf, type Trial } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { SSR_FAULTS } from "./faults.js";
import { SSR_GENERATING } from "./generating.js";
import { watchPriceTest } from "./observing.js";
import { PRICE_TEST } from "./properties.js";
import { SSR_DEMONSTRATIONS } from "./questions.js";
import { SSR_SCENARIOS } from "./scenarios.js";
import { SSR_VARIANTS } from "./variants.js";

const hasTest = ({ events }: Session) => events.some((event) => event.type === "ssr" && event.active);

const hasShortSale = ({ events }: Session) => events.some((event) => "side" in event && event.side === "sell-short");

/** Whether two orders are out of turn, after a replace has changed the mark of one of them. */
function followsNewMark({ session, failure }: Trial): boolean {
  const { symptom, orders = [] } = failure.differences[0] ?? {};
  const isRemarked = (id: string) =>
    session.events.some(
      (event) => event.type === "replace" && event.id === id && event.side && event.side !== entryOf(session, id)?.side,
    );
  return (symptom === "queue" || symptom === "trade-party") && orders.some(isRemarked);
}

export const ssrChecks: FamilyChecks = {
  family: ssr,
  properties: PRICE_TEST,
  precedence: 6,
  scenarios: SSR_SCENARIOS,
  faults: SSR_FAULTS,
  variants: SSR_VARIANTS,
  demonstrations: SSR_DEMONSTRATIONS,
  generating: SSR_GENERATING,
  observing: { watch: watchPriceTest },
  blaming: {
    specificity: 141,
    requeues: ({ clause, latent }) => latent && (clause === "ssr.reprice" || clause === "ssr.replace"),
    needed: (session) => (hasTest(session) ? [["ssr.reprice", 9]] : []),
    // A shrunk case keeps the test only if it cannot fail without it.
    refine(clause, trial, _rulebook, named) {
      if (named || !hasTest(trial.session)) return undefined;
      if (followsNewMark(trial)) return "ssr.replace";
      if (familyOf(clause) !== "ssr") return undefined;
      if (!hasShortSale(trial.session)) return "ssr.exempt";
      // No property objects, so nothing was displayed too low.
      return clause === "ssr.display" ? "ssr.reprice" : undefined;
    },
  },
};
