import { requote } from "../../oracles/nms/quotes.js";
import { is, withRules } from "../faults/planting.js";
import { having, likeFault, variant } from "../faults/variant.js";
import { withOwnQuote } from "../nms/variants.js";
import { PEG_FAULTS } from "./faults.js";

const EDGE = having("edge.priority");

const countingPrimaryPegs = withOwnQuote((side, market, without) =>
  market.book[side].bestShown(
    market.roundLot,
    (order) => order !== without && (!order.pegged || (is("primary-peg", order) && !order.terms.offset)),
  ),
);

export const PEG_VARIANTS = [
  variant("primary-pegs-hold-the-nbbo", EDGE, (base) => ({
    rules: (inherited) => ({
      ...countingPrimaryPegs(base).rules?.(inherited),
      // A primary peg that moves now moves the NBBO, and the other pegs must follow.
      followQuotes: (market) => {
        inherited.followQuotes(market);
        requote(market);
        inherited.followQuotes(market);
      },
    }),
  })),
  // The pilot's filing says how a midpoint peg is priced.
  likeFault(PEG_FAULTS, "midpoint-rounded-to-a-tick", ["edgx-2015", "edgx-2017", "edga-2025"]),
  variant(
    "pegs-cancelled-when-crossed",
    EDGE,
    withRules((inherited) => ({
      follow: (order, market) => {
        inherited.follow(order, market);
        if (order.pegged && order.state === "waiting") market.remove(order, "peg.primary");
      },
    })),
  ),
  variant(
    "pegs-keep-their-stamps",
    EDGE,
    withRules((inherited) => ({
      stamp: (order, market) => (order.pegged && order.stamp) || inherited.stamp(order, market),
    })),
  ),
];
