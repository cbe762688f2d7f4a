import { above } from "../../oracles/market/mirror.js";
import { blindTo, withRules } from "../faults/planting.js";
import { chieflyIn, having, likeFault, variant } from "../faults/variant.js";
import { EDGE_FAULTS } from "./faults.js";

const EDGE = having("edge.priority");

export const EDGE_VARIANTS = [
  ...chieflyIn("edgx-2017", [likeFault(EDGE_FAULTS, "midpoint-peg-queues-with-hidden-limits", EDGE)]),
  ...chieflyIn("edgx-2015", [
    variant(
      "stops-in-any-step",
      ["edgx-2015"],
      blindTo({ stopPrice: 10_000 }, ({ terms }) => (terms.stopPrice ?? 0) > 0),
    ),
  ]),
  variant(
    "post-only-never-takes",
    EDGE,
    withRules(() => ({ takes: ({ taker }) => !taker.terms.postOnly })),
  ),
  variant(
    "no-half-tick",
    EDGE,
    withRules((inherited) => ({
      tradePrice: (taker, maker, reach, market) => {
        const price = inherited.tradePrice(taker, maker, reach, market);
        return price !== undefined && above(maker.side, maker.ranked, price) ? undefined : price;
      },
    })),
  ),
  likeFault(EDGE_FAULTS, "locked-hidden-order-trades-at-its-price", EDGE),
  likeFault(EDGE_FAULTS, "collar-is-always-five-percent", EDGE),
  likeFault(EDGE_FAULTS, "stop-elected-by-earlier-sale", EDGE),
  likeFault(EDGE_FAULTS, "discretion-spent-in-full", ["edgx-2015", "edgx-2017"]),
];
