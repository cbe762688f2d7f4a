import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { EDGE } from "./rules.js";

const DEFINITIONS = {
  features: ["discretion"],
  terms: {
    discretion: {
      type: "amount",
      default: 0,
      feature: "discretion",
      clauses: ["edge.discretion"],
      phrase: "discretion {}",
      placesOrder: true,
    },
  },
  settings: {
    takeFee: {
      type: "decimal",
      default: "0.0030",
      meaning: "The fee for taking, a share. Illustrative, and may be negative",
      tried: ["0.0000", "0.0080", "-0.0020", "0.0180", "0.0600"],
      guesses: ["-0.0020", "0.0000", "0.0040", "0.0085", "0.0200", "0.0500", "0.1000"],
    },
    // The fees count only as a sum, so a guess at the other stands for both.
    makeRebate: {
      type: "decimal",
      default: "0.0020",
      meaning: "The rebate for making, a share. Illustrative, and may be negative",
      tried: ["0.0000", "0.0021", "-0.0030"],
      guesses: [],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    edge: typeof DEFINITIONS;
  }
}

/** What Cboe's EDGA and EDGX books add: classes of priority, Post Only by fees, collars and discretion. */
export const edge: Family = {
  ...DEFINITIONS,
  name: "edge",
  layer: 20,
  brings: ["nms", "stop"],
  amendments: () => [EDGE],
};
