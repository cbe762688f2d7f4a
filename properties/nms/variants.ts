import type { Market } from "../../oracles/engine/market.js";
import type { Order, Pairing } from "../../oracles/engine/order.js";
import { SIDES, type Side, sideOf } from "../../oracles/market/events.js";
import { higher } from "../../oracles/market/mirror.js";
import { inGroupThree, inTestGroup } from "../../oracles/pilot/scope.js";
import { asIf, misreading, withRules } from "../faults/planting.js";
import { chieflyIn, having, likeFault, variant } from "../faults/variant.js";
import { NMS_FAULTS } from "./faults.js";

const NMS = having("nms.slide");

export const withOwnQuote = (own: (side: Side, market: Market, without?: Order) => number | null) =>
  withRules(() => ({
    bestQuote: (side, market, without) => {
      const [ours, away] = [own(side, market, without), market.away[side]];
      return ours === null || away === null ? (ours ?? away) : higher(side, ours, away);
    },
  }));

export const NMS_VARIANTS = [
  ...chieflyIn("edgx-2015", [
    variant(
      "off-step-limits-are-rounded",
      NMS,
      withRules((inherited) => ({
        admit: (id, terms, market, replaced) => {
          const rounds = terms.price !== undefined && !terms.retailProgram && !inTestGroup(market);
          const price = rounds ? market.downToTick(sideOf(terms.side), terms.price as number) : terms.price;
          return inherited.admit(id, { ...terms, price }, market, replaced);
        },
      })),
    ),
  ]),
  variant(
    "odd-lots-do-not-add-up-to-a-quote",
    NMS,
    withOwnQuote((side, market, without) =>
      market.book[side].bestShown(1, (order) => !order.pegged && order !== without && order.shown >= market.roundLot),
    ),
  ),
  likeFault(NMS_FAULTS, "locking-order-not-routed", NMS),
  variant(
    "halt-cancels-the-book",
    NMS,
    withRules((inherited) => ({
      observe: (event, market) => {
        inherited.observe(event, market);
        if (market.state !== "halted") return;
        for (const order of SIDES.flatMap((side) => market.book[side].orders())) market.remove(order, "nms.halt");
      },
    })),
  ),
  variant(
    "locking-orders-are-cancelled",
    NMS,
    withRules((inherited) => ({
      place: (order, market) =>
        inGroupThree(market)
          ? inherited.place(order, market)
          : asIf(order, { slide: "cancel" }, () => inherited.place(order, market)),
    })),
  ),
  ...chieflyIn("edga-2016", [
    variant(
      "own-trades-set-the-last-sale",
      NMS,
      withRules((inherited) => {
        const latest = new WeakMap<Market, Pairing[]>();
        return {
          beforeFill: (fill, market) => {
            latest.set(market, [...(latest.get(market) ?? []), fill.pairing]);
            inherited.beforeFill(fill, market);
          },
          followQuotes: (market) => {
            // The fills of a sweep that was undone were never reported.
            const stood = ({ taker, maker }: Pairing) =>
              market.venue.reports.some(
                (report) => report.type === "trade" && report.taker === taker.id && report.maker === maker.id,
              );
            market.lastSale = latest.get(market)?.findLast(stood)?.price ?? market.lastSale;
            latest.delete(market);
            inherited.followQuotes(market);
          },
        };
      }),
    ),
    variant(
      "slid-orders-rank-where-they-show",
      NMS,
      withRules((inherited) => ({
        rankSlid: (order, display, lockingPrice, market) =>
          inGroupThree(market) ? inherited.rankSlid(order, display, lockingPrice, market) : display,
      })),
    ),
    variant(
      "slid-orders-never-move-back",
      NMS,
      withRules((inherited) => ({
        unslide: (order, market) => (inGroupThree(market) ? inherited.unslide(order, market) : order),
      })),
    ),
    likeFault(NMS_FAULTS, "hidden-order-ignores-later-quotes", ["nsx-2010", "edgx-2015"]),
    variant(
      "hidden-orders-move-back",
      NMS,
      withRules((inherited) => ({
        rankHidden: (order, market) =>
          misreading(order, { ranked: market.rules.ownPrice(order, market) }, () =>
            inherited.rankHidden(order, market),
          ),
      })),
    ),
  ]),
];
