import { isAllOrNone } from "../../oracles/aon/rules.js";
import { PRIORITY } from "../../oracles/engine/order.js";
import { withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { AON_FAULTS, fillFromTheBook } from "./faults.js";

const PLAIN = ["price-time+aon"];
const ANYWHERE = ["edga-2025+aon", ...PLAIN];

export const AON_VARIANTS = [
  likeFault(AON_FAULTS, "all-or-none-needs-one-maker", ANYWHERE),
  likeFault(AON_FAULTS, "unfilled-all-or-none-is-cancelled", ANYWHERE),
  likeFault(AON_FAULTS, "lock-with-all-or-none-is-cancelled", ANYWHERE),
  variant(
    "resting-all-or-none-adds-up-the-book",
    PLAIN,
    withRules((inherited) => ({
      settle: (market) => {
        fillFromTheBook(market, ({ ranked }) => ranked);
        inherited.settle(market);
      },
    })),
  ),
  variant(
    "all-or-none-is-never-displayed",
    ANYWHERE,
    withRules((inherited) => ({ isHidden: (terms) => terms.allOrNone || inherited.isHidden(terms) })),
  ),
  variant(
    "all-or-none-goes-last-at-its-price",
    ANYWHERE,
    withRules((inherited) => ({
      priority: (order) => (isAllOrNone(order) ? PRIORITY.supplementalPeg : inherited.priority(order)),
    })),
  ),
];
