import type { Market } from "../../oracles/engine/market.js";
import type { Order, Pairing } from "../../oracles/engine/order.js";
import { forbidding, misreading, withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { QDP_FAULTS } from "./faults.js";

const EDGA_2025 = ["edga-2025"];

const isBest = (order: Order, market: Market) =>
  order.display !== null && order.display === market.book[order.side].bestShown(1);

const isRunning = ({ side }: Order, market: Market) => market.venue.time < market.qdpUntil[side];

/** Lets only some of the trades that deplete a quote start a QDP period. */
const triggeredOnlyBy = (counts: (order: Order, pairing: Pairing, market: Market) => boolean) =>
  withRules((inherited) => ({
    beforeFill: (fill, market) => {
      const { maker, taker } = fill.pairing;
      const spared = [maker, taker].filter((order) => !counts(order, fill.pairing, market));
      const unchanged = Object.fromEntries(spared.map(({ side }) => [side, market.qdpUntil[side]]));
      inherited.beforeFill(fill, market);
      market.qdpUntil = { ...market.qdpUntil, ...unchanged };
    },
  }));

export const QDP_VARIANTS = [
  likeFault(QDP_FAULTS, "qdp-ends-1ns-late"),
  variant(
    "qdp-starts-after-the-sweep",
    EDGA_2025,
    withRules((inherited) => {
      const before = new WeakMap<Market, Market["qdpUntil"]>();
      return {
        arrive: (order, market) => {
          before.set(market, market.qdpUntil);
          inherited.arrive(order, market);
          before.delete(market);
        },
        stretch: (order, market) =>
          misreading(market, { qdpUntil: before.get(market) ?? market.qdpUntil }, () =>
            inherited.stretch(order, market),
          ),
      };
    }),
  ),
  variant(
    "qdp-starts-only-from-a-round-lot",
    EDGA_2025,
    triggeredOnlyBy(
      (order, _pairing, market) =>
        isRunning(order, market) || market.book[order.side].shows(market.roundLot, order.display ?? order.ranked),
    ),
  ),
  variant(
    "qdp-starts-only-for-makers",
    EDGA_2025,
    triggeredOnlyBy((order, { maker }) => order === maker),
  ),
  variant(
    "qdp-waits-for-the-refill",
    EDGA_2025,
    triggeredOnlyBy((order, { maker, taker }, { roundLot }) => order !== maker || order.open - taker.open < roundLot),
  ),
  variant(
    "qdp-restarts-on-any-loss-at-the-best",
    EDGA_2025,
    withRules((inherited) => {
      const restart = (order: Order, market: Market) => {
        if (order.shown > 0 && isRunning(order, market) && isBest(order, market))
          market.rules.protect(order.side, market);
      };
      return {
        beforeFill: (fill, market) => {
          restart(fill.pairing.maker, market);
          inherited.beforeFill(fill, market);
        },
        cancel: (order, market) => {
          if (order.state === "resting") restart(order, market);
          inherited.cancel(order, market);
        },
      };
    }),
  ),
  variant(
    "qdp-trades-at-exactly-the-ranked-price",
    EDGA_2025,
    forbidding("qdp.ranked-only", ({ taker, maker, price }, market) =>
      [taker, maker].some((order) => order.terms.qdp && isRunning(order, market) && price !== order.ranked),
    ),
  ),
];
