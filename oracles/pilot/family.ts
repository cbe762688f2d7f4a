import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { PILOT } from "./rules.js";

const DEFINITIONS = {
  features: ["retail-program"],
  terms: {
    retailProgram: {
      type: "flag",
      default: false,
      feature: "retail-program",
      clauses: ["pilot.retail"],
      entryClause: "pilot.retail",
      phrase: "retail",
      notWith: ["routable"],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    pilot: typeof DEFINITIONS;
  }
}

/** The Tick Size Pilot. Sessions take a date on which it ran. */
export const pilot: Family = {
  ...DEFINITIONS,
  name: "pilot",
  layer: 100,
  filing: "edga-2016",
  brings: ["edge", "mmpeg"],
  amendments: () => [PILOT, { date: "2017-03-15" }],
};
