import { opposite } from "../../oracles/market/events.js";
import { above } from "../../oracles/market/mirror.js";
import { accepting, forbidding, refusing, withRules } from "../faults/planting.js";
import { variant } from "../faults/variant.js";

const EDGX_2017 = ["edgx-2017"];

export const MIN_QTY_VARIANTS = [
  variant(
    "minimum-above-the-size-is-the-size",
    EDGX_2017,
    accepting(
      "minqty.eligible",
      ({ hidden, terms: { tif, qty, minQty = 0 } }) => (hidden || tif === "ioc") && minQty > qty,
    ),
  ),
  variant(
    "routable-minimum-is-rejected",
    EDGX_2017,
    refusing("minqty.no-route", ({ terms }) => terms.routable && terms.minQty !== undefined),
  ),
  variant(
    "each-counts-the-reserve",
    EDGX_2017,
    withRules((inherited) => ({
      stopsAt: (pairing, market) => inherited.stopsAt({ ...pairing, size: pairing.maker.open }, market),
    })),
  ),
  variant(
    "resting-minimums-meet-only-arrivals",
    EDGX_2017,
    forbidding(
      "minqty.resting",
      ({ taker, maker }) => taker.state !== "arriving" && (taker.terms.minQty ?? maker.terms.minQty) !== undefined,
    ),
  ),
  variant(
    "locking-price-keeps-its-half-tick",
    EDGX_2017,
    withRules((inherited) => ({
      place: (order, market) => {
        const best = market.book[opposite(order.side)].best;
        if (
          order.state === "arriving" &&
          order.cap !== undefined &&
          best !== undefined &&
          above(order.side, best, order.cap)
        )
          order.ranked = order.cap = best;
        return inherited.place(order, market);
      },
    })),
  ),
];
