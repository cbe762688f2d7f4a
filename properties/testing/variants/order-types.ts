import type { Market } from "../../../oracles/engine/market.js";
import type { Order, Pairing } from "../../../oracles/engine/order.js";
import { opposite } from "../../../oracles/market/events.js";
import { above, capped } from "../../../oracles/market/mirror.js";
import { locksAway, slide } from "../../../oracles/nms/slide.js";
import { offsetFrom } from "../../../oracles/peg/rules.js";
import { inGroupThree, inTestGroup } from "../../../oracles/pilot/scope.js";
import {
  accepting,
  blindTo,
  forbidding,
  is,
  misreading,
  refusing,
  withFigures,
  withRules,
} from "../../faults/planting.js";
import { likeFault, variant } from "./variant.js";

const EDGA_2016 = ["edga-2016"];
const EDGX_2017 = ["edgx-2017"];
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

/** Other readings of the filings on MDOs, QDP, the pilot and minimum quantities. */
export const ORDER_TYPE_VARIANTS = [
  likeFault("mdo-accepts-iso"),
  likeFault("mdo-accepts-ioc"),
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

  likeFault("qdp-ends-1ns-late"),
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

  likeFault("pilot-ends-a-day-early"),
  variant("pilot-runs-for-two-years", EDGA_2016, withFigures({ pilotTo: "2018-10-02" })),
  likeFault("pilot-accepts-mdos"),
  likeFault("g1-trades-as-g2"),
  likeFault("retail-held-to-pennies"),
  variant("trade-at-exempts-no-block", EDGA_2016, withFigures({ blockShares: Infinity, blockValue: Infinity })),
  variant(
    "alternate-midpoint-is-ignored",
    EDGA_2016,
    withRules((inherited) => ({
      admit: (id, terms, market, replaced) => {
        const ignored = terms.midpoint === "alternate" && inTestGroup(market);
        return inherited.admit(id, ignored ? { ...terms, midpoint: undefined } : terms, market, replaced);
      },
    })),
  ),
  variant(
    "g3-hidden-limits-do-not-move-back",
    EDGA_2016,
    withRules((inherited) => ({
      rankHidden: (order, market) => {
        const ranked = inherited.rankHidden(order, market);
        const stays = !order.pegged && !order.terms.retailProgram && above(order.side, ranked, order.ranked);
        // An old midpoint may be off the step.
        return stays ? market.downToTick(order.side, order.ranked) : ranked;
      },
    })),
  ),
  variant(
    "g3-hidden-limits-move-before-they-trade",
    EDGA_2016,
    withRules((inherited) => ({
      reach: (order, market) => {
        const moved = order.hidden && is("limit", order) && inGroupThree(market);
        return capped(order.side, inherited.reach(order, market), moved ? market.midpoint : null);
      },
    })),
  ),
  variant(
    "g3-display-follows-a-falling-offer",
    EDGA_2016,
    withRules((inherited) => ({
      unslide: (order, market) =>
        inGroupThree(market) && locksAway(order, order.display as number, market)
          ? slide(order, market)
          : inherited.unslide(order, market),
    })),
  ),

  variant(
    "minimum-above-the-size-is-the-size",
    EDGX_2017,
    accepting(
      "minqty.eligible",
      ({ hidden, terms: { tif, qty, minQty = 0 } }) => (hidden || tif === "ioc") && minQty > qty,
    ),
  ),
  variant(
    "routable-minimum-is-rejected",
    EDGX_2017,
    refusing("minqty.no-route", ({ terms }) => terms.routable && terms.minQty !== undefined),
  ),
  variant(
    "each-counts-the-reserve",
    EDGX_2017,
    withRules((inherited) => ({
      stopsAt: (pairing, market) => inherited.stopsAt({ ...pairing, size: pairing.maker.open }, market),
    })),
  ),
  variant(
    "resting-minimums-meet-only-arrivals",
    EDGX_2017,
    forbidding(
      "minqty.resting",
      ({ taker, maker }) => taker.state !== "arriving" && (taker.terms.minQty ?? maker.terms.minQty) !== undefined,
    ),
  ),
  variant(
    "locking-price-keeps-its-half-tick",
    EDGX_2017,
    withRules((inherited) => ({
      place: (order, market) => {
        const best = market.book[opposite(order.side)].best;
        if (
          order.state === "arriving" &&
          order.cap !== undefined &&
          best !== undefined &&
          above(order.side, best, order.cap)
        )
          order.ranked = order.cap = best;
        return inherited.place(order, market);
      },
    })),
  ),
];
