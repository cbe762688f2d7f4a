import { match } from "ts-pattern";
import type { Amendment } from "../rulebook.js";
import { REPLACE_CLAUSES } from "./clauses.js";

/** EDGX 11.10(e)(3). The base already assumes its list of terms, less the minimum quantity. */
export const REPLACE: Amendment = {
  clauses: REPLACE_CLAUSES,
  rules: (inherited) => ({
    mayChange: (term, order, request, market) => {
      const clause = match(term)
        .with("maxFloor", () => "replace.max-floor")
        .with("minQty", "minQtyMode", () => "replace.min-qty")
        .otherwise(() => "replace.terms");
      market.decided(clause, order);
      return term === "minQty" ? order.terms.minQty !== undefined : inherited.mayChange(term, order, request, market);
    },
  }),
};
