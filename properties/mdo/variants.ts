import { offsetFrom } from "../../oracles/peg/rules.js";
import { blindTo, is, refusing, withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { MDO_FAULTS } from "./faults.js";

const EDGA_2025 = ["edga-2025"];

export const MDO_VARIANTS = [
  likeFault(MDO_FAULTS, "mdo-accepts-iso"),
  likeFault(MDO_FAULTS, "mdo-accepts-ioc"),
  variant(
    "mdo-accepts-a-reserve",
    EDGA_2025,
    blindTo(
      { maxFloor: undefined },
      (order, { roundLot }) => is("mdo", order) && !order.hidden && (order.terms.maxFloor ?? 0) >= roundLot,
    ),
  ),
  variant(
    "mdo-needs-a-limit",
    EDGA_2025,
    refusing("mdo.modifiers", (order) => is("mdo", order) && order.terms.price === undefined),
  ),
  variant(
    "mdo-hidden-by-default",
    EDGA_2025,
    withRules((inherited) => ({
      isHidden: (terms) => (terms.kind === "mdo" && terms.hidden === undefined) || inherited.isHidden(terms),
    })),
  ),
  variant(
    "mdo-peg-ignores-the-midpoint",
    EDGA_2025,
    withRules((inherited) => ({
      peggedPrice: (order, market) =>
        is("mdo", order)
          ? offsetFrom(market.nbbo[order.side], market.rules.mdoOffset(order, market), order, market)
          : inherited.peggedPrice(order, market),
    })),
  ),
];
