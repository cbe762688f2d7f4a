import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { MM_PEG } from "./rules.js";

const DEFINITIONS = {
  features: ["mm-peg"],
  kinds: { "mm-peg": { phrase: "MM Peg", clause: "mmpeg.price", entryClause: "mmpeg.eligible" } },
  settings: {
    mmPegInnerPoints: {
      type: "decimal",
      default: "4",
      meaning: "How many points inside the Designated Percentage a Market Maker Peg is priced anew. Illustrative",
      tried: ["1", "2.5", "6"],
      guesses: ["2", "3", "5", "1", "6", "0", "0.5", "1.5", "2.5", "3.5", "4.5", "7", "8"],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    mmpeg: typeof DEFINITIONS;
  }
}

/** The Market Maker Peg, which keeps a quote within the percentages of the quoting obligation. */
export const mmpeg: Family = {
  ...DEFINITIONS,
  name: "mmpeg",
  layer: 40,
  filing: "edga-2016",
  brings: ["peg", "quoting"],
  amendments: () => [MM_PEG],
};
