import { refusal } from "../../../oracles/engine/arrival.js";
import type { Market } from "../../../oracles/engine/market.js";
import { type Order, type Pairing, PRIORITY } from "../../../oracles/engine/order.js";
import { SIDES, sideOf } from "../../../oracles/market/events.js";
import { above, higher } from "../../../oracles/market/mirror.js";
import { inGroupThree, inTestGroup } from "../../../oracles/pilot/scope.js";
import type { Rulebook } from "../../../oracles/rulebook.js";
import { RULEBOOKS, rulebookNamed } from "../../../oracles/rulebooks.js";
import { asIf, blindTo, is, misreading, withRules } from "../../faults/planting.js";
import { chieflyIn, having, likeFault, variant } from "./variant.js";

const ALL = having("book.valid");
const NMS = having("nms.slide");
const EDGE = having("edge.priority");

/** Accepts an order that it will not take, and cancels it. A filing that says "will not accept" is still obeyed. */
function acceptThenCancel() {
  const unwanted = new WeakSet<Order>();
  const lenient = (clause: string) => (order: Order, market: Market, replaced?: Order) => {
    const { entry, clauses } = rulebookNamed(market.venue.rulebook.builtOn) as Rulebook;
    if (entry[clause]?.(order, market, replaced) !== false) return true;
    unwanted.add(order);
    return !replaced && clause !== "book.valid" && !clauses.get(clause)?.refuses;
  };
  const checked = new Set(RULEBOOKS.flatMap(({ entry }) => Object.keys(entry)));
  return {
    entry: Object.fromEntries([...checked].map((clause) => [clause, lenient(clause)])),
    rules: (inherited) => ({
      arrive: (order, market) =>
        unwanted.has(order) ? market.remove(order, "book.valid") : inherited.arrive(order, market),
    }),
  };
}

const withOwnQuote = (own: (side, market: Market, without?: Order) => number | null) =>
  withRules(() => ({
    bestQuote: (side, market, without) => {
      const [ours, away] = [own(side, market, without), market.away[side]];
      return ours === null || away === null ? (ours ?? away) : higher(side, ours, away);
    },
  }));

/** Other choices in the base rules, which no filing quotes. */
export const BASE_VARIANTS = [
  ...chieflyIn("edgx-2017", [
    variant("accept-then-cancel", NMS, acceptThenCancel),
    variant(
      "hidden-queues-by-time",
      ALL,
      withRules(() => ({ priority: () => PRIORITY.displayed })),
    ),
    variant(
      "reserves-before-hidden",
      ALL,
      withRules((inherited) => ({
        priority: (order) => inherited.priority(order) + (order.hidden ? PRIORITY.reserve : 0),
      })),
    ),
    likeFault("midpoint-peg-queues-with-hidden-limits", EDGE),
    likeFault("refill-keeps-place", ALL),
    likeFault("refill-waits-for-zero", NMS),
    likeFault("size-increase-keeps-place", ALL),
    likeFault("replace-forgets-fills", ALL),
    variant(
      "only-a-decrease-keeps-place",
      ALL,
      withRules((inherited) => ({
        keepsStamp: (changed, ...rest) =>
          changed.every((term) => term === "qty") && inherited.keepsStamp(changed, ...rest),
      })),
    ),
    variant(
      "short-exempt-is-not-a-sell-mark",
      NMS,
      withRules((inherited) => ({
        mayChange: (term, order, request, market) =>
          !(term === "side" && [order.terms.side, request.side].includes("sell-short-exempt")) &&
          inherited.mayChange(term, order, request, market),
      })),
    ),
    variant(
      "rejected-id-is-free",
      ALL,
      withRules((inherited) => {
        const rejected = new WeakMap<object, Set<string>>();
        return {
          admit: (id, terms, market, replaced) => {
            const { venue } = market;
            const free = rejected.get(venue) ?? new Set();
            rejected.set(venue, free);
            if (free.delete(id)) venue.orders.delete(id);
            const order = inherited.admit(id, terms, market, replaced);
            if (!venue.orders.has(id) && refusal(order, market) !== undefined) free.add(id);
            return order;
          },
        };
      }),
    ),
  ]),
  ...chieflyIn("edgx-2015", [
    variant(
      "off-step-limits-are-rounded",
      NMS,
      withRules((inherited) => ({
        admit: (id, terms, market, replaced) => {
          const rounds = terms.price !== undefined && !terms.retailProgram && !inTestGroup(market);
          const price = rounds ? market.downToTick(sideOf(terms.side), terms.price) : terms.price;
          return inherited.admit(id, { ...terms, price }, market, replaced);
        },
      })),
    ),
    variant(
      "stops-in-any-step",
      ["edgx-2015"],
      blindTo({ stopPrice: 10_000 }, ({ terms }) => (terms.stopPrice ?? 0) > 0),
    ),
  ]),

  variant(
    "odd-lots-do-not-add-up-to-a-quote",
    NMS,
    withOwnQuote((side, market, without) =>
      market.book[side].bestShown(1, (order) => !order.pegged && order !== without && order.shown >= market.roundLot),
    ),
  ),
  // NSX's filing ties its NBBO to protected quotations, which odd lots are not.
  likeFault("odd-lot-sets-the-nbbo", EDGE),
  variant(
    "primary-pegs-hold-the-nbbo",
    EDGE,
    withOwnQuote((side, market, without) =>
      market.book[side].bestShown(
        market.roundLot,
        (order) => order !== without && (!order.pegged || (is("primary-peg", order) && !order.terms.offset)),
      ),
    ),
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
    likeFault("hidden-order-ignores-later-quotes", ["nsx-2010", "edgx-2015"]),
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
  likeFault("locking-order-not-routed", NMS),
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
    "post-only-never-takes",
    EDGE,
    withRules(() => ({ takes: ({ taker }) => !taker.terms.postOnly })),
  ),
  variant(
    "no-half-tick",
    EDGE,
    withRules((inherited) => ({
      tradePrice: (taker, maker, reach, market) => {
        const price = inherited.tradePrice(taker, maker, reach, market);
        return price !== undefined && above(maker.side, maker.ranked, price) ? undefined : price;
      },
    })),
  ),
  likeFault("locked-hidden-order-trades-at-its-price", EDGE),
  likeFault("collar-is-always-five-percent", EDGE),
  likeFault("stop-elected-by-earlier-sale", EDGE),
  // The pilot's filing says how a midpoint peg is priced.
  likeFault("midpoint-rounded-to-a-tick", ["edgx-2015", "edgx-2017", "edga-2025"]),
  likeFault("discretion-spent-in-full", ["edgx-2015", "edgx-2017"]),
  // A peg that is its own reference walks away from the price that the pilot's filing gives it.
  variant(
    "mm-pegs-hold-the-nbbo",
    ["edgx-2017", "edga-2025", "edgx-2015"],
    withOwnQuote((side, market, without) =>
      market.book[side].bestShown(
        market.roundLot,
        (order) => order !== without && (!order.pegged || is("mm-peg", order)),
      ),
    ),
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
