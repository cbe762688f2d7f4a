import { book } from "../../oracles/book/family.js";
import { familyOf } from "../../oracles/clause.js";
import { restartChangesNothing } from "../engine/restart.js";
import { RESTART_FAULTS } from "../engine/restart-faults.js";
import { RESTART_SCENARIOS } from "../engine/scenarios.js";
import type { FamilyChecks } from "../family.js";
import { depthIsDisplayed } from "./depth.js";
import { DEPTH_FAULTS } from "./depth-faults.js";
import { BOOK_GENERATING } from "./generating.js";
import { INSTRUCTIONS } from "./instructions.js";
import { MATCHING_FAULTS } from "./matching-faults.js";
import { ORDER_FAULTS } from "./order-faults.js";
import { PRICES } from "./prices.js";
import { PRIORITY } from "./priority.js";
import { QUESTIONS } from "./questions.js";
import { REQUESTS } from "./requests.js";
import { BOOK_SCENARIOS } from "./scenarios.js";
import { acceptedThenCancelled, replacedThenCancelled } from "./tolerances.js";
import { BOOK_VARIANTS } from "./variants.js";
import { clauseBehindDepth, clockForRestart, lessDepth, OBSERVING } from "./views.js";

export const bookChecks: FamilyChecks = {
  family: book,
  questions: QUESTIONS,
  properties: [...REQUESTS, ...PRICES, ...INSTRUCTIONS, ...PRIORITY, depthIsDisplayed, restartChangesNothing],
  precedence: 100,
  scenarios: [...BOOK_SCENARIOS, ...RESTART_SCENARIOS],
  faults: [...MATCHING_FAULTS, ...ORDER_FAULTS, ...DEPTH_FAULTS, ...RESTART_FAULTS],
  variants: BOOK_VARIANTS,
  generating: BOOK_GENERATING,
  tolerances: [replacedThenCancelled, acceptedThenCancelled],
  observing: OBSERVING,
  shrinking: { passes: (scope) => [lessDepth(scope), clockForRestart(scope)] },
  blaming: {
    decides: clauseBehindDepth,
    requeues: ({ clause, latent }) => clause === "book.replace" || (latent && familyOf(clause) === "book"),
  },
};
