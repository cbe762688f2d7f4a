import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { MDO } from "./rules.js";

const DEFINITIONS = {
  features: ["mdo"],
  kinds: { mdo: { phrase: "MDO", clause: "mdo.peg", entryClause: "mdo.terms" } },
  settings: {
    mdoPostOnly: {
      type: ["reject", "accept"],
      meaning: "Whether a Post Only MDO is rejected, or is accepted and follows `edge.post-only`",
      tried: [],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    mdo: typeof DEFINITIONS;
  }
}

/** The Midpoint Discretionary Order. */
export const mdo: Family = {
  ...DEFINITIONS,
  name: "mdo",
  layer: 70,
  filing: "edga-2025",
  brings: ["edge", "peg"],
  amendments: () => [MDO],
};
