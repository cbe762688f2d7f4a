import { SECOND } from "../../oracles/market/time.js";
import { refusing, withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { expiringAt, GTD_FAULTS } from "./faults.js";

const ANYWHERE = ["edga-2025+gtd", "price-time+gtd"];

export const GTD_VARIANTS = [
  likeFault(GTD_FAULTS, "expiry-drops-its-milliseconds", ANYWHERE),
  variant(
    "order-lasts-through-its-expiry-time",
    ANYWHERE,
    expiringAt((expiry) => expiry + 1),
  ),
  variant(
    "expiries-are-swept-each-second",
    ANYWHERE,
    expiringAt((expiry) => expiry - (expiry % SECOND) + SECOND),
  ),
  variant(
    "replace-may-change-the-expiry",
    ANYWHERE,
    withRules((inherited) => ({
      mayChange: (term, order, request, market) =>
        term === "expireTime" ? order.terms.tif === "gtd" : inherited.mayChange(term, order, request, market),
    })),
  ),
  variant(
    "expiry-after-the-close-is-rejected",
    ["edga-2025+gtd"],
    refusing("gtd.expire", ({ terms: { expireTime = 0 } }, { venue }) => expireTime > venue.close),
  ),
];
