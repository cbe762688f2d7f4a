import type { Generating } from "../family.js";
import { anySize } from "../generators/orders.js";
import type { SomeTerms } from "../generators/script.js";

export const MIN_QTY_GENERATING: Generating = {
  addTerms(terms, { script, uses }) {
    const { random, lot } = script;
    const { hidden, kind, tif, qty = lot } = terms;
    const isEligible = hidden || kind === "midpoint-peg" || kind === "market-peg" || tif === "ioc";
    if (!isEligible || !uses("min-qty", 55)) return;
    terms.minQty = Math.max(1, Math.min(qty, random.pick([qty, lot, 2 * lot, anySize(script)])));
    if (random.percent(35)) terms.minQtyMode = "each";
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

  isUnsettled(event, { venue }) {
    if (event.type === "order") {
      if (event.minQty === undefined) return event.minQtyMode !== undefined;
      // Whether a Post Only order "would take" when its minimum is not met.
      if (event.postOnly && venue.rulebook.features.has("min-qty") && venue.rulebook.clauses.has("book.post-only"))
        return true;
      return !!(event.routable && (event.postOnly || event.iso || (event.kind ?? "limit") !== "limit"));
    }
    const order = event.type === "replace" && venue.orders.get(event.id);
    if (!order || event.minQty === undefined) return false;
    if (!venue.rulebook.features.has("min-qty")) return true;
    return (
      venue.settings.minQtyMisuse === "ignore" &&
      (order.terms.minQty === undefined || event.minQty > (event.qty ?? order.terms.qty))
    );
  },
};
