import type { Order } from "../engine/order.js";
import type { Amendment } from "../rulebook.js";
import type { EntryCheck, TradeCheck } from "../rules.js";
import { AON_CLAUSES } from "./clauses.js";

export const isAllOrNone = (order: Order): boolean => order.terms.allOrNone;

/** aon.whole */
const mayBeAllOrNone: EntryCheck = ({ terms }) =>
  !terms.allOrNone || (terms.maxFloor === undefined && terms.minQty === undefined);

/** aon.resting */
const takesItWhole: TradeCheck = ({ taker, maker }) => {
  if (taker.state !== "arriving") return !isAllOrNone(taker) && !isAllOrNone(maker);
  return !isAllOrNone(maker) || taker.open >= maker.open;
};

export const ALL_OR_NONE: Amendment = {
  clauses: AON_CLAUSES,
  entry: { "aon.whole": mayBeAllOrNone },
  trade: { "aon.resting": takesItWhole },
  rules: (inherited) => ({
    // aon.whole
    keeps: (order, sweep, market) => {
      if (isAllOrNone(order) && sweep.fills.length > 0) {
        market.decided("aon.whole", order);
        if (order.open > 0) return false;
      }
      return inherited.keeps(order, sweep, market);
    },

    // aon.resting
    takersOf: (order, market) =>
      isAllOrNone(order) ? [] : inherited.takersOf(order, market).filter((taker) => !isAllOrNone(taker)),
    mayStandCrossed: (order) => isAllOrNone(order) || inherited.mayStandCrossed(order),
    watches: (order) => isAllOrNone(order) || inherited.watches(order),

    noteTrade: (pairing, market) => {
      inherited.noteTrade(pairing, market);
      if (isAllOrNone(pairing.maker)) market.decided("aon.resting", pairing.taker, pairing.maker);
    },
  }),
};
