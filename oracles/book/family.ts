import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { BOOK } from "./rules.js";

const DEFINITIONS = {
  features: [
    "market",
    "ioc",
    "fok",
    "replace",
    "reduce",
    "replace-terms",
    "post-only",
    "hidden",
    "reserve",
    "settings",
    "all-settings",
    "validation",
    "unique-ids",
    "book",
    "depth",
    "restart",
  ],
  events: { restart: { fields: {}, sentWith: ["restart"] } },
  kinds: { market: { phrase: "market", clause: "book.market" } },
  timesInForce: { ioc: { phrase: "IOC", clause: "book.ioc" }, fok: { phrase: "FOK", clause: "book.fok" } },
  terms: {
    firm: { type: "text", phrase: "for {}" },
    hidden: { type: "flag", feature: "hidden", phrase: "hidden" },
    maxFloor: { type: "shares", feature: "reserve", clauses: ["book.reserve"], phrase: "showing {}" },
    postOnly: {
      type: "flag",
      default: false,
      feature: "post-only",
      clauses: ["edge.post-only", "book.post-only"],
      phrase: "post-only",
    },
  },
  settings: {
    replacePriority: {
      type: ["keep-on-decrease", "always-lose"],
      meaning: "Whether a smaller size keeps an order's place",
    },
    postOnlyReplace: {
      type: ["cancel", "reject"],
      meaning: "Whether a replace that would make a Post Only order take cancels the order or is rejected",
    },
    fixedTerms: {
      type: ["reject", "ignore"],
      meaning: "Whether a replace of a fixed term is rejected, or applied without that term",
    },
    idReuse: {
      type: ["never", "finished"],
      meaning: "Whether an id is used up for the session, or may be used again once its order is finished",
      tried: [],
    },
    reserveRefill: {
      type: ["after-sweep", "each-slice", "in-place"],
      meaning:
        "Whether a reserve order refills at the back once the taker is done, refills at the back as each slice is used up, or trades whole in its own place",
      tried: [],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    book: typeof DEFINITIONS;
  }
}

/** Any order book with price-time priority. Every rulebook has it. */
export const book: Family = {
  ...DEFINITIONS,
  name: "book",
  layer: 0,
  amendments: () => [BOOK],
  phrases: { restart: () => "the engine restarts" },
};
