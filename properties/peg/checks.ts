import { peg } from "../../oracles/peg/family.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { PEG_FAULTS } from "./faults.js";
import { PEG_GENERATING } from "./generating.js";
import { PEG_SCENARIOS } from "./scenarios.js";
import { PEG_VARIANTS } from "./variants.js";

export const pegChecks: FamilyChecks = {
  family: peg,
  scenarios: PEG_SCENARIOS,
  faults: PEG_FAULTS,
  variants: PEG_VARIANTS,
  generating: PEG_GENERATING,
  blaming: { traits: (session) => (hasOrder(session, ({ offset }) => offset !== undefined) ? ["offset"] : []) },
};
