import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { ALL_OR_NONE } from "./rules.js";

const DEFINITIONS = {
  features: ["aon"],
  terms: {
    allOrNone: {
      type: "flag",
      default: false,
      feature: "aon",
      clauses: ["aon.whole"],
      entryClause: "aon.whole",
      phrase: "all-or-none",
      sizeCondition: true,
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    aon: typeof DEFINITIONS;
  }
}

/** Orders that fill wholly or not at all, and may rest until they can. */
export const aon: Family = {
  ...DEFINITIONS,
  name: "aon",
  layer: 115,
  amendments: () => [ALL_OR_NONE],
};
