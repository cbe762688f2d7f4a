import { peg } from "../../oracles/peg/family.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { PEG_FAULTS } from "./faults.js";
import { PEG_GENERATING } from "./generating.js";
import { QUESTIONS } from "./questions.js";
import { PEG_SCENARIOS } from "./scenarios.js";
import { PEG_VARIANTS } from "./variants.js";

export const pegChecks: FamilyChecks = {
  family: peg,
  questions: QUESTIONS,
  scenarios: PEG_SCENARIOS,
  faults: PEG_FAULTS,
  variants: PEG_VARIANTS,
  generating: PEG_GENERATING,
  observing: {
    followsOtherQuote: ({ kind, market }) =>
      (market.settings.pegReference !== "nbbo" && kind !== "mdo" && !(kind === "midpoint-peg" && market.inTestGroup)) ||
      (kind === "midpoint-peg" && !market.national && !["unstated", "exact"].includes(market.settings.midpointOffTick)),
  },
  blaming: { traits: (session) => (hasOrder(session, ({ offset }) => offset !== undefined) ? ["offset"] : []) },
};
