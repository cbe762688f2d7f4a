import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { STOP } from "./rules.js";

const DEFINITIONS = {
  features: ["stop"],
  terms: {
    stopPrice: {
      type: "price",
      feature: "stop",
      clauses: ["edge.stop", "book.stop"],
      phrase: "stop {}",
      onlyOn: ["limit", "market"],
      placesOrder: true,
    },
  },
  settings: {
    stopTrigger: {
      type: ["sale", "regular-sale", "own-trade"],
      meaning:
        "Whether a stop is elected by any sale, by a regular-way sale, or by the book's own trades. Without `nms` it is always by those trades",
      tried: [],
    },
    stopOnEntry: {
      type: ["wait", "elect"],
      meaning:
        "Whether a new stop that the last trade or sale has already reached waits for another, or arrives at once",
      tried: [],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    stop: typeof DEFINITIONS;
  }
}

/** Orders that wait off the book until the market reaches a price. */
export const stop: Family = {
  ...DEFINITIONS,
  name: "stop",
  layer: 15,
  amendments: () => [STOP],
};
