import { mayBePostOnly } from "../book/entry.js";
import type { Order } from "../engine/order.js";
import { above, capped, higher } from "../market/mirror.js";
import { DOLLAR } from "../market/price.js";
import { offsetFrom, pegEntry } from "../peg/rules.js";
import type { Amendment } from "../rulebook.js";
import { MDO_CLAUSES } from "./clauses.js";

const isMdo = (order: Order) => order.terms.kind === "mdo";
const canBePriced = pegEntry("mdo");

export const MDO: Amendment = {
  clauses: MDO_CLAUSES,
  entry: {
    "edge.post-only": (order, market) =>
      (isMdo(order) && market.venue.settings.mdoPostOnly === "accept") || mayBePostOnly(order, market),
    "mdo.terms": (order, market) =>
      !isMdo(order) || (order.terms.tif === "day" && !order.terms.routable && canBePriced(order, market)),
    "mdo.modifiers": ({ terms }, { venue }) =>
      terms.kind !== "mdo" ||
      ((!terms.postOnly || venue.settings.mdoPostOnly === "accept") &&
        !terms.iso &&
        !terms.discretion &&
        terms.stopPrice === undefined &&
        terms.maxFloor === undefined &&
        !venue.rulebook.vocabulary.hasSizeCondition(terms)),
  },
  trade: {
    // A price at or short of the maker's own is the maker's rank or a half-tick, which the clause allows.
    "mdo.sub-penny": ({ taker, maker, price }, market) =>
      !(isMdo(taker) || isMdo(maker)) ||
      price < DOLLAR ||
      price % market.parameters.tick === 0 ||
      price === market.midpoint ||
      above(maker.side, maker.ranked, price),
  },
  rules: (inherited) => ({
    // mdo.peg
    peggedPrice: (order, market) => {
      if (!isMdo(order)) return inherited.peggedPrice(order, market);
      const { midpoint } = market;
      const pegged = offsetFrom(market.nbbo[order.side], market.rules.mdoOffset(order, market), order, market);
      return pegged === undefined || midpoint === null ? undefined : capped(order.side, pegged, midpoint);
    },
    mdoOffset: (order) => order.terms.offset ?? 0,

    // mdo.discretion, mdo.limit
    stretch: (order, market) => {
      const { side, ranked, terms } = order;
      if (!isMdo(order)) return inherited.stretch(order, market);
      return higher(side, ranked, capped(side, market.midpoint ?? ranked, terms.price));
    },

    place: (order, market) => {
      const placement = inherited.place(order, market);
      if (!isMdo(order) || placement === undefined) return placement;
      const fresh = order.state !== "resting";
      if (placement.ranked === order.terms.price && (fresh || placement.ranked !== order.ranked)) {
        market.placed("mdo.limit", order);
      }
      if (!fresh && order.shown >= market.roundLot && above(order.side, order.ranked, placement.ranked)) {
        market.placed("mdo.not-nbbo", order);
      }
      return placement;
    },

    noteTrade: (pairing, market) => {
      inherited.noteTrade(pairing, market);
      const { taker, maker, price } = pairing;
      for (const order of [taker, maker].filter(isMdo)) {
        if (above(order.side, price, order.ranked)) market.decided("mdo.discretion", taker, maker);
        if (price >= DOLLAR && price % market.parameters.tick !== 0) market.decided("mdo.sub-penny", taker, maker);
      }
    },
  }),
};
