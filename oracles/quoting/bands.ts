import type { Venue } from "../engine/venue.js";
import { lessPoints } from "../market/percent.js";
import { DOLLAR } from "../market/price.js";
import { MINUTE, OPEN, type Time, USUAL_CLOSE } from "../market/time.js";
import type { Amendment } from "../rulebook.js";
import { PERCENT_TIERS, PERCENT_TRIGGER } from "./clauses.js";

const MORNING_ENDS: Time = OPEN + 15 * MINUTE;
const AFTERNOON_NS = 25 * MINUTE;

/** Every window includes its start and excludes its end. The wide percentages also hold before the open. */
const isMidday = (venue: Venue, afternoon: Time) => venue.time >= MORNING_ENDS && venue.time < afternoon;

const beforeClose = (venue: Venue): Time => venue.close - AFTERNOON_NS;
const tierAfternoon = (venue: Venue): Time =>
  venue.settings.earlyClose === "relative" ? beforeClose(venue) : USUAL_CLOSE - AFTERNOON_NS;

/** quoting.percent-tiers: EDGX 11.20(d)(2)(D) and (E). */
export const TIERS: Amendment = {
  clauses: [PERCENT_TIERS],
  rules: (inherited) => ({
    timers: (venue) => [...inherited.timers(venue), MORNING_ENDS, tierAfternoon(venue)],
    band: (reference, { security, parameters, venue }) => {
      if (security.tier !== 2) return isMidday(venue, tierAfternoon(venue)) ? parameters.tier1 : parameters.tier1Wide;
      const price = venue.settings.tierPrice === "previous-close" ? (security.previousClose ?? reference) : reference;
      return price >= DOLLAR ? parameters.tier2 : parameters.tier2SubDollar;
    },
  }),
};

/** quoting.percent-trigger: NSX 11.8(a)(1)(B)(iv) and (v). */
export const TRIGGERS: Amendment = {
  clauses: [PERCENT_TRIGGER],
  rules: (inherited) => ({
    timers: (venue) => [...inherited.timers(venue), MORNING_ENDS, beforeClose(venue)],
    band: (_reference, { security: { pauseTrigger }, parameters, venue }) => {
      const inEffect = isMidday(venue, beforeClose(venue)) ? pauseTrigger : undefined;
      const trigger =
        pauseTrigger === undefined ? parameters.triggerAbsent : (inEffect ?? parameters.triggerOutOfEffect);
      return {
        designatedPercentage: lessPoints(trigger, parameters.triggerLess.designatedPercentage),
        definedLimit: lessPoints(trigger, parameters.triggerLess.definedLimit),
      };
    },
  }),
};
