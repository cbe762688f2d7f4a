import { aon } from "../../oracles/aon/family.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { AON_FAULTS } from "./faults.js";
import { AON_GENERATING } from "./generating.js";
import { ALL_OR_NONE } from "./properties.js";
import { AON_SCENARIOS } from "./scenarios.js";
import { AON_VARIANTS } from "./variants.js";

export const aonChecks: FamilyChecks = {
  family: aon,
  properties: ALL_OR_NONE,
  precedence: 62,
  scenarios: AON_SCENARIOS,
  faults: AON_FAULTS,
  variants: AON_VARIANTS,
  generating: AON_GENERATING,
  observing: {
    isUnusual: ({ allOrNone, maxFloor, minQty }) => !!allOrNone && (maxFloor !== undefined || minQty !== undefined),
  },
  blaming: { needed: (session) => (hasOrder(session, ({ allOrNone }) => !!allOrNone) ? [["aon.resting", 6]] : []) },
};
