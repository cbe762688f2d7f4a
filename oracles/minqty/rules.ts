import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import type { Sweep } from "../engine/sweep.js";
import { opposite } from "../market/events.js";
import { above } from "../market/mirror.js";
import { locksAway } from "../nms/slide.js";
import type { Amendment } from "../rulebook.js";
import type { EntryCheck, Rules, TradeCheck } from "../rules.js";
import { MIN_QTY_CLAUSES } from "./clauses.js";

/** Under `minQtyRests: drop` any order may have a minimum, and it binds only as the order arrives. */
const bindsAtRest = ({ venue }: Market) => venue.settings.minQtyRests === "keep";

/** minqty.eligible. On a replace, only a changed minimum is tested against the size. */
const isEligible: EntryCheck = ({ terms: { minQty, qty, tif }, hidden }, market, replaced) =>
  minQty === undefined ||
  ((hidden || tif === "ioc" || !bindsAtRest(market)) &&
    minQty >= 1 &&
    (minQty <= qty || minQty === replaced?.terms.minQty));

/** minqty.remainder: with fewer shares left than the minimum, those shares are the minimum. */
const minimum: Rules["minimum"] = ({ terms }, open) => Math.min(terms.minQty ?? 0, open);

/** minqty.resting. Skipping the maker is what cedes its priority (minqty.cede). */
const meetsMinimums: TradeCheck = ({ taker, maker, size }, market) => {
  const { rules, venue } = market;
  if (taker.terms.minQty === undefined && maker.terms.minQty === undefined) return true;
  if (!bindsAtRest(market)) return true;
  if (taker.open < rules.minimum(maker, maker.open)) {
    if (maker.open < maker.terms.qty) market.decided("minqty.remainder", taker, maker);
    return false;
  }
  if (taker.state === "arriving") return true;
  return taker.repricedIn === venue.eventNumber && size >= rules.minimum(taker, taker.open);
};

const filledIn = ({ fills }: Sweep) => fills.reduce((shares, { qty }) => shares + qty, 0);

/** Whether its minimum may have kept an arriving order from some trade. */
const isUnsatisfied = ({ id, terms }: Order, { venue }: Market) =>
  terms.minQtyMode === "each" || !venue.reports.some((report) => report.type === "trade" && report.taker === id);

/** Whether an order would trade as soon as it had posted without its minimum. */
function wouldEvadeMinimum(order: Order, market: Market): boolean {
  const best = market.book[opposite(order.side)].best;
  return (
    best !== undefined && isUnsatisfied(order, market) && !above(order.side, best, market.rules.reach(order, market))
  );
}

/** minqty.locking-price: an unsatisfied order is capped at the best price that it would cross. */
function capAtLockingPrice(order: Order, market: Market): void {
  const { side } = order;
  const best = market.book[opposite(side)].best;
  if (!isUnsatisfied(order, market) || best === undefined || !above(side, order.ranked, best)) return;
  order.ranked = order.cap = market.downToTick(side, best);
  market.placed("minqty.locking-price", order);
}

export const MIN_QTY: Amendment = {
  clauses: MIN_QTY_CLAUSES,
  entry: { "minqty.eligible": isEligible },
  trade: { "minqty.resting": meetsMinimums },
  rules: (inherited) => ({
    minimum,

    admit: (id, terms, market, replaced) => {
      const order = inherited.admit(id, terms, market, replaced);
      if (market.venue.settings.minQtyMisuse === "reject" || isEligible(order, market, replaced)) return order;
      market.decided("minqty.eligible", order);
      return inherited.admit(id, { ...terms, minQty: replaced?.terms.minQty }, market, replaced);
    },

    // minqty.each
    stopsAt: (pairing, market) => {
      const { taker, maker, size } = pairing;
      if (taker.terms.minQty === undefined || taker.terms.minQtyMode !== "each")
        return inherited.stopsAt(pairing, market);
      market.decided("minqty.each", taker, maker);
      return size < market.rules.minimum(taker, taker.open);
    },

    // minqty.aggregate
    keeps: (order, sweep, market) => {
      const filled = filledIn(sweep);
      if (order.terms.minQty !== undefined && order.terms.minQtyMode === "aggregate" && filled > 0) {
        market.decided("minqty.aggregate", order);
        if (filled < market.rules.minimum(order, order.open + filled)) return false;
      }
      return inherited.keeps(order, sweep, market);
    },

    // minqty.no-route is kept by nms.route, which passes over an order with a minimum.
    dispose: (order, sweep, market) => {
      const { minQty, routable } = order.terms;
      if (minQty !== undefined && routable && locksAway(order, order.ranked, market))
        market.decided("minqty.no-route", order);
      const isUnmet = minQty !== undefined && !bindsAtRest(market) && wouldEvadeMinimum(order, market);
      if (isUnmet) market.remove(order, order.terms.minQtyMode === "each" ? "minqty.each" : "minqty.aggregate");
      else inherited.dispose(order, sweep, market);
    },

    place: (order, market) => {
      if (order.terms.minQty !== undefined && order.state === "arriving" && bindsAtRest(market))
        capAtLockingPrice(order, market);
      return inherited.place(order, market);
    },

    noteTrade: (pairing, market) => {
      inherited.noteTrade(pairing, market);
      if (!bindsAtRest(market)) return;
      const { taker, maker } = pairing;
      if (maker.terms.minQty !== undefined) market.decided("minqty.resting", taker, maker);
      const queue = market.book[maker.side].orders(maker.ranked);
      const passed = queue
        .slice(0, queue.indexOf(maker))
        .find(({ terms, open }) => terms.minQty !== undefined && open > 0);
      if (passed) market.decided("minqty.cede", maker, passed);
    },
  }),
};
