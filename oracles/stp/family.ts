import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { STP } from "./rules.js";

const DEFINITIONS = {
  features: [
    "stp-cancel-newest",
    "stp-cancel-oldest",
    "stp-cancel-both",
    "stp-cancel-smallest",
    "stp-decrement",
    "stp-group",
  ],
  terms: {
    stp: {
      type: ["cancel-newest", "cancel-oldest", "cancel-both", "cancel-smallest", "decrement"],
      feature: {
        "cancel-newest": "stp-cancel-newest",
        "cancel-oldest": "stp-cancel-oldest",
        "cancel-both": "stp-cancel-both",
        "cancel-smallest": "stp-cancel-smallest",
        decrement: "stp-decrement",
      },
      clauses: ["stp.scope"],
      entryClause: "stp.scope",
      phrase: "STP {}",
      plainer: ["cancel-newest"],
    },
    stpGroup: { type: "text", feature: "stp-group", clauses: ["stp.scope"], phrase: "group {}", plainer: ["A"] },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    stp: typeof DEFINITIONS;
  }
}

/** The values of the term `stp`. */
export const STP_MODES = DEFINITIONS.terms.stp.type;
export type StpMode = (typeof STP_MODES)[number];

/** Self-trade prevention: two orders of one firm are cancelled or cut down rather than trade with each other. */
export const stp: Family = { ...DEFINITIONS, name: "stp", layer: 122, amendments: () => [STP] };
