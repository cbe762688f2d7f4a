import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import { opposite } from "../market/events.js";
import { above, capped, higher, plus, roundDown } from "../market/mirror.js";
import { percentOf } from "../market/percent.js";
import type { Price } from "../market/price.js";
import { awayLimit, isReleased } from "../nms/slide.js";
import type { Amendment } from "../rulebook.js";
import type { Rules } from "../rules.js";
import { PILOT_ENTRY, PILOT_TRADE } from "./checks.js";
import { PILOT_CLAUSES } from "./clauses.js";
import { groupOf, inGroupThree, inTestGroup, pilotGroup } from "./scope.js";

/** pilot.market-peg-swap: the market pegs at the head of the queue that an arriving Post Only order locks. */
const takersOf: Rules["takersOf"] = (order, market) => {
  if (!order.terms.postOnly || order.terms.retailProgram || !inTestGroup(market)) return [];
  const price = market.rules.reach(order, market);
  const queue = market.book[opposite(order.side)].orders(price);
  const isLockedPeg = (peg: Order) => peg.terms.kind === "market-peg" && peg.ranked === price;
  const firstOther = queue.findIndex((each) => each.terms.kind !== "market-peg");
  for (const peg of queue.filter(isLockedPeg)) market.decided("pilot.market-peg-swap", order, peg);
  return (firstOther < 0 ? queue : queue.slice(0, firstOther)).filter(isLockedPeg);
};

/** pilot.collar: the highest price that still rounds down to within 5% of the quote. */
function roundedCollar({ side }: Order, quote: Price, { parameters }: Market): Price {
  const bound = plus(side, quote, percentOf(quote, parameters.collarPercent).down);
  return plus(side, roundDown(side, bound, parameters.pilotTick), parameters.pilotTick - 1);
}

/** pilot.hidden-midpoint */
function rankAtMidpoint(order: Order, market: Market): Price {
  const own = market.rules.ownPrice(order, market);
  const ranked = capped(order.side, own, market.midpoint ?? awayLimit(order, market));
  if (ranked !== order.ranked) market.placed("pilot.hidden-midpoint", order);
  return ranked;
}

/** pilot.slide-cancel: whether a slide-once order would move onto a hidden order on the other side. */
function wouldMeetHidden(order: Order, market: Market): boolean {
  if (order.terms.slide !== "once" || !isReleased(order, market)) return false;
  const contra = market.book[opposite(order.side)].orders(order.lockingPrice);
  return contra.some(({ hidden, ranked }) => hidden && ranked === order.lockingPrice);
}

export const PILOT: Amendment = {
  clauses: PILOT_CLAUSES,
  entry: PILOT_ENTRY,
  trade: PILOT_TRADE,
  rules: (inherited) => ({
    pilotGroup,
    takersOf,
    // pilot.quote-increment, pilot.mm-peg-rounding
    tick: (price, market) => (inTestGroup(market) ? market.parameters.pilotTick : inherited.tick(price, market)),
    isHidden: (terms) => terms.retailProgram || inherited.isHidden(terms),

    collar: (order, quote, market) => {
      const usual = inherited.collar(order, quote, market);
      return inTestGroup(market) ? higher(order.side, usual, roundedCollar(order, quote, market)) : usual;
    },

    rankHidden: (order, market) =>
      inGroupThree(market) ? rankAtMidpoint(order, market) : inherited.rankHidden(order, market),

    // pilot.slide
    rankSlid: (order, display, lockingPrice, market) => {
      if (!inGroupThree(market)) return inherited.rankSlid(order, display, lockingPrice, market);
      const ranked = higher(order.side, display, capped(order.side, market.midpoint ?? display, lockingPrice));
      if (ranked !== order.ranked) market.placed("pilot.slide", order);
      return ranked;
    },

    unslide: (order, market) => {
      if (!inGroupThree(market) || !wouldMeetHidden(order, market)) return inherited.unslide(order, market);
      market.decided("pilot.slide-cancel", order);
      return undefined;
    },

    arrive: (order, market) => {
      const { kind, price = 0 } = order.terms;
      if (!inTestGroup(market)) {
        if (market.security.pilotGroup && price % market.parameters.pilotTick !== 0)
          market.decided("pilot.scope", order);
      } else if (kind === "mm-peg") {
        market.placed("pilot.mm-peg-rounding", order);
      }
      inherited.arrive(order, market);
    },

    noteTrade: (pairing, market) => {
      inherited.noteTrade(pairing, market);
      const { taker, maker, price } = pairing;
      if (!inTestGroup(market)) return;
      const note = (clause: string) => market.decided(clause, taker, maker);
      if (taker.terms.kind === "midpoint-peg" || maker.terms.kind === "midpoint-peg") note("pilot.midpoint-price");
      if (price % market.tick(price) === 0) return;
      if (!taker.terms.retailProgram) {
        if (groupOf(market) !== "G1") note("pilot.trade-increment");
        else if (price !== market.midpoint) note("pilot.g1-trading");
      } else if (taker.terms.kind === "market" && above(taker.side, price, unrounded(taker, market))) {
        note("pilot.collar");
      }
    },
  }),
};

/** The last price on the step within a market order's collar. */
const unrounded = ({ side, ranked }: Order, market: Market): Price => market.downToTick(side, ranked);
