import { familyOf } from "../../oracles/clause.js";
import type { Event, Mark } from "../../oracles/market/events.js";
import { replace } from "../../oracles/replace/family.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { entryOf, lastEvent } from "../blame/trial.js";
import { doubt } from "../evidence/requests.js";
import type { Step } from "../evidence/step.js";
import type { FamilyChecks } from "../family.js";
import { REPLACE_FAULTS } from "./faults.js";
import { REPLACE } from "./properties.js";
import { REPLACE_SCENARIOS } from "./scenarios.js";
import { REPLACE_VARIANTS } from "./variants.js";

/**
 * The filed list names the sell marks long and short, and came to name short exempt only in 2023. The short-sale
 * family's own clause settles the point.
 */
const changesExemptMark = (event: Event, from: Mark | undefined, clauses: Step["clauses"]): boolean =>
  event.type === "replace" &&
  clauses.has("replace.terms") &&
  !clauses.has("ssr.replace") &&
  ((from === "sell-short-exempt" && (event.side === "sell" || event.side === "sell-short")) ||
    (event.side === "sell-short-exempt" && (from === "sell" || from === "sell-short")));

export const replaceChecks: FamilyChecks = {
  family: replace,
  properties: REPLACE,
  precedence: 50,
  scenarios: REPLACE_SCENARIOS,
  faults: REPLACE_FAULTS,
  variants: REPLACE_VARIANTS,
  generating: {
    isUnsettled: (event, { venue }) =>
      "id" in event && changesExemptMark(event, venue.orders.get(event.id)?.terms.side, venue.rulebook.clauses),
  },
  observing: {
    watch: (observer) => ({
      began(event) {
        const order = event.type === "replace" ? observer.order(event.id) : undefined;
        if (!order || !changesExemptMark(event, order.terms.side, observer.clauses)) return;
        observer.recall(order);
        doubt(order);
      },
    }),
  },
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
