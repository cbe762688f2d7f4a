import type { Market } from "../engine/market.js";
import type { Order, Pairing } from "../engine/order.js";
import { type Sweep, sweep } from "../engine/sweep.js";
import type { Amendment } from "../rulebook.js";
import { STP_CLAUSES } from "./clauses.js";

/** stp.scope */
export function isSelfTrade({ taker: { terms: a }, maker: { terms: b } }: Pairing): boolean {
  if (a.stp === undefined || b.stp === undefined || a.firm !== b.firm) return false;
  return a.stpGroup === undefined || b.stpGroup === undefined || a.stpGroup === b.stpGroup;
}

/** The shares that each order loses, by the taker's value. */
function losses(taker: Order, maker: Order): [taker: number, maker: number] {
  const least = Math.min(taker.open, maker.open);
  switch (taker.terms.stp) {
    case "cancel-newest":
      return [taker.open, 0];
    case "cancel-oldest":
      return [0, maker.open];
    case "cancel-smallest":
      return [taker.open === least ? least : 0, maker.open === least ? least : 0];
    case "decrement":
      return [least, maker.terms.stp === "decrement" ? least : maker.open];
    default:
      return [taker.open, maker.open];
  }
}

/** Whether the trades fall short of the order's condition of size. Its own rule lets a sweep with no trade stand. */
function isShort(order: Order, { fills }: Sweep, market: Market): boolean {
  const filled = fills.reduce((shares, { qty }) => shares + qty, 0);
  if (filled === 0) return market.venue.rulebook.vocabulary.hasSizeCondition(order.terms);
  return filled < market.rules.minimum(order, order.open + filled);
}

/** Whether an arriving order would have traded, had it not asked for prevention. */
function wouldOtherwiseTrade(order: Order, market: Market): boolean {
  const { terms } = order;
  let trades = false;
  order.terms = { ...terms, stp: undefined };
  sweep(order, market, (trial) => {
    trades = trial.fills.length > 0 && market.rules.keeps(order, trial, market);
    return false;
  });
  order.terms = terms;
  return trades;
}

export const STP: Amendment = {
  clauses: STP_CLAUSES,
  entry: { "stp.scope": ({ terms }) => terms.stp === undefined || terms.firm !== undefined },
  rules: (inherited) => ({
    prevent: (pairing, market) => {
      if (!isSelfTrade(pairing)) return inherited.prevent(pairing, market);
      const { taker, maker } = pairing;
      const clause = `stp.${taker.terms.stp}`;
      const [fromTaker, fromMaker] = losses(taker, maker);
      market.decided("stp.scope", taker, maker);
      return [
        { order: maker, qty: fromMaker, clause },
        { order: taker, qty: fromTaker, clause },
      ].filter(({ qty }) => qty > 0);
    },

    keeps: (order, trial, market) =>
      inherited.keeps(order, trial, market) && !(trial.removals?.length && isShort(order, trial, market)),

    dispose: (order, taken, market) => {
      if (taken.undone?.removals?.length && wouldOtherwiseTrade(order, market)) market.remove(order, "stp.scope");
      else inherited.dispose(order, taken, market);
    },
  }),
};
