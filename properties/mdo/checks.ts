import { mdo } from "../../oracles/mdo/family.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { DISCRETION } from "./discretion.js";
import { MDO_FAULTS } from "./faults.js";
import { MODIFIERS } from "./modifiers.js";
import { PEGGING } from "./pegging.js";
import { QUESTIONS } from "./questions.js";
import { MDO_SCENARIOS } from "./scenarios.js";
import { MDO_VARIANTS } from "./variants.js";

export const mdoChecks: FamilyChecks = {
  family: mdo,
  questions: QUESTIONS,
  properties: [...MODIFIERS, ...PEGGING, ...DISCRETION],
  precedence: 10,
  scenarios: MDO_SCENARIOS,
  faults: MDO_FAULTS,
  variants: MDO_VARIANTS,
  generating: {
    addTerms(terms, { script, uses }) {
      if (terms.kind !== "mdo") return;
      terms.tif = undefined;
      if (script.exchange.venue.settings.mdoPostOnly === "accept" && uses("post-only", 30)) terms.postOnly = true;
    },
    // Whether a Post Only order takes depends on its limit, and nothing says what stands in for one.
    isUnsettled: (event, { venue }) =>
      venue.settings.mdoPostOnly === "accept" &&
      event.type === "order" &&
      event.kind === "mdo" &&
      event.postOnly === true &&
      event.price === undefined,
  },
  observing: { isUnusual: (terms) => terms.kind === "mdo" && hasSizeCondition(terms) },
  blaming: { needed: (session) => (hasOrder(session, ({ kind }) => kind === "mdo") ? [["mdo.peg", 2]] : []) },
};
