import { book } from "../../oracles/book/family.js";
import { familyOf } from "../../oracles/clause.js";
import type { FamilyChecks } from "../family.js";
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

export const bookChecks: FamilyChecks = {
  family: book,
  questions: QUESTIONS,
  properties: [...REQUESTS, ...PRICES, ...INSTRUCTIONS, ...PRIORITY],
  precedence: 100,
  scenarios: BOOK_SCENARIOS,
  faults: [...MATCHING_FAULTS, ...ORDER_FAULTS],
  variants: BOOK_VARIANTS,
  generating: BOOK_GENERATING,
  tolerances: [replacedThenCancelled, acceptedThenCancelled],
  blaming: { requeues: ({ clause, latent }) => clause === "book.replace" || (latent && familyOf(clause) === "book") },
};
