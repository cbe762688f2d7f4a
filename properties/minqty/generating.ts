import { changedTerms } from "../../oracles/book/replace.js";
import type { Exchange } from "../../oracles/engine/exchange.js";
import { isImmediate, opposite, sideOf } from "../../oracles/market/events.js";
import type { Generating } from "../family.js";
import { anySize } from "../generators/orders.js";
import type { SomeTerms } from "../generators/script.js";
import { rejects, tradesIn } from "../judge/tolerances.js";

const isDropped = ({ venue }: Exchange) => venue.settings.minQtyRests === "drop";

export const MIN_QTY_GENERATING: Generating = {
  addTerms(terms, { script, uses }) {
    const { random, lot } = script;
    const { hidden, kind, tif, qty = lot } = terms;
    const isEligible = hidden || kind === "midpoint-peg" || kind === "market-peg" || tif === "ioc";
    if (!(isEligible || (isDropped(script.exchange) && kind !== "mdo")) || !uses("min-qty", 55)) return;
    terms.minQty = Math.max(1, Math.min(qty, random.pick([qty, lot, 2 * lot, anySize(script)])));
    if (random.percent(35)) terms.minQtyMode = "each";
  },

  // Steers clear of the open point below, which would end the session.
  adjust(order, script) {
    const { minQty, minQtyMode, side = "buy", price, tif, kind } = order;
    if (minQty === undefined || !isDropped(script.exchange) || isImmediate(tif) || kind === "market") return;
    const within = kind || price === undefined ? [] : script.market.book[opposite(sideOf(side))].orders(price);
    const isMet = within.reduce((shares, { open }) => shares + open, 0) >= minQty;
    if (isMet && minQtyMode !== "each" && !order.postOnly && order.stopPrice === undefined) return;
    if (script.can("ioc") && !order.postOnly) order.tif = "ioc";
    else for (const term of ["minQty", "minQtyMode"] as const) delete order[term];
  },

  // Where a minimum binds only on arrival, some engines cancel an order that has not met it, and others post it.
  unsettledOutcome(event, exchange) {
    if (event.type !== "order" || event.minQty === undefined || !isDropped(exchange)) return undefined;
    if (isImmediate(event.tif) || event.kind === "market") return undefined;
    return ({ answer: { reports } }) => {
      const taken = tradesIn(reports).reduce((shares, { taker, qty }) => shares + (taker === event.id ? qty : 0), 0);
      return !rejects(reports, event.id) && taken < (event.minQtyMode === "each" ? event.qty : 1);
    };
  },

  defects: ({ script: { random, lot } }) => [
    { qty: 2 * lot, minQty: lot, ...random.pick<SomeTerms>([{}, {}, { hidden: true }, { hidden: true, kind: "mdo" }]) },
  ],

  changes({ terms }, { random, lot }) {
    const minQty = {
      minQty: Math.max(1, random.pick([lot, terms.qty, terms.qty + 1, (terms.minQty ?? lot) + random.nudge()])),
    };
    const mode: SomeTerms = { minQtyMode: terms.minQtyMode === "each" ? "aggregate" : "each" };
    return { own: terms.minQty === undefined ? [] : [minQty, random.percent(30) && mode], any: [minQty] };
  },

  isUnsettled(event, exchange) {
    const { venue } = exchange;
    if (event.type === "order") {
      if (event.minQty === undefined) return event.minQtyMode !== undefined;
      if (isDropped(exchange) && event.stopPrice !== undefined) return true;
      // Whether a Post Only order "would take" when its minimum is not met.
      if (event.postOnly && venue.rulebook.features.has("min-qty") && venue.rulebook.clauses.has("book.post-only"))
        return true;
      return !!(event.routable && (event.postOnly || event.iso || (event.kind ?? "limit") !== "limit"));
    }
    const order = event.type === "replace" && venue.orders.get(event.id);
    if (!order) return false;
    // Whether a minimum that was dropped can be changed, or binds again when the order arrives anew.
    if (isDropped(exchange) && order.terms.minQty !== undefined)
      return changedTerms(order, event).some((term) => term !== "qty") || event.minQty !== undefined;
    if (event.minQty === undefined) return false;
    if (!venue.rulebook.features.has("min-qty")) return true;
    return (
      venue.settings.minQtyMisuse === "ignore" &&
      (order.terms.minQty === undefined || event.minQty > (event.qty ?? order.terms.qty))
    );
  },
};
