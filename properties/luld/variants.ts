import { likeFault, variant } from "../faults/variant.js";
import { cancelledOncePassed, heldAsIf, marketOrderPosts, rejectedIfHeld } from "../nms/bound-faults.js";
import { LULD_FAULTS } from "./faults.js";

const RULEBOOKS = ["edga-2025+luld"];

// Each keeps every trade within the bands, which is all that the Plan is known to demand.
export const LULD_VARIANTS = [
  likeFault(LULD_FAULTS, "rests-a-tick-inside-the-band"),
  likeFault(LULD_FAULTS, "band-never-releases"),
  likeFault(LULD_FAULTS, "routed-past-the-band"),
  variant(
    "orders-past-the-band-are-cancelled",
    RULEBOOKS,
    heldAsIf("luld.reprice", { slide: "cancel" }, () => true),
  ),
  variant("orders-past-the-band-are-rejected", RULEBOOKS, rejectedIfHeld("luld.reprice")),
  variant("a-band-cancels-what-it-passes", RULEBOOKS, cancelledOncePassed("luld.reprice")),
  variant("market-orders-post-at-the-band", RULEBOOKS, marketOrderPosts("luld.reprice")),
  variant(
    "every-order-follows-the-band-back",
    RULEBOOKS,
    heldAsIf("luld.reprice", { slide: "multiple" }, ({ terms }) => terms.slide === "once"),
  ),
];
