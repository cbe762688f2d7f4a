import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { GOOD_TILL_DATE } from "./rules.js";

const DEFINITIONS = {
  features: ["gtd"],
  timesInForce: { gtd: { phrase: "GTD", clause: "gtd.expire", entryClause: "gtd.expire" } },
  terms: {
    expireTime: {
      type: "time",
      feature: "gtd",
      clauses: ["gtd.expire"],
      entryClause: "gtd.expire",
      phrase: "until {}",
      dependsOn: ["tif"],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    gtd: typeof DEFINITIONS;
  }
}

/** Good-till-date orders, which end at a time of their own within the day. */
export const gtd: Family = {
  ...DEFINITIONS,
  name: "gtd",
  layer: 125,
  amendments: () => [GOOD_TILL_DATE],
};
