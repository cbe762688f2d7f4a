import type { Report } from "../../oracles/market/answers.js";
import { isSelfTrade } from "../../oracles/stp/rules.js";
import { withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { STP_FAULTS } from "./faults.js";
import { afterDecrement, NATIONAL, PLAIN } from "./planting.js";

const BOTH = [NATIONAL, PLAIN];

/** Designs that other venues and open-source books have chosen. */
const OTHER_DESIGNS = [
  "prevention-without-a-firm",
  "prevention-needs-only-the-taker",
  "one-group-is-enough-to-trade",
  "makers-value-decides",
  "post-only-is-prevented-first",
  "unfilled-fok-cancels-the-maker",
  "smallest-tie-spares-the-maker",
  "smallest-overlooks-the-reserve",
  "decrement-of-any-maker",
  "decrement-keeps-the-total",
  "decrement-loses-the-place",
];

export const STP_VARIANTS = [
  ...OTHER_DESIGNS.map((id) => likeFault(STP_FAULTS, id, BOTH)),
  likeFault(STP_FAULTS, "prevention-before-the-makers-minimum"),
  variant(
    "decrement-takes-the-display-first",
    BOTH,
    afterDecrement((maker, lost, shown) => {
      if (maker.terms.maxFloor !== undefined) maker.shown = Math.max(0, shown - lost);
    }),
  ),
  variant(
    "decrement-lowers-what-must-fill",
    BOTH,
    withRules((inherited) => ({
      keeps(order, sweep, market) {
        const lost = (sweep.removals ?? []).reduce((shares, each) => shares + (each.order === order ? each.qty : 0), 0);
        const isFilled = order.terms.stp === "decrement" && sweep.fills.length > 0 && lost === order.open;
        const others = (sweep.removals ?? []).filter((each) => each.order !== order);
        const isMatched =
          others.every((each) => each.order.open === 0) && others.reduce((shares, { qty }) => shares + qty, 0) >= lost;
        return (isFilled && isMatched) || inherited.keeps(order, sweep, market);
      },
    })),
  ),
  variant(
    "prevention-starts-qdp",
    [NATIONAL],
    withRules((inherited) => ({
      prevent(pairing, market) {
        const { maker } = pairing;
        const removals = inherited.prevent(pairing, market);
        const book = market.book[maker.side];
        const isLost =
          isSelfTrade(pairing) && removals?.some(({ order, qty }) => order === maker && qty === maker.open);
        const isBest = maker.display !== null && maker.display === book.bestShown(1);
        if (isLost && isBest && !book.shows(market.roundLot, maker.display as number, maker))
          market.rules.protect(maker.side, market);
        return removals;
      },
    })),
  ),
  variant(
    "cancels-come-in-parts",
    BOTH,
    withRules((inherited) => ({
      reportObligations(market) {
        const { venue } = market;
        venue.reports = venue.reports.flatMap((report): Report[] =>
          report.type === "cancelled" && report.qty > 1
            ? [
                { ...report, qty: 1 },
                { ...report, qty: report.qty - 1 },
              ]
            : [report],
        );
        inherited.reportObligations(market);
      },
    })),
  ),
];
