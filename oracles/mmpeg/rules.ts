import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import { above, excess, minus, roundUp } from "../market/mirror.js";
import { lessPoints, percentOf } from "../market/percent.js";
import type { Price } from "../market/price.js";
import type { Amendment } from "../rulebook.js";
import { MM_PEG_CLAUSES } from "./clauses.js";

/** mmpeg.price. Rounding up keeps it inside the band. */
function bandPrice({ side }: Order, reference: Price, market: Market): Price {
  const { designatedPercentage } = market.rules.band(reference, market);
  const edge = minus(side, reference, percentOf(reference, designatedPercentage).down);
  return roundUp(side, edge, market.tick(edge));
}

/** mmpeg.reprice: whether a resting peg is too far from its reference, or too close. */
function isDue({ side, ranked }: Order, reference: Price, market: Market): boolean {
  const { designatedPercentage, definedLimit } = market.rules.band(reference, market);
  const inner = lessPoints(designatedPercentage, market.venue.settings.mmPegInnerPoints);
  const distance = Math.max(0, excess(side, reference, ranked));
  return distance >= percentOf(reference, definedLimit).up || distance <= percentOf(reference, inner).down;
}

/** mmpeg.eligible: its limit does not cap its price, but ends it. */
function passesLimit(order: Order, market: Market): boolean {
  const price = market.rules.peggedPrice(order, market);
  return price !== undefined && order.terms.price !== undefined && above(order.side, price, order.terms.price);
}

export const MM_PEG: Amendment = {
  clauses: MM_PEG_CLAUSES,
  entry: {
    "mmpeg.price": (order, market) =>
      order.terms.kind !== "mm-peg" || (market.rules.peggedPrice(order, market) ?? 0) > 0,
    "mmpeg.eligible": (order, market, replaced) => {
      const { kind, tif, firm, symbol, price } = order.terms;
      if (kind !== "mm-peg") return true;
      if (replaced) return price === replaced.terms.price || !passesLimit(order, market);
      const registered = firm !== undefined && market.venue.registrations.get(firm)?.includes(symbol) === true;
      return registered && !order.hidden && tif === "day" && !passesLimit(order, market);
    },
  },
  rules: (inherited) => ({
    peggedPrice: (order, market) => {
      if (order.terms.kind !== "mm-peg") return inherited.peggedPrice(order, market);
      const reference = market.nbbo[order.side] ?? market.lastSale;
      if (reference === null) return undefined;
      return order.state === "resting" && !isDue(order, reference, market)
        ? order.ranked
        : bandPrice(order, reference, market);
    },

    arrive: (order, market) => {
      if (order.terms.kind === "mm-peg" && passesLimit(order, market)) market.remove(order, "mmpeg.eligible");
      else inherited.arrive(order, market);
    },

    follow: (order, market) => {
      const { kind } = order.terms;
      const { stamp } = order;
      if (kind === "mm-peg" && passesLimit(order, market)) market.remove(order, "mmpeg.eligible");
      else inherited.follow(order, market);
      if (kind === "mm-peg" && order.stamp !== stamp) market.placed("mmpeg.reprice", order);
    },
  }),
};
