import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { above, capped, higher, minus, plus, roundUp } from "../../oracles/market/mirror.js";
import { CENT, DOLLAR, type Price } from "../../oracles/market/price.js";
import { allowing, asIf, blindTo, is, runIn, stateFor, withRules } from "../faults/planting.js";

const stretchingMdos = (misjudge: (order: Order, stretch: Price, market: Market) => Price) =>
  withRules((inherited) => ({
    stretch: (order, market) => {
      const stretch = inherited.stretch(order, market);
      return is("mdo", order) ? misjudge(order, stretch, market) : stretch;
    },
  }));

export const MDO_FAULTS = runIn("edga-2025", [
  {
    id: "mdo-sell-ignores-offset",
    clause: "mdo.peg",
    mistake: "An MDO to sell ignores its stated offset.",
    plant: withRules((inherited) => ({
      mdoOffset: (order, market) =>
        order.side === "sell" && order.terms.offset ? 0 : inherited.mdoOffset(order, market),
    })),
  },
  {
    id: "mdo-stops-short-of-midpoint",
    clause: "mdo.discretion",
    mistake: "An MDO's discretion leaves out the midpoint itself.",
    plant: stretchingMdos(({ side, ranked }, stretch, market) =>
      stretch === market.midpoint ? higher(side, ranked, market.downToTick(side, minus(side, stretch, 1))) : stretch,
    ),
  },
  {
    id: "mdo-rounds-midpoint-up",
    clause: "mdo.discretion",
    mistake: "An MDO's discretion runs to the next tick beyond a half-tick midpoint.",
    plant: stretchingMdos(({ side }, stretch, market) => roundUp(side, stretch, market.tick(stretch))),
  },
  {
    id: "mdo-discretion-ignores-limit",
    clause: "mdo.limit",
    alsoFair: ["book.limit-price"],
    mistake: "An MDO's limit bounds its pegged price, but not its discretion.",
    plant: stretchingMdos((order, stretch, market) =>
      order.terms.qdp ? stretch : higher(order.side, stretch, market.midpoint ?? stretch),
    ),
  },
  {
    id: "mdo-holds-the-nbb",
    clause: "mdo.not-nbbo",
    mistake: "A displayed MDO counts toward the NBBO, so it holds up its own peg.",
    plant: withRules((inherited) => ({
      bestQuote: (side, market, without) => {
        const quote = inherited.bestQuote(side, market, without);
        const mdo = market.book[side].bestShown(market.roundLot, (order) => is("mdo", order) && order !== without);
        return quote === null || mdo === null ? (quote ?? mdo) : higher(side, quote, mdo);
      },
    })),
  },
  {
    id: "mdo-splits-the-difference",
    clause: "mdo.sub-penny",
    mistake: "An MDO trades halfway between the taker's price and its own reach when that is a fraction of a cent.",
    plant: (base) => ({
      ...allowing("mdo.sub-penny", ({ maker }) => is("mdo", maker))(base),
      rules: (inherited) => ({
        tradePrice: (taker, maker, reach, market) => {
          const price = inherited.tradePrice(taker, maker, reach, market);
          if (price === undefined || price < DOLLAR || !is("mdo", maker) || !above(maker.side, price, maker.ranked))
            return price;
          const halfway = Math.round((price + market.rules.reach(maker, market)) / 2);
          return halfway % CENT === 0 ? price : halfway;
        },
      }),
    }),
  },
  {
    id: "mdo-takes-stated-discretion",
    clause: "mdo.modifiers",
    mistake: "An MDO accepts a limit order's `discretion`, and adds it to its own.",
    plant: (base) => ({
      ...blindTo({ discretion: 0 }, (order) => is("mdo", order) && order.terms.discretion > 0)(base),
      ...stretchingMdos(({ side, terms }, stretch) => capped(side, plus(side, stretch, terms.discretion), terms.price))(
        base,
      ),
    }),
  },
  {
    id: "mdo-accepts-iso",
    clause: "mdo.modifiers",
    mistake: "An MDO is accepted with an ISO mark.",
    breaksOnlyReading: true,
    plant: blindTo({ iso: false }, (order) => is("mdo", order)),
  },
  {
    id: "mdo-accepts-ioc",
    clause: "mdo.terms",
    mistake: "An MDO is accepted as an IOC order.",
    plant: blindTo({ tif: "day" }, (order) => is("mdo", order) && order.terms.tif === "ioc"),
  },
  {
    id: "mdo-keeps-a-higher-midpoint",
    clause: "mdo.discretion",
    mistake: "An MDO's discretion is cut back only when it is re-pegged, so it outlasts a fall in the NBO.",
    plant: withRules((inherited) => {
      const furthest = stateFor<Order, { stamp?: number; price?: Price }>(() => ({}));
      return {
        stretch: (order, market) => {
          const stretch = inherited.stretch(order, market);
          if (!is("mdo", order) || order.terms.qdp || order.state !== "resting") return stretch;
          const known = furthest(order);
          known.price = known.stamp === order.stamp ? higher(order.side, stretch, known.price ?? stretch) : stretch;
          known.stamp = order.stamp;
          return known.price;
        },
      };
    }),
  },
  {
    id: "mdo-discretion-keeps-the-old-limit",
    clause: "mdo.limit",
    alsoFair: ["book.limit-price", "book.replace", "mdo.discretion"],
    mistake: "A replace of an MDO's limit moves its pegged price, but its discretion still runs to the first limit.",
    plant: withRules((inherited) => {
      const first = new WeakMap<Order, Order>();
      return {
        admit: (id, terms, market, replaced) => {
          const order = inherited.admit(id, terms, market, replaced);
          if (replaced && is("mdo", order)) first.set(order, first.get(replaced) ?? replaced);
          return order;
        },
        stretch: (order, market) => {
          const old = first.get(order);
          const stretch = () => inherited.stretch(order, market);
          return old ? asIf(order, { price: old.terms.price }, stretch) : stretch();
        },
      };
    }),
  },
]);
