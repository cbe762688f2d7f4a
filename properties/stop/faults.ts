import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Fill } from "../../oracles/engine/sweep.js";
import { unlimited } from "../../oracles/market/mirror.js";
import { isReached } from "../../oracles/stop/rules.js";
import { asIf, notingReplaced, overlooking, runIn, stateFor, withRules } from "../faults/planting.js";

export function setOff(order: Order, market: Market): void {
  market.watched.delete(order);
  order.elected = true;
  order.state = "arriving";
  market.rules.arrive(order, market);
}

/** An engine in which a trade does not elect some of the stops that it reaches. */
const missing = (isMissed: (order: Order, fill: Fill, market: Market) => boolean) =>
  withRules((inherited) => ({
    afterTrade: (fill, market) =>
      overlooking(
        (order) => order.awaitsElection && isMissed(order, fill, market),
        market,
        () => inherited.afterTrade(fill, market),
      ),
  }));

export const STOP_FAULTS = runIn("price-time+stop", [
  {
    id: "waiting-stop-cannot-be-cancelled",
    clause: "book.stop",
    alsoFair: ["book.cancel"],
    mistake: "A cancel looks for its order only on the book, and so is rejected for a stop that waits.",
    plant: withRules((inherited) => ({
      cancel: (order, market) =>
        order.awaitsElection ? market.venue.reject(order.id, "book.cancel") : inherited.cancel(order, market),
    })),
  },
  {
    id: "cancelled-stop-still-waits",
    clause: "book.stop",
    alsoFair: ["book.cancel", "book.quantity"],
    mistake: "A waiting stop is reported as cancelled, but stays among the stops and is later elected.",
    plant: withRules((inherited) => ({
      cancel: (order, market) => {
        const waits = order.awaitsElection;
        inherited.cancel(order, market);
        if (waits) market.park(order);
      },
    })),
  },
  {
    id: "replace-sets-off-a-stop",
    clause: "book.stop",
    alsoFair: ["book.replace"],
    mistake: "A replace of a waiting stop enters it as a live order.",
    plant: withRules((inherited) => ({
      replace: (order, request, market) => {
        inherited.replace(order, request, market);
        const next = market.venue.orders.get(order.id);
        if (next?.awaitsElection && market.venue.reports.at(-1)?.type === "replaced") setOff(next, market);
      },
    })),
  },
  {
    id: "replace-keeps-the-old-stop-price",
    clause: "book.stop",
    alsoFair: ["book.replace"],
    mistake: "A new stop price is acknowledged, but the stop stays filed under the old one.",
    plant: withRules((inherited) => ({
      admit: (id, terms, market, replaced) =>
        inherited.admit(id, { ...terms, stopPrice: replaced?.terms.stopPrice ?? terms.stopPrice }, market, replaced),
    })),
  },
  {
    id: "replace-sends-a-stop-to-the-back",
    clause: "book.stop",
    alsoFair: ["book.replace"],
    mistake: "A waiting stop that is made larger or re-priced loses its turn among the stops.",
    plant: withRules((inherited) => ({
      keepsStamp: (changed, order, terms, market) =>
        asIf(order, { stopPrice: undefined }, () => inherited.keepsStamp(changed, order, terms, market)),
    })),
  },
  {
    id: "replace-makes-an-elected-stop-wait-again",
    clause: "book.stop",
    alsoFair: ["book.replace"],
    mistake: "An elected stop that is replaced is entered anew with its stop price, and leaves the book.",
    plant: withRules((inherited) => ({
      arrive: (order, market) => {
        if (order.stamp === 0 && market.venue.reports.at(-1)?.type === "replaced") order.elected = false;
        inherited.arrive(order, market);
      },
    })),
  },
  {
    id: "buy-stop-needs-a-higher-trade",
    clause: "book.stop",
    mistake: "A trade exactly at the stop price does not elect a buy.",
    plant: missing(({ side, terms }, { pairing }) => side === "buy" && terms.stopPrice === pairing.price),
  },
  {
    id: "stop-needs-a-trade-at-its-price",
    clause: "book.stop",
    mistake: "Stops are looked up by the trade's price, so a trade that jumps past one leaves it waiting.",
    plant: missing(({ terms }, { pairing }) => terms.stopPrice !== pairing.price),
  },
  {
    id: "elected-stops-elect-no-others",
    clause: "book.stop",
    mistake: "The trades of an elected stop are not tested against the other stops.",
    plant: missing((_, { pairing }) => pairing.taker.elected),
  },
  {
    id: "a-trade-elects-one-stop",
    clause: "book.stop",
    mistake: "The search for stops ends at the first that a trade reaches.",
    plant: withRules((inherited) => ({
      afterTrade: (fill, market) => {
        const [first] = market.selectInTurn((order) => order.awaitsElection && isReached(order, fill.pairing.price));
        overlooking(
          (order) => order !== first,
          market,
          () => inherited.afterTrade(fill, market),
        );
      },
    })),
  },
  {
    id: "only-the-last-trade-elects",
    clause: "book.stop",
    mistake: "Stops are tested against the last price of a sweep, and not against its earlier trades.",
    plant: withRules((inherited) => {
      const latest = stateFor<Market, { fill?: Fill }>(() => ({}));
      return {
        afterTrade: (fill, market) => {
          latest(market).fill = fill;
        },
        settle: (market) => {
          do {
            const { fill } = latest(market);
            latest(market).fill = undefined;
            if (fill) inherited.afterTrade(fill, market);
            inherited.settle(market);
          } while (latest(market).fill);
        },
      };
    }),
  },
  {
    id: "stops-arrive-by-stop-price",
    clause: "book.stop",
    alsoFair: ["book.priority"],
    mistake: "Stops that are elected together arrive by their stop prices, and not in the order of their entry.",
    plant: withRules((inherited) => ({
      stamp: (order, market) => {
        const stamp = inherited.stamp(order, market);
        const stopPrice = order.awaitsElection ? (order.terms.stopPrice as number) : undefined;
        return stopPrice === undefined ? stamp : (order.side === "buy" ? stopPrice : -stopPrice) + stamp / 1e4;
      },
    })),
  },
  {
    id: "elected-stop-queues-from-its-entry",
    clause: "book.stop",
    alsoFair: ["book.priority"],
    mistake: "An elected stop joins the queue at the time of its entry, ahead of orders that were on the book first.",
    plant: withRules((inherited) => ({
      stamp: (order, market) =>
        order.elected && order.state === "arriving" && order.stamp > 0 ? order.stamp : inherited.stamp(order, market),
    })),
  },
  {
    id: "elected-stop-forgets-its-limit",
    clause: "book.stop",
    alsoFair: ["book.limit-price"],
    mistake: "An elected stop-limit order takes at any price.",
    plant: withRules((inherited) => ({
      reach: (order, market) =>
        order.elected && order.state === "arriving" ? unlimited(order.side) : inherited.reach(order, market),
    })),
  },
  {
    id: "elected-stop-forgets-its-time-in-force",
    clause: "book.stop",
    alsoFair: ["book.ioc", "book.fok"],
    mistake: "An IOC or FOK stop arrives as a day order.",
    plant: withRules((inherited) => ({
      arrive: (order, market) =>
        asIf(order, order.elected ? { tif: "day" } : {}, () => inherited.arrive(order, market)),
    })),
  },
  {
    id: "later-elections-jump-the-queue",
    clause: "book.stop",
    alsoFair: ["book.priority"],
    mistake: "Election is recursive, so the stops that a stop elects arrive ahead of those elected with it.",
    plant: withRules((inherited) => {
      const reached = new WeakSet<Order>();
      const jumping = stateFor<Market, Order[]>(() => []);
      return {
        afterTrade: (fill, market) => {
          for (const order of market.selectInTurn(
            (each) => each.awaitsElection && isReached(each, fill.pairing.price),
          )) {
            if (!reached.has(order) && fill.pairing.taker.elected) jumping(market).push(order);
            reached.add(order);
          }
          inherited.afterTrade(fill, market);
        },
        settle: (market) => {
          inherited.settle(market);
          for (const order of jumping(market).splice(0)) {
            if (order.state !== "waiting") continue;
            setOff(order, market);
            market.rules.settle(market);
          }
        },
      };
    }),
  },
  {
    id: "trade-by-a-replace-elects-nothing",
    clause: "book.stop",
    mistake: "Stops are tested after a new order trades, but not after a re-priced one does.",
    plant: (base) => {
      const replacements = new WeakSet<Order>();
      const deaf = missing((_, { pairing }) => replacements.has(pairing.taker))(base);
      return { rules: (inherited) => ({ ...deaf.rules?.(inherited), admit: notingReplaced(replacements, inherited) }) };
    },
  },
  {
    id: "killed-fok-elects-stops",
    clause: "book.stop",
    alsoFair: ["book.fok"],
    mistake: "The trial fills of an FOK order elect stops, though the order is then killed.",
    plant: withRules((inherited) => ({
      dispose: (order, sweep, market) => {
        for (const fill of sweep.undone?.fills ?? []) inherited.afterTrade(fill, market);
        inherited.dispose(order, sweep, market);
      },
    })),
  },
]);
