import { minus } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import { HOUR, OPEN } from "../../oracles/market/time.js";
import { inTestGroup } from "../../oracles/pilot/scope.js";
import { is, misreading, withRules } from "../faults/planting.js";
import { chieflyIn, having, likeFault, variant } from "../faults/variant.js";
import { withOwnQuote } from "../nms/variants.js";
import { readingTheClock } from "../quoting/variants.js";
import { MM_PEG_FAULTS } from "./faults.js";

const MM_PEG = having("mmpeg.price");

/** Only the pilot's filing prices a Market Maker Peg. */
const UNFILED_MM_PEG = MM_PEG.filter((id) => id !== "edga-2016");

const NOON = 12 * HOUR;

export const MM_PEG_VARIANTS = [
  // A peg that is its own reference walks away from the price that the pilot's filing gives it.
  variant(
    "mm-pegs-hold-the-nbbo",
    ["edgx-2017", "edga-2025", "edgx-2015"],
    withOwnQuote((side, market, without) =>
      market.book[side].bestShown(
        market.roundLot,
        (order) => order !== without && (!order.pegged || is("mm-peg", order)),
      ),
    ),
  ),
  ...chieflyIn("edgx-2015", [
    likeFault(MM_PEG_FAULTS, "mm-peg-priced-at-defined-limit", UNFILED_MM_PEG),
    likeFault(MM_PEG_FAULTS, "mm-peg-prefers-last-sale", UNFILED_MM_PEG),
  ]),
  ...chieflyIn("edga-2016", [
    variant(
      "narrow-percentages-before-the-open",
      MM_PEG,
      readingTheClock((time) => (time < OPEN ? NOON : time)),
    ),
    variant(
      "mm-peg-follows-every-move",
      MM_PEG,
      withRules((inherited) => ({
        peggedPrice: (order, market) =>
          misreading(order, { state: "arriving" }, () => inherited.peggedPrice(order, market)),
      })),
    ),
    likeFault(MM_PEG_FAULTS, "mm-peg-never-backs-away", MM_PEG),
    variant(
      "mm-peg-rounds-to-nearest-outside-test-groups",
      MM_PEG,
      withRules((inherited) => ({
        peggedPrice: (order, market) => {
          const price = inherited.peggedPrice(order, market);
          const reference = market.nbbo[order.side] ?? market.lastSale;
          const stays = order.state === "resting" && price === order.ranked;
          if (!is("mm-peg", order) || reference === null || stays || inTestGroup(market)) return price;
          const { designatedPercentage } = market.rules.band(reference, market);
          const edge = minus(order.side, reference, percentOf(reference, designatedPercentage).down);
          return Math.round(edge / market.tick(edge)) * market.tick(edge);
        },
      })),
    ),
  ]),
];
