import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import { opposite, SIDES } from "../market/events.js";
import { above, atOrAbove, capped } from "../market/mirror.js";
import { DOLLAR, type Price } from "../market/price.js";
import type { Amendment } from "../rulebook.js";
import type { Rules } from "../rules.js";
import { NMS_CLAUSES } from "./clauses.js";
import { bestQuote, followedBy, protectedPrice } from "./quotes.js";
import { awayLimit, cancelUnslidPostOnly, followSlid, locksAway, rankSlid, slide, unslide } from "./slide.js";

const STANDARD_LOT = 100;

/** Whether an order's price, stop, discretion and offset are all on their steps. */
export function isOnStep(order: Order, market: Market, replaced?: Order): boolean {
  const { price, stopPrice, discretion, offset = 0, kind } = order.terms;
  const fits = (amount: Price, at: Price | null | undefined) => at == null || amount % market.tick(at) === 0;
  // An offset answers to the tick of the quote that the peg followed at entry.
  const isRounded = market.venue.settings.offsetOffTick === "round";
  const followed =
    replaced || isRounded ? null : followedBy(order, market)[kind === "market-peg" ? opposite(order.side) : order.side];
  return (
    fits(price ?? 0, price) && fits(stopPrice ?? 0, stopPrice) && fits(discretion, price) && fits(offset, followed)
  );
}

/** nms.route */
export const isRoutable = ({ terms }: Order, { venue }: Market): boolean =>
  terms.routable && !venue.rulebook.vocabulary.hasSizeCondition(terms);

export const observe: Rules["observe"] = (event, market) => {
  if (event.type === "quote") market.away = { buy: event.bid, sell: event.ask };
  else if (event.type === "sale") market.lastSale = event.price;
  else if (event.type === "status") market.state = event.state;
};

/** nms.hidden-lock. A limit order starts from where it stands, so it does not move back. */
const rankHidden: Rules["rankHidden"] = (order, market) => {
  const most = market.rules.ownPrice(order, market);
  const own = order.pegged || order.heldBy !== undefined ? most : capped(order.side, order.ranked, most);
  const away = market.awayContra(order.side);
  if (away === null || !above(order.side, own, away)) return own;
  const ranked = awayLimit(order, market) as Price;
  if (ranked !== order.ranked) market.placed("nms.hidden-lock", order);
  return ranked;
};

/** nms.hidden-lock, under `hiddenCancelBack: cancel`. It may still lock the away offer. */
function isCancelledBack(order: Order, market: Market): boolean {
  if (order.terms.slide !== "cancel" || market.venue.settings.hiddenCancelBack !== "cancel") return false;
  const away = market.awayContra(order.side);
  if (order.state !== "arriving" || away === null || !above(order.side, order.ranked, away)) return false;
  market.decided("nms.hidden-lock", order);
  return true;
}

export const follow: Rules["follow"] = (order, market) => {
  const placement = market.rules.place(order, market);
  if (placement === undefined) market.remove(order, "nms.slide");
  else if (placement.ranked !== order.ranked || order.state === "waiting") market.reprice(order, placement);
};

export const NMS: Amendment = {
  clauses: NMS_CLAUSES,
  entry: {
    "nms.tick": isOnStep,
    "nms.halt": (_order, market) => market.state !== "halted",
    "nms.close": (_order, { venue }) => venue.time < venue.close,
  },
  rules: (inherited) => ({
    roundLot: () => STANDARD_LOT,
    tick: (price, { parameters }) => (price >= DOLLAR ? parameters.tick : parameters.subDollarTick),
    bestQuote,
    observe,
    unslide,
    rankSlid,
    rankHidden,
    follow,
    watches: (order) => order.hidden || order.pegged || order.lockingPrice !== undefined || inherited.watches(order),

    // nms.trade-through
    reach: (order, market) => {
      const wanted = inherited.reach(order, market);
      return order.terms.iso ? wanted : capped(order.side, wanted, protectedPrice(order.side, market));
    },

    dispose: (order, sweep, market) => {
      const { side, terms, ranked } = order;
      const best = market.book[opposite(side)].best;
      if (best !== undefined && atOrAbove(side, ranked, best) && above(side, best, market.rules.reach(order, market))) {
        market.decided("nms.trade-through", order);
      }
      if (isRoutable(order, market) && terms.tif !== "fok" && locksAway(order, ranked, market)) {
        market.remove(order, "nms.route", "routed");
      } else {
        inherited.dispose(order, sweep, market);
      }
    },

    place: (order, market) => {
      if (order.hidden) {
        if (isCancelledBack(order, market)) return undefined;
        const ranked = market.rules.rankHidden(order, market);
        return ranked > 0 ? { ranked, display: null } : undefined;
      }
      const slides = !order.terms.iso && locksAway(order, order.ranked, market);
      return slides ? slide(order, market) : inherited.place(order, market);
    },

    followQuotes: (market) => {
      followSlid(market);
      const followers = market.selectInTurn((order) => (order.hidden || order.pegged) && !order.awaitsElection);
      for (const order of followers) market.rules.follow(order, market);
    },

    cancelStranded: (market) => cancelUnslidPostOnly(market) || inherited.cancelStranded(market),

    // nms.halt
    settle: (market) => {
      if (market.state !== "halted") inherited.settle(market);
    },

    // nms.close
    timers: (venue) => [...inherited.timers(venue), venue.close],
    strike: (market) => {
      if (market.venue.time !== market.venue.close) return;
      const resting = SIDES.flatMap((side) => market.book[side].orders());
      for (const order of new Set([...resting, ...market.watched])) market.remove(order, "nms.close");
    },
  }),
};
