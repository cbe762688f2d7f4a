import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import type { Side } from "../market/events.js";
import { above, minus } from "../market/mirror.js";
import type { Amendment } from "../rulebook.js";
import { QDP_CLAUSES } from "./clauses.js";

/** qdp.duration: the period includes its start and excludes its end. */
const isProtected = (side: Side, market: Market) => market.venue.time < market.qdpUntil[side];

/** Whether losing these displayed shares leaves the venue's best displayed bid below a round lot. */
function depletes(order: Order, shares: number, market: Market): boolean {
  const book = market.book[order.side];
  const { display } = order;
  if (shares === 0 || display === null || display !== book.bestShown(1)) return false;
  return !book.shows(shares + market.roundLot, display);
}

export const QDP: Amendment = {
  clauses: QDP_CLAUSES,
  rules: (inherited) => ({
    protect: (side, market) => {
      market.qdpUntil = { ...market.qdpUntil, [side]: market.venue.time + market.parameters.qdpDurationNs };
    },

    // qdp.duration: the book settles as a period ends.
    nextTimer: (market) => {
      const end = (side: Side) => (isProtected(side, market) ? market.qdpUntil[side] : Number.POSITIVE_INFINITY);
      return Math.min(end("buy"), end("sell"), inherited.nextTimer(market));
    },

    // qdp.trigger
    beforeFill: (fill, market) => {
      inherited.beforeFill(fill, market);
      for (const order of [fill.pairing.maker, fill.pairing.taker]) {
        if (depletes(order, Math.min(order.shown, fill.qty), market)) start("qdp.trigger", order.side, market);
      }
    },

    // qdp.cancel
    cancel: (order, market) => {
      const { qdpCancel } = market.venue.settings;
      const counts = qdpCancel === "enable" || (qdpCancel === "refresh" && isProtected(order.side, market));
      if (counts && order.state === "resting" && depletes(order, order.shown, market)) {
        start("qdp.cancel", order.side, market);
      }
      inherited.cancel(order, market);
    },

    // qdp.ranked-only
    stretch: (order, market) =>
      order.terms.qdp && isProtected(order.side, market) ? order.ranked : inherited.stretch(order, market),

    // A pair that only the period keeps apart is the evidence for it, and for what started it.
    tradePrice: (taker, maker, reach, market) => {
      const price = inherited.tradePrice(taker, maker, reach, market);
      if (!maker.terms.qdp || !above(maker.side, reach, maker.ranked)) return price;
      if (isProtected(maker.side, market) && !above(maker.side, reach, inherited.stretch(maker, market))) {
        for (const clause of ["qdp.ranked-only", "qdp.duration", market.qdpCause[maker.side]]) {
          market.decided(clause, taker, maker);
        }
      } else if (price !== undefined && market.qdpUntil[maker.side] > 0) {
        market.decided("qdp.duration", taker, maker);
      }
      return price;
    },

    // qdp.defaults
    isHidden: (terms) => (terms.qdp && terms.hidden === undefined) || inherited.isHidden(terms),
    mdoOffset: (order, market) => {
      const quote = market.nbbo[order.side];
      if (!order.terms.qdp || order.terms.offset !== undefined || quote === null)
        return inherited.mdoOffset(order, market);
      if (order.state === "arriving") market.placed("qdp.defaults", order);
      return minus(order.side, 0, market.tick(quote));
    },
  }),
};

function start(clause: string, side: Side, market: Market): void {
  market.qdpCause[side] = clause;
  market.rules.protect(side, market);
}
