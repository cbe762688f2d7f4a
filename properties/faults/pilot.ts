import { percentOf } from "../../oracles/market/percent.js";
import { inTestGroup } from "../../oracles/pilot/scope.js";
import { is, runIn, withRules } from "./planting.js";

export const PILOT_FAULTS = runIn("edga-2016", [
  {
    id: "mm-peg-buy-rounds-down",
    clause: "pilot.mm-peg-rounding",
    mistake: "In a test group a Market Maker Peg to buy is rounded down to $0.05.",
    plant: withRules((inherited) => ({
      peggedPrice: (order, market) => {
        const price = inherited.peggedPrice(order, market);
        const reference = market.nbbo.buy ?? market.lastSale;
        if (!is("mm-peg", order) || order.side !== "buy" || !inTestGroup(market) || reference === null) return price;
        if (order.state === "resting" && price === order.ranked) return price;
        const { designatedPercentage } = market.rules.band(reference, market);
        return market.downToTick("buy", reference - percentOf(reference, designatedPercentage).up);
      },
    })),
  },
]);
