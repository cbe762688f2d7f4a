import type { Order } from "../engine/order.js";
import type { Time } from "../market/time.js";
import type { Amendment } from "../rulebook.js";
import type { EntryCheck } from "../rules.js";
import { GTD_CLAUSES } from "./clauses.js";

export const expiryOf = (order: Order): Time => order.terms.expireTime ?? Number.POSITIVE_INFINITY;

/** The pegs that must be day orders refuse `gtd` under their own clauses. */
const hasTimeToRun: EntryCheck = ({ terms: { tif, expireTime } }, { venue }) =>
  expireTime === undefined ? tif !== "gtd" : tif === "gtd" && expireTime > venue.time;

export const GOOD_TILL_DATE: Amendment = {
  clauses: GTD_CLAUSES,
  events: ["clock"],
  entry: { "gtd.expire": hasTimeToRun },
  rules: (inherited) => ({
    watches: (order) => order.terms.expireTime !== undefined || inherited.watches(order),

    nextTimer: (market) => {
      let next = inherited.nextTimer(market);
      for (const order of market.watched) next = Math.min(next, expiryOf(order));
      return next;
    },

    expire: (market) => {
      inherited.expire(market);
      for (const order of market.selectInTurn((each) => expiryOf(each) <= market.venue.time))
        market.remove(order, "gtd.expire");
    },
  }),
};
