import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { QDP } from "./rules.js";

const DEFINITIONS = {
  features: ["qdp"],
  terms: { qdp: { type: "flag", default: false, feature: "qdp", phrase: "QDP", onlyOn: ["mdo"], placesOrder: true } },
  settings: {
    qdpCancel: {
      type: ["refresh", "none", "enable"],
      meaning: "Whether cancelling the best displayed bid restarts a QDP period, does nothing, or also starts one",
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    qdp: typeof DEFINITIONS;
  }
}

/** Quote Depletion Protection, which holds back an MDO's discretion just after the best bid is depleted. */
export const qdp: Family = {
  ...DEFINITIONS,
  name: "qdp",
  layer: 80,
  filing: "edga-2025",
  brings: ["mdo"],
  amendments: () => [QDP],
};
