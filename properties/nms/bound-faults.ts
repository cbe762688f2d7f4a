import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Rules } from "../../oracles/rules.js";
import type { PlantedFault } from "../faults/fault.js";
import { asIf, misreading, withRules } from "../faults/planting.js";

// The ways to get a bound wrong that price bands and the short-sale test have in common.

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
