import { type Family, hasFamily } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { ON_DECLARED_TICK, QUOTES_TO_FOLLOW, WITHOUT_ROUTING } from "./plain-book.js";
import { DISPLAYED_PEGS, PEG, SUPPLEMENTAL_LAST } from "./rules.js";

const OFFSET_KINDS = ["primary-peg", "market-peg", "mdo"] as const;

const DEFINITIONS = {
  features: ["primary-peg", "market-peg", "midpoint-peg", "supplemental-peg"],
  kinds: {
    "primary-peg": { phrase: "Primary Peg", clause: "peg.primary" },
    "market-peg": { phrase: "Market Peg", clause: "peg.market" },
    "midpoint-peg": { phrase: "Midpoint Peg", clause: "peg.midpoint" },
    "supplemental-peg": { phrase: "Supplemental Peg", clause: "peg.supplemental" },
  },
  terms: {
    offset: { type: "amount", sentWith: OFFSET_KINDS, phrase: "offset {}", onlyOn: OFFSET_KINDS, placesOrder: true },
    midpoint: {
      type: ["no-lock", "alternate"],
      sentWith: ["midpoint-peg"],
      clauses: ["peg.midpoint"],
      phrase: "{}",
      onlyOn: ["midpoint-peg"],
      placesOrder: true,
    },
  },
  settings: {
    offsetOffTick: {
      type: ["reject", "round"],
      meaning:
        "Whether an offset that is off the tick gets the order rejected, or the pegged price is rounded down for a buy and up for a sell",
      tried: [],
    },
    midpointOffTick: {
      type: ["unstated", "passive", "down", "up", "exact"],
      meaning:
        "On a plain book, whether a midpoint between two declared ticks is never asked about, is rounded down for a buy and up for a sell, is rounded down or up on both sides, or is kept",
      tried: [],
    },
    pegReference: {
      type: ["nbbo", "away", "own"],
      meaning: "Whether pegs follow the NBBO, the away quote alone, or the book's own best prices alone",
      tried: [],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    peg: typeof DEFINITIONS;
  }
}

/** Orders whose price follows the national best bid and offer. */
export const peg: Family = {
  ...DEFINITIONS,
  name: "peg",
  layer: 30,
  amendments: (base) =>
    hasFamily(base, "nms")
      ? [PEG, DISPLAYED_PEGS, ...(hasFamily(base, "edge") ? [] : [SUPPLEMENTAL_LAST])]
      : [QUOTES_TO_FOLLOW, PEG, ON_DECLARED_TICK, WITHOUT_ROUTING],
};
