import type { Market } from "../../oracles/engine/market.js";
import { type Order, PRIORITY } from "../../oracles/engine/order.js";
import { opposite } from "../../oracles/market/events.js";
import { atOrAbove, capped, higher } from "../../oracles/market/mirror.js";
import { CENT, DOLLAR } from "../../oracles/market/price.js";
import { asIf, forbidding, is, runIn, stateFor, withRules } from "../faults/planting.js";

export const MATCHING_FAULTS = [
  ...runIn("edgx-2017", [
    {
      id: "limit-checked-at-first-level",
      clause: "book.limit-price",
      mistake: "An arriving order tests its limit against the best level only.",
      plant: withRules((inherited) => ({
        reach: (order, market) => {
          const { side } = order;
          const reach = inherited.reach(order, market);
          if (order.state !== "arriving" || !is("limit", order)) return reach;
          const makers = market.book[opposite(side)].orders();
          const [first, last] = [makers[0], makers.at(-1)];
          if (!first || !last || !atOrAbove(side, reach, first.ranked)) return reach;
          return higher(side, reach, capped(side, last.ranked, market.awayContra(side)));
        },
      })),
    },
    {
      id: "sell-limit-truncated-through-a-float",
      clause: "book.limit-price",
      mistake: "A sell's limit is turned to cents through a float, so $4.35 becomes $4.34.",
      plant: withRules((inherited) => ({
        ownPrice: (order, market) => {
          const price = inherited.ownPrice(order, market);
          const inCents = is("limit", order) && order.side === "sell" && price >= DOLLAR && price % CENT === 0;
          return inCents ? Math.trunc((price / DOLLAR) * 100) * CENT : price;
        },
      })),
    },
  ]),
  ...runIn("price-time", [
    {
      id: "trades-at-takers-limit",
      clause: "book.maker-price",
      mistake: "A trade is priced at the arriving order's limit.",
      plant: withRules((inherited) => ({
        tradePrice: (taker, maker, reach, market) => {
          const price = inherited.tradePrice(taker, maker, reach, market);
          return price === undefined ? price : (taker.terms.price ?? price);
        },
      })),
    },
    {
      id: "partial-fill-goes-to-back",
      clause: "book.priority",
      mistake: "A partly filled maker goes to the back of its queue.",
      plant: withRules((inherited) => ({
        arrive: (order, market) => {
          inherited.arrive(order, market);
          const trade = market.venue.reports.findLast((report) => report.type === "trade");
          const maker = trade && market.venue.orders.get(trade.maker);
          if (maker?.state === "resting") market.sendToBack(maker);
        },
      })),
    },
    {
      id: "new-order-takes-cancelled-slot",
      clause: "book.priority",
      mistake: "A new order takes the place in time that a cancelled order left.",
      plant: withRules((inherited) => {
        const freed = stateFor<Market, number[]>(() => []);
        return {
          cancel: (order, market) => {
            freed(market).push(order.stamp);
            inherited.cancel(order, market);
          },
          stamp: (order, market) =>
            (order.state === "arriving" && freed(market).pop()) || inherited.stamp(order, market),
        };
      }),
    },
    {
      id: "hidden-sells-queue-with-displayed",
      clause: "book.priority",
      mistake: "A hidden sell queues by time among the displayed orders.",
      plant: withRules((inherited) => ({
        priority: (order) => (order.side === "sell" ? PRIORITY.displayed : inherited.priority(order)),
      })),
    },
    {
      id: "sequence-wraps-at-256",
      clause: "book.priority",
      mistake: "Time priority comes from an 8-bit event counter, so the 256th event counts as the earliest.",
      plant: withRules((inherited) => ({
        stamp: (order, market) => (market.venue.eventNumber % 256) * 2 ** 32 + inherited.stamp(order, market),
      })),
    },
    {
      id: "hidden-orders-never-meet",
      clause: "book.marketable",
      mistake: "Two hidden orders do not trade with each other.",
      plant: forbidding("book.marketable", ({ taker, maker }) => taker.hidden && maker.hidden),
    },
    {
      id: "sweep-stops-after-four-fills",
      clause: "book.marketable",
      mistake: "An arriving order has room for four fills, and looks no further.",
      plant: withRules((inherited) => {
        const fills = stateFor<Order, { count: number }>(() => ({ count: 0 }));
        return {
          beforeFill: (fill, market) => {
            fills(fill.pairing.taker).count++;
            inherited.beforeFill(fill, market);
          },
          stopsAt: (pairing, market) =>
            (pairing.taker.terms.tif !== "fok" && fills(pairing.taker).count >= 4) ||
            inherited.stopsAt(pairing, market),
        };
      }),
    },
    {
      id: "sell-locks-the-book",
      clause: "book.uncrossed",
      alsoFair: ["book.marketable"],
      mistake: "A displayed day sell priced exactly at a bid rests there and locks the book.",
      plant: withRules((inherited) => ({
        takes: (pairing, market) => {
          const { taker, price } = pairing;
          const locks = taker.side === "sell" && !taker.hidden && taker.terms.tif === "day" && price === taker.ranked;
          return !locks && inherited.takes(pairing, market);
        },
        cancelStranded: () => false,
      })),
    },
    {
      id: "ioc-rests-after-partial-fill",
      clause: "book.ioc",
      mistake: "The rest of a partly filled IOC order is posted.",
      plant: withRules((inherited) => ({
        dispose: (order, sweep, market) => {
          const rests = order.terms.tif === "ioc" && sweep.fills.length > 0;
          asIf(order, rests ? { tif: "day" } : {}, () => inherited.dispose(order, sweep, market));
        },
      })),
    },
    {
      id: "fok-judged-against-one-maker",
      clause: "book.fok",
      mistake: "A FOK order fills only if a single maker covers it.",
      plant: withRules((inherited) => ({
        keeps: (order, sweep, market) =>
          (order.terms.tif !== "fok" || sweep.fills.length <= 1) && inherited.keeps(order, sweep, market),
      })),
    },
    {
      id: "fok-fills-one-share-short",
      clause: "book.fok",
      mistake: "A FOK order trades when the book is one share short of it.",
      plant: withRules((inherited) => ({
        keeps: (order, sweep, market) =>
          (order.terms.tif === "fok" && order.open === 1) || inherited.keeps(order, sweep, market),
      })),
    },
    {
      id: "market-remainder-rests",
      clause: "book.market",
      mistake: "The rest of a partly filled market order is posted at its last price.",
      plant: withRules((inherited) => ({
        dispose: (order, sweep, market) => {
          const price = sweep.fills.at(-1)?.pairing.price;
          if (is("market", order) && order.terms.tif === "day" && price !== undefined) {
            order.terms = { ...order.terms, kind: "limit", price };
            order.ranked = price;
          }
          inherited.dispose(order, sweep, market);
        },
      })),
    },
    {
      id: "post-only-takes-after-replace",
      clause: "book.post-only",
      alsoFair: ["book.replace"],
      mistake: "A replace loses the Post Only instruction.",
      plant: withRules((inherited) => ({
        admit: (id, terms, market, replaced) =>
          inherited.admit(id, replaced ? { ...terms, postOnly: false } : terms, market, replaced),
      })),
    },
  ]),
];
