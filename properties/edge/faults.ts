import { type Order, PRIORITY } from "../../oracles/engine/order.js";
import { above, atOrAbove, minus, plus } from "../../oracles/market/mirror.js";
import { DOLLAR } from "../../oracles/market/price.js";
import { is, overlooking, runIn, withFigures, withRules } from "../faults/planting.js";

export const EDGE_FAULTS = runIn("edgx-2015", [
  {
    id: "midpoint-peg-queues-with-hidden-limits",
    clause: "edge.priority",
    mistake: "A midpoint peg queues by time among the hidden limit orders.",
    plant: withRules((inherited) => ({
      priority: (order) => (is("midpoint-peg", order) ? PRIORITY.hidden : inherited.priority(order)),
    })),
  },
  {
    id: "post-only-needs-more-than-the-fees",
    clause: "edge.post-only",
    mistake: "A Post Only order declines a price that betters its limit by exactly the fees.",
    plant: withRules((inherited) => ({
      takes: (pairing, market) =>
        inherited.takes({ ...pairing, price: plus(pairing.taker.side, pairing.price, 1) }, market),
    })),
  },
  {
    id: "post-only-takes-at-one-dollar",
    clause: "edge.post-only",
    mistake: "A Post Only order at exactly $1.00 takes, as one under $1.00 would.",
    plant: withRules((inherited) => ({
      takes: (pairing, market) => pairing.taker.terms.price === DOLLAR || inherited.takes(pairing, market),
    })),
  },
  {
    id: "locked-hidden-order-trades-at-its-price",
    clause: "edge.half-tick",
    mistake: "A hidden order trades at its ranked price while a displayed order locks it.",
    plant: withRules((inherited) => ({
      tradePrice: (taker, maker, reach, market) =>
        atOrAbove(taker.side, reach, maker.ranked) ? maker.ranked : inherited.tradePrice(taker, maker, reach, market),
    })),
  },
  {
    id: "collar-is-always-five-percent",
    clause: "edge.collar",
    mistake: "The collar has no floor of $0.50.",
    plant: withFigures({ collarAmount: 0 }),
  },
  {
    id: "collar-excludes-its-edge",
    clause: "edge.collar",
    mistake: "A market order does not trade exactly at its collar.",
    plant: withRules((inherited) => ({
      collar: (order, quote, market) => minus(order.side, inherited.collar(order, quote, market), 1),
    })),
  },
  {
    id: "discretion-spent-in-full",
    clause: "edge.discretion",
    mistake: "A resting order that needs some of its discretion pays all of it.",
    plant: withRules((inherited) => ({
      tradePrice: (taker, maker, reach, market) => {
        const price = inherited.tradePrice(taker, maker, reach, market);
        return price !== undefined && above(maker.side, price, maker.ranked)
          ? market.rules.reach(maker, market)
          : price;
      },
    })),
  },
  {
    id: "sell-stop-needs-a-lower-sale",
    clause: "edge.stop",
    mistake: "A sale exactly at the stop price does not elect a sell.",
    plant: withRules((inherited) => ({
      observe: (event, market) => {
        const missed = (order: Order) =>
          event.type === "sale" &&
          order.awaitsElection &&
          order.side === "sell" &&
          order.terms.stopPrice === event.price;
        overlooking(missed, market, () => inherited.observe(event, market));
      },
    })),
  },
  {
    id: "stop-elected-by-earlier-sale",
    clause: "edge.stop",
    mistake: "A sale from before a stop order was entered elects it.",
    plant: withRules((inherited) => ({
      arrive: (order, market) => {
        const { stopPrice } = order.terms;
        if (stopPrice !== undefined && market.lastSale !== null)
          order.elected ||= atOrAbove(order.side, market.lastSale, stopPrice);
        inherited.arrive(order, market);
      },
    })),
  },
]);
