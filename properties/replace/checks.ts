import { familyOf } from "../../oracles/clause.js";
import { replace } from "../../oracles/replace/family.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { entryOf, lastEvent } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { REPLACE_FAULTS } from "./faults.js";
import { REPLACE } from "./properties.js";
import { REPLACE_SCENARIOS } from "./scenarios.js";
import { REPLACE_VARIANTS } from "./variants.js";

export const replaceChecks: FamilyChecks = {
  family: replace,
  properties: REPLACE,
  precedence: 50,
  scenarios: REPLACE_SCENARIOS,
  faults: REPLACE_FAULTS,
  variants: REPLACE_VARIANTS,
  blaming: {
    specificity: 100,
    atEntry(trial, refusal) {
      const event = lastEvent(trial);
      if (event.type !== "replace") return undefined;
      const noted = (trial.expected.at(-1)?.notes ?? [])
        .map(({ clause }) => clause)
        .filter((clause) => familyOf(clause) === "replace");
      const clause = noted.find((each) => each !== "replace.terms") ?? noted[0];
      // An order with a size condition that is wrongly refused is more likely refused for that, unless it is what changed.
      const isRetested =
        !refusal && hasSizeCondition(entryOf(trial.session, event.id) ?? {}) && !hasSizeCondition(event);
      return isRetested ? undefined : clause;
    },
  },
};
