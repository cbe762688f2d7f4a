import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { above } from "../../oracles/market/mirror.js";
import type { Rules } from "../../oracles/rules.js";
import type { PlantedFault } from "../faults/fault.js";
import { asIf, misreading, refusing, withRules } from "../faults/planting.js";

// The faults and the other designs that price bands and the short-sale test have in common.

type Plant = PlantedFault["plant"];
export type OrderTest = (order: Order, market: Market) => boolean;

/** Some orders have no bound, and their trades skip the clause's check. `off` is the market's state without the rule. */
export const unbound =
  (clause: string, off: Partial<Market>, test: OrderTest): Plant =>
  ({ trade }) => ({
    trade: {
      [clause]: (pairing, market) =>
        test(pairing.taker, market) || test(pairing.maker, market) || trade[clause]?.(pairing, market) !== false,
    },
    rules: (inherited) => ({ bound: boundUnless(test, off, inherited) }),
  });

/** Some orders have no bound, though their trades are still checked. */
export const unheld = (off: Partial<Market>, test: OrderTest): Plant =>
  withRules((inherited) => ({ bound: boundUnless(test, off, inherited) }));

const boundUnless =
  (test: OrderTest, off: Partial<Market>, inherited: Rules): Rules["bound"] =>
  (order, market) =>
    misreading(market, test(order, market) ? off : {}, () => inherited.bound(order, market));

/** Whether the rule that `clause` names would move an arriving order. */
function isHeldBy(clause: string, order: Order, market: Market): boolean {
  const bound = market.rules.bound(order, market);
  return bound?.clauses.reprice === clause && order.ranked === bound.limit && order.terms.price !== bound.limit;
}

/** An arriving order that the clause holds back is treated as if it had these terms. */
export const heldAsIf = (clause: string, terms: Partial<Order["terms"]>, test: OrderTest): Plant =>
  withRules((inherited) => ({
    dispose: (order, sweep, market) =>
      asIf(order, test(order, market) && isHeldBy(clause, order, market) ? terms : {}, () =>
        inherited.dispose(order, sweep, market),
      ),
  }));

/** An order that the clause holds back is routed all the same. */
export const routedThoughHeld = (clause: string): Plant =>
  withRules((inherited) => ({
    dispose: (order, sweep, market) => {
      const { routable, tif, price, minQty } = order.terms;
      const away = market.awayContra(order.side);
      const meets = away !== null && price !== undefined && (order.side === "buy" ? price >= away : price <= away);
      if (routable && tif !== "fok" && minQty === undefined && meets && isHeldBy(clause, order, market))
        market.remove(order, "nms.route", "routed");
      else inherited.dispose(order, sweep, market);
    },
  }));

/** Limit orders that the clause holds back never move back. */
export const neverMovesBack = (clause: string): Plant =>
  withRules((inherited) => ({
    followQuotes: (market) => {
      for (const order of market.select(({ heldBy, pegged }) => heldBy === clause && !pegged)) order.heldBy = undefined;
      inherited.followQuotes(market);
    },
  }));

/** Whether the clause would hold an order short of a price. */
function isPast(clause: string, order: Order, price: number | undefined, market: Market): boolean {
  const bound = market.rules.bound(order, market);
  return bound?.clauses.reprice === clause && price !== undefined && above(order.side, price, bound.limit);
}

/** An order whose limit the clause would not let it reach is rejected. */
export const rejectedIfHeld = (clause: string): Plant =>
  refusing(clause, (order, market) => isPast(clause, order, order.terms.price, market));

/** A resting order that the clause would move is cancelled instead, pegged or not. */
export const cancelledOncePassed = (clause: string): Plant =>
  withRules((inherited) => ({
    followQuotes: (market) => {
      const passed = (order: Order) => order.state === "resting" && isPast(clause, order, order.ranked, market);
      for (const order of market.select(passed)) market.remove(order, clause);
      inherited.followQuotes(market);
    },
  }));

/** What is left of a day market order that the clause holds back becomes a limit order there. */
export const marketOrderPosts = (clause: string): Plant =>
  withRules((inherited) => ({
    dispose: (order, sweep, market) => {
      if (order.terms.kind === "market" && order.terms.tif === "day" && isHeldBy(clause, order, market)) {
        order.terms = { ...order.terms, kind: "limit", price: market.rules.bound(order, market)?.resting };
        order.ranked = order.terms.price as number;
        order.cap = undefined;
      }
      inherited.dispose(order, sweep, market);
    },
  }));
