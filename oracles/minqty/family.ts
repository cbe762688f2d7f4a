import { type Family, hasFamily } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { MIN_QTY } from "./rules.js";

const DEFINITIONS = {
  features: ["min-qty"],
  terms: {
    minQty: {
      type: "shares",
      feature: "min-qty",
      clauses: ["minqty.resting"],
      entryClause: "minqty.eligible",
      phrase: "min {}",
      sizeCondition: true,
    },
    minQtyMode: {
      type: ["aggregate", "each"],
      default: "aggregate",
      feature: "min-qty",
      clauses: ["minqty.each"],
      phrase: "{}",
      dependsOn: ["minQty"],
    },
  },
  settings: {
    minQtyMisuse: {
      type: ["reject", "ignore"],
      meaning: "Whether a minimum that an order may not have gets it rejected or is dropped",
    },
    minQtyRests: {
      type: ["keep", "drop"],
      meaning:
        "Whether a minimum still holds once the order rests, or is tested on arrival only and may go on any order",
      tried: [],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    minqty: typeof DEFINITIONS;
  }
}

/** Orders that trade only in at least some number of shares. */
export const minqty: Family = {
  ...DEFINITIONS,
  name: "minqty",
  layer: 110,
  filing: "edgx-2017",
  brings: ["replace"],
  amendments: () => [MIN_QTY],
  conflict: (mixture) =>
    hasFamily(mixture, "pilot")
      ? "minqty and pilot each say where a hidden order is ranked and whom it trades with, and no filing says which goes first"
      : undefined,
};
