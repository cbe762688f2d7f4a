import { mayBePostOnly } from "../book/entry.js";
import type { Market } from "../engine/market.js";
import { type Order, PRIORITY } from "../engine/order.js";
import { hasDiscretion } from "../engine/pairing.js";
import { isImmediate, type Kind, opposite } from "../market/events.js";
import { above, atOrAbove, capped, excess, minus, plus } from "../market/mirror.js";
import { percentOf } from "../market/percent.js";
import { DOLLAR, dollars, type Price } from "../market/price.js";
import { protectedPrice } from "../nms/quotes.js";
import type { Amendment } from "../rulebook.js";
import type { Rules } from "../rules.js";
import { EDGE_CLAUSES } from "./clauses.js";

/** edge.priority, among hidden orders. */
const HIDDEN_PRIORITY: Partial<Record<Kind, number>> = {
  limit: PRIORITY.hidden,
  "midpoint-peg": PRIORITY.midpointPeg,
  "supplemental-peg": PRIORITY.supplementalPeg,
};

/** edge.post-only: it takes only where that pays better than posting would. */
const takes: Rules["takes"] = ({ taker, maker, price }, market) => {
  if (!taker.terms.postOnly) return true;
  market.decided("edge.post-only", taker, maker);
  const { takeFee, makeRebate } = market.venue.settings;
  const limit = taker.terms.price ?? taker.ranked;
  return limit < DOLLAR || excess(taker.side, limit, price) >= dollars(takeFee) + dollars(makeRebate);
};

const mayPost: Rules["mayPost"] = ({ side }, { ranked }, declined, market) => {
  const shown = market.book[opposite(side)].bestShown(1);
  if (shown !== null && atOrAbove(side, ranked, shown)) return false;
  return !declined.some(({ maker }) => above(side, ranked, maker.ranked));
};

/** edge.half-tick: whether a maker is ranked, but not shown, at the price of a displayed order on the other side. */
const isLockedByDisplay = (taker: Order, maker: Order, market: Market): boolean =>
  maker.display !== maker.ranked && market.book[taker.side].shows(1, maker.ranked, taker);

function halfTickPrice(taker: Order, maker: Order, reach: Price, market: Market): Price | undefined {
  market.decided("edge.half-tick", taker, maker);
  const price = minus(maker.side, maker.ranked, market.parameters.tick / 2);
  return maker.ranked >= DOLLAR && atOrAbove(taker.side, reach, price) ? price : undefined;
}

/** edge.discretion: the maker gives the least that it must, which is the taker's reach. */
function discretionPrice(taker: Order, maker: Order, reach: Price, market: Market): Price | undefined {
  if (!hasDiscretion(maker)) return undefined;
  // A collar or an away quote bounds the reach, and need not be on the step.
  const bounded = taker.terms.kind === "market" || reach === protectedPrice(taker.side, market);
  // Nor need discretion that is stated in hundredths of a cent, once it reaches past $1.00.
  const price = bounded || taker.terms.discretion > 0 ? market.downToTick(taker.side, reach) : reach;
  const makerReach = capped(maker.side, market.rules.stretch(maker, market), protectedPrice(maker.side, market));
  return atOrAbove(maker.side, makerReach, price) ? price : undefined;
}

/** edge.collar */
const collar: Rules["collar"] = ({ side }, quote, { parameters }) =>
  plus(side, quote, Math.max(parameters.collarAmount, percentOf(quote, parameters.collarPercent).down));

export const EDGE: Amendment = {
  clauses: EDGE_CLAUSES,
  // The logic of edge.stop is that of the family `stop`.
  repeals: ["book.post-only", "book.stop"],
  entry: {
    "edge.post-only": mayBePostOnly,
    "edge.discretion": ({ terms: { discretion, kind, tif } }) =>
      discretion === 0 || (discretion > 0 && kind === "limit" && !isImmediate(tif)),
    "edge.collar": (order, market) =>
      order.terms.kind !== "market" || order.awaitsElection || market.nbbo[opposite(order.side)] !== null,
  },
  rules: (inherited) => ({
    takes,
    mayPost,
    collar,
    priority: (order) =>
      order.hidden ? (HIDDEN_PRIORITY[order.terms.kind] ?? PRIORITY.hiddenPeg) : inherited.priority(order),
    discretionPriority: (order) =>
      order.terms.kind === "mdo" ? PRIORITY.mdoDiscretion : inherited.discretionPriority(order),
    watches: (order) => order.terms.discretion > 0 || inherited.watches(order),

    tradePrice: (taker, maker, reach, market) => {
      const price = inherited.tradePrice(taker, maker, reach, market);
      if (price === undefined) return discretionPrice(taker, maker, reach, market);
      return isLockedByDisplay(taker, maker, market) ? halfTickPrice(taker, maker, reach, market) : price;
    },

    noteTrade: (pairing, market) => {
      inherited.noteTrade(pairing, market);
      const { taker, maker, price } = pairing;
      const stretched = (order: Order) => order.terms.discretion > 0 && above(order.side, price, order.ranked);
      if (stretched(taker) || stretched(maker)) market.decided("edge.discretion", taker, maker);
      const rivals = market.select((order) => order.state === "resting" && order.side === maker.side);
      if (rivals.some((order) => order.ranked === maker.ranked && order.priority !== maker.priority)) {
        market.decided("edge.priority", taker, maker);
      }
    },

    arrive: (order, market) => {
      const quote = market.nbbo[opposite(order.side)];
      if (order.awaitsElection || order.terms.kind !== "market") {
        inherited.arrive(order, market);
      } else if (quote === null) {
        market.remove(order, "edge.collar");
      } else {
        order.cap = market.rules.collar(order, quote, market);
        inherited.arrive(order, market);
      }
    },

    dispose: (order, sweep, market) => {
      const best = market.book[opposite(order.side)].best;
      const collared = order.terms.kind === "market" && best !== undefined && above(order.side, best, order.ranked);
      if (collared) market.decided("edge.collar", order);
      inherited.dispose(order, sweep, market);
    },
  }),
};
