import { stop } from "../../oracles/stop/family.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { STOP_FAULTS } from "./faults.js";
import { STOP_GENERATING } from "./generating.js";
import { STOPS } from "./properties.js";
import { QUESTIONS, STOP_DEMONSTRATIONS } from "./questions.js";
import { STOP_SCENARIOS } from "./scenarios.js";
import { STOP_VARIANTS } from "./variants.js";
import { watchStops } from "./waiting.js";

export const stopChecks: FamilyChecks = {
  family: stop,
  questions: QUESTIONS,
  demonstrations: STOP_DEMONSTRATIONS,
  properties: STOPS,
  precedence: 95,
  scenarios: STOP_SCENARIOS,
  faults: STOP_FAULTS,
  variants: STOP_VARIANTS,
  generating: STOP_GENERATING,
  observing: { watch: watchStops },
  blaming: {
    requeues: ({ clause }) => clause === "book.stop",
    // A stop that shrinking could not make a plain order is the likeliest cause.
    suspects: ({ session }) =>
      hasOrder(session, ({ stopPrice }) => stopPrice !== undefined) ? [["book.stop", 10]] : [],
  },
};
