import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { HOLDING } from "../nms/bounds.js";
import { LULD } from "./rules.js";

const DEFINITIONS = {
  features: ["luld"],
  events: {
    bands: {
      fields: {
        symbol: { type: "text" },
        lower: { type: "price", nullable: true },
        upper: { type: "price", nullable: true },
      },
      sentWith: ["luld"],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    luld: typeof DEFINITIONS;
  }
}

/** Limit Up-Limit Down. The engine is told the price bands, as a securities information processor would tell it. */
export const luld: Family = {
  ...DEFINITIONS,
  name: "luld",
  layer: 124,
  brings: ["nms"],
  amendments: () => [HOLDING, LULD],
  phrases: {
    bands: ({ lower, upper }, { where }) =>
      lower === null && upper === null
        ? `price bands${where} lifted`
        : `price bands${where} ${lower ?? "none"} to ${upper ?? "none"}`,
  },
};
