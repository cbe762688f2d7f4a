import { quoting } from "../../oracles/quoting/family.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { QUOTING_BLAMING } from "./blame.js";
import type { Assessment, Duty } from "./duties.js";
import { QUOTING_FAULTS } from "./faults.js";
import { QUOTING_GENERATING } from "./generating.js";
import { watchDuties } from "./monitor.js";
import { QUOTING } from "./properties.js";
import { QUESTIONS } from "./questions.js";
import { QUOTING_SCENARIOS } from "./scenarios.js";
import { plainerBand } from "./shrinking.js";
import type { Suspensions } from "./suspensions.js";
import { QUOTING_VARIANTS } from "./variants.js";

declare module "../evidence/step.js" {
  interface Subjects {
    /** A market maker's quoting status on one side, when it or its grounds may have changed. */
    duty: Assessment;
  }
}
declare module "../evidence/order.js" {
  interface ObservedOrder {
    duty?: Duty;
  }
}
declare module "../evidence/book-side.js" {
  interface ObservedSide {
    /** By firm. */
    duties: Map<string, Duty>;
  }
}
declare module "../evidence/market.js" {
  interface ObservedMarket {
    suspensions: Suspensions;
  }
}

export const quotingChecks: FamilyChecks = {
  family: quoting,
  questions: QUESTIONS,
  properties: QUOTING,
  precedence: 70,
  scenarios: QUOTING_SCENARIOS,
  faults: QUOTING_FAULTS,
  variants: QUOTING_VARIANTS,
  generating: QUOTING_GENERATING,
  observing: { watch: watchDuties },
  shrinking: {
    passes: (scope) => [plainerBand(scope)],
    // The ordinary stock is the one with a pause trigger, which `plainerBand` moves toward.
    keepsFact: (field, session) => field === "pauseTrigger" && hasOrder(session, ({ obligation }) => obligation),
  },
  blaming: QUOTING_BLAMING,
};
