import { locksAway } from "../../oracles/nms/slide.js";
import { accepting, allowing, asIf, forbidding, refusing, runIn, withRules } from "../faults/planting.js";

export const MIN_QTY_FAULTS = runIn("edgx-2017", [
  {
    id: "minimum-on-displayed-day-order",
    clause: "minqty.eligible",
    mistake: "A displayed day order may carry a minimum.",
    plant: accepting(
      "minqty.eligible",
      ({ terms: { minQty = 0, qty, tif } }) => tif === "day" && minQty >= 1 && minQty <= qty,
    ),
  },
  {
    id: "minimum-refused-on-odd-lots",
    clause: "minqty.eligible",
    mistake: "An order for fewer than 100 shares may not carry a minimum.",
    plant: refusing("minqty.eligible", ({ terms }) => terms.minQty !== undefined && terms.qty < 100),
  },
  {
    id: "aggregate-one-share-short",
    clause: "minqty.aggregate",
    mistake: "An arriving order trades when the total is one share short of its minimum.",
    plant: withRules((inherited) => ({
      keeps: (order, sweep, market) => {
        const { minQty } = order.terms;
        return asIf(order, { minQty: minQty && minQty - 1 }, () => inherited.keeps(order, sweep, market));
      },
    })),
  },
  {
    id: "aggregate-needs-one-maker",
    clause: "minqty.aggregate",
    mistake: "Resting orders are not added up to meet a minimum.",
    plant: withRules((inherited) => ({
      keeps: (order, sweep, market) => {
        const largest = Math.max(0, ...sweep.fills.map(({ qty }) => qty));
        const needed = order.terms.minQtyMode === "aggregate" ? market.rules.minimum(order, order.terms.qty) : 0;
        return (sweep.fills.length < 2 || largest >= needed) && inherited.keeps(order, sweep, market);
      },
    })),
  },
  {
    id: "each-skips-small-orders",
    clause: "minqty.each",
    mistake: "In `each` mode an order passes over a small maker instead of stopping.",
    plant: withRules((inherited) => ({
      stopsAt: () => false,
      takes: (pairing, market) =>
        !(pairing.taker.state === "arriving" && inherited.stopsAt(pairing, market)) && inherited.takes(pairing, market),
    })),
  },
  {
    id: "each-tests-first-maker-only",
    clause: "minqty.each",
    mistake: "In `each` mode only the first maker is tested.",
    plant: withRules((inherited) => ({
      stopsAt: (pairing, market) =>
        pairing.taker.open === pairing.taker.terms.qty && inherited.stopsAt(pairing, market),
    })),
  },
  {
    id: "unmet-minimum-rests-crossed",
    clause: "minqty.locking-price",
    mistake: "An order with an unmet minimum rests at its limit, across the book.",
    plant: withRules((inherited) => ({
      place: (order, market) => asIf(order, { minQty: undefined }, () => inherited.place(order, market)),
    })),
  },
  {
    id: "each-remainder-rests-crossed",
    clause: "minqty.locking-price",
    mistake: "Only an order that traded nothing is ranked at the locking price.",
    breaksOnlyReading: true,
    plant: withRules((inherited) => ({
      dispose: (order, sweep, market) =>
        asIf(order, sweep.fills.length > 0 && !order.terms.routable ? { minQty: undefined } : {}, () =>
          inherited.dispose(order, sweep, market),
        ),
    })),
  },
  {
    id: "resting-sell-forgets-minimum",
    clause: "minqty.resting",
    mistake: "A resting sell trades with an arriving order smaller than its minimum.",
    plant: allowing(
      "minqty.resting",
      ({ taker, maker }) => taker.state === "arriving" && maker.side === "sell" && maker.open === maker.terms.qty,
    ),
  },
  {
    id: "resting-minimum-needs-one-more",
    clause: "minqty.resting",
    mistake: "A resting order refuses an incoming order of exactly its minimum.",
    plant: forbidding("minqty.resting", ({ taker, maker }) => taker.open === maker.terms.minQty),
  },
  {
    id: "unmet-minimum-blocks-the-queue",
    clause: "minqty.cede",
    alsoFair: ["book.marketable"],
    mistake: "An order with an unmet minimum blocks the orders behind it at its price.",
    plant: forbidding("minqty.cede", ({ taker, maker }, market) => {
      const level = market.book[maker.side].orders(maker.ranked).filter(({ ranked }) => ranked === maker.ranked);
      const ahead = level.slice(0, Math.max(0, level.indexOf(maker)));
      return ahead.some((order) => market.rules.minimum(order, order.open) > taker.open);
    }),
  },
  {
    id: "minimum-dropped-after-a-fill",
    clause: "minqty.remainder",
    alsoFair: ["minqty.resting"],
    mistake: "A resting order loses its minimum at its first fill.",
    plant: withRules((inherited) => ({
      minimum: (order, open) =>
        order.state === "resting" && open < order.terms.qty ? 0 : inherited.minimum(order, open),
    })),
  },
  {
    id: "minimum-does-not-shrink",
    clause: "minqty.remainder",
    mistake: "The minimum stays whole when fewer shares are left.",
    plant: withRules(() => ({
      minimum: ({ terms }) => terms.minQty ?? 0,
    })),
  },
  {
    id: "minimum-is-routed",
    clause: "minqty.no-route",
    mistake: "A routable order is routed although it has a minimum.",
    plant: withRules((inherited) => ({
      dispose: (order, sweep, market) => {
        const routes = order.terms.routable && locksAway(order, order.ranked, market);
        asIf(order, routes ? { minQty: undefined } : {}, () => inherited.dispose(order, sweep, market));
      },
    })),
  },
]);
