import { withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { cancelledOncePassed, heldAsIf, marketOrderPosts, rejectedIfHeld } from "../nms/bound-faults.js";
import { SSR_FAULTS, untested } from "./faults.js";

const RULEBOOKS = ["edga-2025+ssr"];

// Each keeps to Rule 201, and differs only in how it does so.
export const SSR_VARIANTS = [
  likeFault(SSR_FAULTS, "short-sale-never-moves-back"),
  likeFault(SSR_FAULTS, "any-new-mark-loses-its-place"),
  variant(
    "short-sales-at-the-nbb-are-cancelled",
    RULEBOOKS,
    heldAsIf("ssr.reprice", { slide: "cancel" }, () => true),
  ),
  variant("short-sales-at-the-nbb-are-rejected", RULEBOOKS, rejectedIfHeld("ssr.reprice")),
  variant("a-rising-nbb-cancels-short-sales", RULEBOOKS, cancelledOncePassed("ssr.reprice")),
  variant("short-market-orders-post", RULEBOOKS, marketOrderPosts("ssr.reprice")),
  variant(
    "displayed-short-sales-follow-the-nbb-up",
    RULEBOOKS,
    withRules((inherited) => ({
      followQuotes: (market) => {
        for (const order of market.watched) order.showing = undefined;
        inherited.followQuotes(market);
      },
    })),
  ),
  variant(
    "no-test-for-takers-in-a-crossed-market",
    RULEBOOKS,
    untested(({ terms }, { crossed }) => crossed && terms.tif === "ioc"),
  ),
];
