import type { FullTerms } from "../../oracles/market/events.js";
import { runIn, withRules } from "../faults/planting.js";

const changing = (changed: keyof FullTerms, allowed: boolean) =>
  withRules((inherited) => ({
    mayChange: (term, order, request, market) =>
      term === changed ? allowed : inherited.mayChange(term, order, request, market),
  }));

export const REPLACE_FAULTS = runIn("edgx-2017", [
  {
    id: "replace-changes-display",
    clause: "replace.terms",
    mistake: "A replace may hide a displayed order, or show a hidden one.",
    plant: changing("hidden", true),
  },
  {
    id: "replace-makes-a-peg",
    clause: "replace.terms",
    mistake: "A replace may turn a limit order into any other kind, not only a market order.",
    plant: withRules((inherited) => ({
      mayChange: (term, order, request, market) =>
        term === "kind" ? order.terms.kind === "limit" : inherited.mayChange(term, order, request, market),
    })),
  },
  {
    id: "replace-refuses-sell-marks",
    clause: "replace.terms",
    mistake: "A replace may not change a sell to a short sale, or back.",
    plant: changing("side", false),
  },
  {
    id: "replace-adds-a-reserve",
    clause: "replace.max-floor",
    mistake: "A replace may give a Max Floor to an order with no reserve.",
    plant: (base) => ({
      rules: (inherited) => ({
        ...changing("maxFloor", true)(base).rules?.(inherited),
        keepsStamp: (changed, order, terms, market) =>
          (order.terms.maxFloor === undefined) === (terms.maxFloor === undefined) &&
          inherited.keepsStamp(changed, order, terms, market),
      }),
    }),
  },
  {
    id: "replace-adds-a-minimum",
    clause: "replace.min-qty",
    mistake: "A replace may give a minimum to an order that has none.",
    plant: changing("minQty", true),
  },
  {
    id: "replace-refuses-a-new-minimum",
    clause: "replace.min-qty",
    mistake: "A replace may not change an order's minimum.",
    plant: changing("minQty", false),
  },
]);
