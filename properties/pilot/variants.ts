import { above, capped } from "../../oracles/market/mirror.js";
import { locksAway, slide } from "../../oracles/nms/slide.js";
import { inGroupThree, inTestGroup } from "../../oracles/pilot/scope.js";
import { is, withFigures, withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { PILOT_FAULTS } from "./faults.js";

const EDGA_2016 = ["edga-2016"];

export const PILOT_VARIANTS = [
  likeFault(PILOT_FAULTS, "pilot-ends-a-day-early"),
  variant("pilot-runs-for-two-years", EDGA_2016, withFigures({ pilotTo: "2018-10-02" })),
  likeFault(PILOT_FAULTS, "pilot-accepts-mdos"),
  likeFault(PILOT_FAULTS, "g1-trades-as-g2"),
  likeFault(PILOT_FAULTS, "retail-held-to-pennies"),
  variant("trade-at-exempts-no-block", EDGA_2016, withFigures({ blockShares: Infinity, blockValue: Infinity })),
  variant(
    "alternate-midpoint-is-ignored",
    EDGA_2016,
    withRules((inherited) => ({
      admit: (id, terms, market, replaced) => {
        const ignored = terms.midpoint === "alternate" && inTestGroup(market);
        return inherited.admit(id, ignored ? { ...terms, midpoint: undefined } : terms, market, replaced);
      },
    })),
  ),
  variant(
    "g3-hidden-limits-do-not-move-back",
    EDGA_2016,
    withRules((inherited) => ({
      rankHidden: (order, market) => {
        const ranked = inherited.rankHidden(order, market);
        const stays = !order.pegged && !order.terms.retailProgram && above(order.side, ranked, order.ranked);
        // An old midpoint may be off the step.
        return stays ? market.downToTick(order.side, order.ranked) : ranked;
      },
    })),
  ),
  variant(
    "g3-hidden-limits-move-before-they-trade",
    EDGA_2016,
    withRules((inherited) => ({
      reach: (order, market) => {
        const moved = order.hidden && is("limit", order) && inGroupThree(market);
        return capped(order.side, inherited.reach(order, market), moved ? market.midpoint : null);
      },
    })),
  ),
  variant(
    "g3-display-follows-a-falling-offer",
    EDGA_2016,
    withRules((inherited) => ({
      unslide: (order, market) =>
        inGroupThree(market) && locksAway(order, order.display as number, market)
          ? slide(order, market)
          : inherited.unslide(order, market),
    })),
  ),
];
