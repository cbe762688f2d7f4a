import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { TIERS, TRIGGERS } from "./bands.js";
import { QUOTING } from "./rules.js";
import { SUSPENSIONS } from "./suspensions.js";

const DEFINITIONS = {
  features: ["quoting"],
  terms: {
    obligation: { type: "flag", default: false, feature: "quoting", phrase: "obligation", dependsOn: ["firm"] },
  },
  events: {
    // An excuse with no firm is for all firms.
    excuse: {
      fields: {
        symbol: { type: "text" },
        reason: { type: ["outage", "granted"] },
        active: { type: "flag" },
        firm: { type: "text", optional: true },
      },
      sentWith: ["quoting"],
    },
    // A firm's whole record. Capital stays a decimal string, since it can outgrow micro-dollars.
    firm: {
      fields: {
        firm: { type: "text" },
        symbols: { type: "symbols" },
        netCapital: { type: "decimal", optional: true },
        requiredCapital: { type: "decimal", optional: true },
        traders: {
          type: { each: { id: { type: "text" }, suspended: { type: "flag", optional: true } } },
          optional: true,
        },
        clearing: { type: ["direct", "service", "correspondent", "none"], optional: true },
      },
      sentWith: ["quoting", "registration", "mm-peg"],
    },
  },
  settings: {
    tierPrice: {
      type: ["reference", "previous-close"],
      meaning: "Which price says whether a Tier 2 stock is under $1.00",
    },
    earlyClose: {
      type: ["clock", "relative"],
      meaning: "Whether the afternoon window opens at 15:35 or 25 minutes before the close",
    },
  },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    quoting: typeof DEFINITIONS;
  }
}

/** A market maker's duty to quote both sides. NSX goes by pause triggers, and EDGX by tiers. */
export const quoting: Family = {
  ...DEFINITIONS,
  name: "quoting",
  layer: 50,
  filing: "edgx-2015",
  brings: ["nms"],
  amendments: ({ builtOn }) => (builtOn === "nsx-2010" ? [QUOTING, TRIGGERS] : [QUOTING, TIERS, SUSPENSIONS]),
  phrases: {
    excuse: ({ reason, active, firm }, { where, named }) =>
      `excuse${where} (${reason}) ${active ? "begins" : "ends"} for ${firm === undefined ? "all firms" : named(firm)}`,
    firm: ({ firm, symbols, netCapital, requiredCapital, traders, clearing }, { named, fewOf }) => {
      const people = traders?.map(({ id, suspended }) => named(id) + (suspended ? " (suspended)" : ""));
      const parts = [
        `firm ${named(firm)} ${symbols.length ? `registered in ${fewOf(symbols.map(named)).join(" ")}` : "not registered"}`,
        netCapital && `net capital ${netCapital}`,
        requiredCapital && `required capital ${requiredCapital}`,
        people && (people.length ? `traders ${fewOf(people).join(" and ")}` : "no traders"),
        clearing && `clearing ${clearing}`,
      ];
      return parts.filter(Boolean).join(", ");
    },
  },
};
