import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { capped, higher, minus, roundUp } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import type { Price } from "../../oracles/market/price.js";
import type { Band } from "../../oracles/parameters.js";
import { inTestGroup } from "../../oracles/pilot/scope.js";
import { accepting, is, misreading, runIn, withRules } from "../faults/planting.js";

/** Replaces the price that a Market Maker Peg gets on arrival and when it is due to move. Undefined leaves it right. */
const pricingMmPegs = (misprice: (order: Order, reference: Price, band: Band, market: Market) => Price | undefined) =>
  withRules((inherited) => ({
    peggedPrice: (order, market) => {
      const price = inherited.peggedPrice(order, market);
      const reference = market.nbbo[order.side] ?? market.lastSale;
      if (!is("mm-peg", order) || reference === null || (order.state === "resting" && price === order.ranked))
        return price;
      return misprice(order, reference, market.rules.band(reference, market), market) ?? price;
    },
  }));

export const MM_PEG_FAULTS = [
  ...runIn("edga-2016", [
    {
      id: "mm-peg-priced-at-defined-limit",
      clause: "mmpeg.price",
      mistake: "A Market Maker Peg is priced the Defined Limit away, not the Designated Percentage.",
      plant: pricingMmPegs(({ side }, reference, { definedLimit }, market) => {
        const edge = minus(side, reference, percentOf(reference, definedLimit).down);
        return roundUp(side, edge, market.tick(edge));
      }),
    },
    {
      id: "mm-peg-prefers-last-sale",
      clause: "mmpeg.price",
      mistake: "A Market Maker Peg follows the last sale even when there is an NBB.",
      plant: withRules((inherited) => ({
        peggedPrice: (order, market) => {
          const wrong = is("mm-peg", order) && market.lastSale !== null ? { nbbo: { buy: null, sell: null } } : {};
          return misreading(market, wrong, () => inherited.peggedPrice(order, market));
        },
      })),
    },
    {
      id: "mm-peg-buy-rounds-down",
      clause: "pilot.mm-peg-rounding",
      mistake: "In a test group a Market Maker Peg to buy is rounded down to $0.05.",
      plant: pricingMmPegs(({ side }, reference, { designatedPercentage }, market) =>
        side === "buy" && inTestGroup(market)
          ? market.downToTick(side, reference - percentOf(reference, designatedPercentage).up)
          : undefined,
      ),
    },
    {
      id: "mm-peg-sell-rounds-to-nearest",
      clause: "pilot.mm-peg-rounding",
      mistake: "In a test group a Market Maker Peg to sell is rounded to the nearest $0.05.",
      plant: pricingMmPegs(({ side }, reference, { designatedPercentage }, market) => {
        if (side === "buy" || !inTestGroup(market)) return undefined;
        const edge = reference + percentOf(reference, designatedPercentage).down;
        return Math.round(edge / market.tick(edge)) * market.tick(edge);
      }),
    },
  ]),
  ...runIn("edgx-2015", [
    {
      id: "mm-peg-never-backs-away",
      clause: "mmpeg.reprice",
      mistake: "A Market Maker Peg stays put when its reference comes close.",
      plant: withRules((inherited) => ({
        peggedPrice: (order, market) => {
          const price = inherited.peggedPrice(order, market);
          const resting = price !== undefined && is("mm-peg", order) && order.state === "resting";
          return resting ? higher(order.side, price, order.ranked) : price;
        },
      })),
    },
    {
      id: "mm-peg-stops-at-its-limit",
      clause: "mmpeg.eligible",
      mistake: "A resting Market Maker Peg is held at its limit, like other pegs, and is not cancelled.",
      plant: withRules((inherited) => ({
        peggedPrice: (order, market) => {
          const price = inherited.peggedPrice(order, market);
          const resting = price !== undefined && is("mm-peg", order) && order.state === "resting";
          return resting ? capped(order.side, price, order.terms.price) : price;
        },
      })),
    },
    {
      id: "mm-peg-from-any-known-firm",
      clause: "mmpeg.eligible",
      mistake: "A Market Maker Peg is accepted from a firm that is not registered in that security.",
      plant: accepting(
        "mmpeg.eligible",
        ({ terms: { firm = "", symbol } }, { venue }, replaced) =>
          !replaced && venue.registrations.get(firm)?.includes(symbol) === false,
      ),
    },
  ]),
];
