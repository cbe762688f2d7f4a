import { CENT, DOLLAR } from "../../oracles/market/price.js";
import { accepting, asIf, is, misreading, overlooking, runIn, withRules } from "../faults/planting.js";

export const NMS_FAULTS = [
  ...runIn("edgx-2015", [
    {
      id: "sub-penny-sells-accepted",
      clause: "nms.tick",
      mistake: "The penny step is tested on buys only.",
      plant: accepting(
        "nms.tick",
        ({ side, terms: { price = 0 } }) => side === "sell" && price >= DOLLAR && price % CENT !== 0,
      ),
    },
    {
      id: "penny-step-starts-a-cent-late",
      clause: "nms.tick",
      mistake: "Steps of $0.0001 are accepted up to $1.01.",
      plant: withRules((inherited) => ({
        tick: (price, market) => inherited.tick(price > DOLLAR && price < DOLLAR + CENT ? DOLLAR - 1 : price, market),
      })),
    },
    {
      id: "pegs-trade-before-hidden-orders-move",
      clause: "nms.hidden-lock",
      alsoFair: ["nms.trade-through"],
      mistake: "Re-priced pegs trade before hidden limit orders have been re-priced.",
      plant: withRules((inherited) => ({
        settle: (market) => {
          overlooking(
            (order) => order.hidden && is("limit", order) && !order.terms.discretion,
            market,
            () => inherited.settle(market),
          );
          inherited.settle(market);
        },
      })),
    },
    {
      id: "close-forgets-waiting-stops",
      clause: "nms.close",
      mistake: "The close cancels the book, but not the stops that wait off it.",
      plant: withRules((inherited) => ({
        strike: (market) =>
          overlooking(
            (order) => order.awaitsElection,
            market,
            () => inherited.strike(market),
          ),
      })),
    },
  ]),
  ...runIn("nsx-2010", [
    {
      id: "sells-trade-through-by-a-tick",
      clause: "nms.trade-through",
      mistake: "A sell takes down to one tick below the away bid.",
      plant: withRules((inherited) => ({
        reach: (order, market) => {
          const { buy, sell } = market.away;
          const away = { buy: buy === null ? null : market.tickBelow("buy", buy), sell };
          return misreading(market, { away }, () => inherited.reach(order, market));
        },
      })),
    },
    {
      id: "slid-order-keeps-rank-when-locked",
      clause: "nms.slide",
      mistake: "A slid order keeps its ranked price after the away market locks its display.",
      plant: withRules(() => ({
        rankSlid: (_order, _display, lockingPrice) => lockingPrice,
      })),
    },
    {
      id: "slide-once-slides-again",
      clause: "nms.slide",
      mistake: "An order that should slide once keeps moving toward its limit.",
      plant: withRules((inherited) => ({
        unslide: (order, market) => asIf(order, { slide: "multiple" }, () => inherited.unslide(order, market)),
      })),
    },
    {
      id: "hidden-order-ignores-later-quotes",
      clause: "nms.hidden-lock",
      mistake: "A hidden order is held to the away quote on arrival only.",
      plant: withRules((inherited) => ({
        rankHidden: (order, market) => (order.state === "resting" ? order.ranked : inherited.rankHidden(order, market)),
      })),
    },
    {
      id: "locking-order-not-routed",
      clause: "nms.route",
      mistake: "An order is routed when it crosses the away quote, but not when it locks it.",
      plant: withRules((inherited) => ({
        dispose: (order, sweep, market) => {
          const locks = order.ranked === market.awayContra(order.side);
          asIf(order, locks ? { routable: false } : {}, () => inherited.dispose(order, sweep, market));
        },
      })),
    },
    {
      id: "replace-accepted-in-halt",
      clause: "nms.halt",
      mistake: "A halt stops new orders, but not replaces.",
      plant: accepting("nms.halt", (_order, _market, replaced) => replaced !== undefined),
    },
    {
      id: "order-accepted-at-the-close",
      clause: "nms.close",
      mistake: "An order is accepted in the close's own nanosecond.",
      plant: accepting("nms.close", (_order, { venue }) => venue.time === venue.close),
    },
  ]),
];
