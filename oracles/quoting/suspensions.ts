import type { Market } from "../engine/market.js";
import type { Amendment } from "../rulebook.js";
import { SUSPENSION_CLAUSES } from "./clauses.js";

/** The clause that suspends a firm's obligation, if any. */
function suspension(firm: string, market: Market): string | undefined {
  if (market.awaitsReopening) return "quoting.halt";
  if (market.state === "limit" || market.state === "straddle") return "quoting.luld";
  return market.excuses.some((excuse) => (excuse.firm ?? firm) === firm) ? "quoting.excused" : undefined;
}

/** EDGX 11.20(d)(1)(A) to (C). */
export const SUSPENSIONS: Amendment = {
  clauses: SUSPENSION_CLAUSES,
  rules: (inherited) => ({
    isSuspended: (firm, market) => {
      const clause = suspension(firm, market);
      if (clause !== undefined && market.obligations.get(firm)?.buy !== "suspended") market.decided(clause);
      return clause !== undefined;
    },

    observe: (event, market) => {
      if (event.type === "status" && event.state === "halted") {
        market.awaitsReopening = true;
      } else if (
        event.type === "sale" &&
        market.state !== "halted" &&
        event.primary !== false &&
        event.regular !== false
      ) {
        market.awaitsReopening = false;
      } else if (event.type === "excuse") {
        const others = market.excuses.filter(({ reason, firm }) => reason !== event.reason || firm !== event.firm);
        market.excuses = event.active ? [...others, event] : others;
      }
      inherited.observe(event, market);
    },
  }),
};
