import type { Clause } from "../clause.js";

const filed = { citation: "EDGX 11.10(e)(3)", filedIn: ["edgx-2017"], settings: ["fixedTerms"] } as const;

export const REPLACE_CLAUSES: readonly Clause[] = [
  {
    ...filed,
    id: "replace.terms",
    rule: "A replace may turn a limit order into a market order and change its price, stop price, sell mark, Max Floor, size or minimum quantity, and nothing else.",
    readings: [
      "Short exempt is a sell mark.",
      "A replace that changes anything else is rejected, or that part of it is ignored, as `fixedTerms` says.",
      "A stop price cannot be added or removed.",
    ],
    needs: ["replace"],
  },
  {
    ...filed,
    id: "replace.max-floor",
    rule: "Max Floor may be changed only on an order that has a reserve.",
    needs: ["replace", "replace-terms", "reserve"],
  },
  {
    ...filed,
    id: "replace.min-qty",
    rule: "A replace may change the minimum of an order that has one, but cannot add or remove the instruction or switch its mode.",
    readings: ["Only a minimum that changes is tested against the new size."],
    needs: ["replace", "replace-terms", "min-qty", "hidden"],
  },
  {
    id: "replace.sender",
    rule: "Only the user who entered an order may cancel or replace it.",
    citation: "EDGX 11.10(e)",
    filedIn: ["edgx-2017"],
    notTestable: "The protocol has one sender, so a request from another cannot be put.",
  },
];
