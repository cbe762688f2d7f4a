import { qdp } from "../../oracles/qdp/family.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { QDP_FAULTS } from "./faults.js";
import { type QdpPeriod, watchPeriods } from "./period.js";
import { QUESTIONS } from "./questions.js";
import { QDP_SCENARIOS } from "./scenarios.js";
import { QDP_VARIANTS } from "./variants.js";

declare module "../evidence/book-side.js" {
  interface ObservedSide {
    qdp: QdpPeriod;
  }
}

// The properties of this family are among those of an MDO's discretion, which one ruling decides.
export const qdpChecks: FamilyChecks = {
  family: qdp,
  questions: QUESTIONS,
  scenarios: QDP_SCENARIOS,
  faults: QDP_FAULTS,
  variants: QDP_VARIANTS,
  generating: {
    addTerms(terms, { script, uses }) {
      if (terms.kind !== "mdo" || !uses("qdp", 60)) return;
      terms.qdp = true;
      // It is hidden by default, so it says more by asking to be displayed.
      if (terms.hidden) terms.hidden = script.random.percent(30);
    },
  },
  observing: { watch: watchPeriods },
  blaming: {
    specificity: 115,
    bars: ["qdp.trigger", "qdp.cancel"],
    needed: (session) => (hasOrder(session, (order) => order.qdp) ? [["qdp.trigger", 6]] : []),
  },
};
