import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { NMS } from "./rules.js";

const STATES = { trading: "trading", halted: "halted", limit: "Limit State", straddle: "Straddle State" } as const;

export const quotePhrase = (bid: string | null, ask: string | null): string =>
  `${bid ?? "no bid"} x ${ask ?? "no offer"}`;

const DEFINITIONS = {
  features: ["iso", "routing", "sliding", "halts"],
  terms: {
    slide: {
      type: ["once", "multiple", "cancel"],
      default: "once",
      feature: { multiple: "sliding" },
      clauses: ["nms.slide"],
      phrase: "slide-{}",
      plainer: ["cancel"],
    },
    iso: {
      type: "flag",
      default: false,
      feature: "iso",
      clauses: ["nms.trade-through"],
      phrase: "ISO",
      onlyOn: ["limit"],
    },
    routable: {
      type: "flag",
      default: false,
      feature: "routing",
      clauses: ["nms.route"],
      phrase: "routable",
      onlyOn: ["limit", "market"],
      notWith: ["iso"],
    },
  },
  events: {
    quote: {
      fields: {
        symbol: { type: "text" },
        bid: { type: "price", nullable: true },
        ask: { type: "price", nullable: true },
      },
    },
    // Both flags default to true.
    sale: {
      fields: {
        symbol: { type: "text" },
        price: { type: "price" },
        primary: { type: "flag", optional: true },
        regular: { type: "flag", optional: true },
      },
    },
    status: {
      fields: { symbol: { type: "text" }, state: { type: ["trading", "halted", "limit", "straddle"] } },
      sentWith: ["halts"],
    },
    clock: { fields: {} },
  },
  settings: {
    hiddenCancelBack: {
      type: ["ignore", "cancel"],
      meaning:
        "Whether `slide: cancel` means nothing on a hidden order, or cancels one that arrives crossing the away offer",
      tried: [],
    },
    crossedMarket: {
      type: ["away-offer", "collar"],
      meaning:
        "Whether a buy is held to the away offer while the away market is crossed, or may pay the greater of $0.05 and 0.5% more",
      tried: [],
    },
    oddLots: {
      type: ["one-price", "aggregate"],
      meaning:
        "Whether displayed odd lots add up to a quotation only at one price, or also across prices, at the worst of them",
      tried: [],
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    nms: typeof DEFINITIONS;
  }
}

/** The national market: away quotes, ticks, sliding, routing, halts and the close. */
export const nms: Family = {
  ...DEFINITIONS,
  name: "nms",
  layer: 10,
  filing: "edgx-2015",
  amendments: () => [NMS],
  phrases: {
    quote: ({ bid, ask }, { where }) => `away quote${where} ${quotePhrase(bid, ask)}`,
    sale: ({ price, primary, regular }, { where }) =>
      [
        `last sale${where} ${price}`,
        primary === false && "not on the primary market",
        regular === false && "not regular way",
      ]
        .filter(Boolean)
        .join(", "),
    status: ({ state }, { where }) => `status${where}: ${STATES[state]}`,
    clock: () => "time passes",
  },
};
