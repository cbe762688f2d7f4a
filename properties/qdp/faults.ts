import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Venue } from "../../oracles/engine/venue.js";
import type { Price } from "../../oracles/market/price.js";
import { MILLISECOND } from "../../oracles/market/time.js";
import { PARAMETERS } from "../../oracles/parameters.js";
import { asIf, is, misreading, notingReplaced, runIn, stateFor, withFigures, withRules } from "../faults/planting.js";

export const QDP_FAULTS = runIn("edga-2025", [
  {
    id: "qdp-needs-an-empty-level",
    clause: "qdp.trigger",
    mistake: "The period starts only when the best displayed price is wiped out.",
    plant: withRules((inherited) => ({
      beforeFill: (fill, market) => misreading(market, { roundLot: 1 }, () => inherited.beforeFill(fill, market)),
    })),
  },
  {
    id: "qdp-starts-at-a-round-lot",
    clause: "qdp.trigger",
    mistake: "The period also starts when exactly a round lot is left.",
    plant: withRules((inherited) => ({
      beforeFill: (fill, market) =>
        misreading(market, { roundLot: market.roundLot + 1 }, () => inherited.beforeFill(fill, market)),
    })),
  },
  {
    id: "qdp-not-restarted-by-a-trade",
    clause: "qdp.trigger",
    alsoFair: ["qdp.duration"],
    mistake: "A second depleting trade does not restart a running period.",
    plant: withRules((inherited) => ({
      protect: (side, market) => {
        const running = market.venue.time < market.qdpUntil[side];
        if (!running || market.qdpCause[side] !== "qdp.trigger") inherited.protect(side, market);
      },
    })),
  },
  {
    id: "qdp-not-restarted-by-cancelled-offer",
    clause: "qdp.cancel",
    mistake: "A cancel restarts the period for bids, but not for offers.",
    plant: withRules((inherited) => ({
      protect: (side, market) => {
        if (side === "buy" || market.qdpCause[side] !== "qdp.cancel") inherited.protect(side, market);
      },
    })),
  },
  {
    id: "qdp-restarted-by-any-cancel",
    clause: "qdp.cancel",
    mistake: "A cancel away from the best displayed price restarts the period.",
    plant: withRules((inherited) => ({
      cancel: (order, market) => {
        const { side, display } = order;
        const behind = display !== null && display !== market.book[side].bestShown(1);
        if (behind && market.venue.time < market.qdpUntil[side]) market.rules.protect(side, market);
        inherited.cancel(order, market);
      },
    })),
  },
  {
    id: "qdp-sells-keep-discretion",
    clause: "qdp.ranked-only",
    mistake: "An MDO to sell keeps its discretion during the period.",
    plant: withRules((inherited) => ({
      stretch: (order, market) =>
        asIf(order, order.side === "sell" ? { qdp: false } : {}, () => inherited.stretch(order, market)),
    })),
  },
  {
    id: "qdp-binds-every-mdo",
    clause: "qdp.ranked-only",
    alsoFair: ["mdo.discretion"],
    mistake: "The period also takes discretion from MDOs without QDP.",
    plant: withRules((inherited) => ({
      stretch: (order, market) => asIf(order, { qdp: is("mdo", order) }, () => inherited.stretch(order, market)),
    })),
  },
  {
    id: "qdp-lasts-1ms",
    clause: "qdp.duration",
    mistake: "The period lasts one millisecond.",
    plant: withFigures({ qdpDurationNs: MILLISECOND }),
  },
  {
    id: "qdp-ends-1ns-early",
    clause: "qdp.duration",
    mistake: "The period ends one nanosecond early.",
    plant: withFigures({ qdpDurationNs: PARAMETERS.qdpDurationNs - 1 }),
  },
  {
    id: "qdp-ends-1ns-late",
    clause: "qdp.duration",
    mistake: "The period is still on at exactly two milliseconds.",
    breaksOnlyReading: true,
    plant: withFigures({ qdpDurationNs: PARAMETERS.qdpDurationNs + 1 }),
  },
  {
    id: "qdp-displayed-by-default",
    clause: "qdp.defaults",
    mistake: "An MDO with QDP is displayed unless it asks to be hidden.",
    plant: withRules((inherited) => ({
      isHidden: (terms) => inherited.isHidden({ ...terms, qdp: false }),
    })),
  },
  {
    id: "qdp-zero-offset-is-unset",
    clause: "qdp.defaults",
    alsoFair: ["mdo.peg"],
    mistake: "A stated offset of zero is taken for none, and gets the default.",
    plant: withRules((inherited) => ({
      mdoOffset: (order, market) =>
        asIf(order, { offset: order.terms.offset || undefined }, () => inherited.mdoOffset(order, market)),
    })),
  },
  {
    id: "qdp-lost-in-a-replace",
    clause: "qdp.ranked-only",
    alsoFair: ["book.replace"],
    mistake: "An MDO that a replace makes arrive anew keeps QDP's defaults, but not its protection.",
    plant: withRules((inherited) => {
      const replacements = new WeakSet<Order>();
      return {
        admit: notingReplaced(replacements, inherited),
        stretch: (order, market) =>
          asIf(order, replacements.has(order) ? { qdp: false } : {}, () => inherited.stretch(order, market)),
      };
    }),
  },
  {
    id: "qdp-period-covers-every-security",
    clause: "qdp.trigger",
    alsoFair: ["mdo.discretion", "engine.isolation"],
    mistake: "One pair of timers serves all securities, so a trade in one takes discretion away in the others.",
    plant: withRules((inherited) => {
      const markets = stateFor<Venue, Set<Market>>(() => new Set());
      return {
        arrive: (order, market) => {
          markets(market.venue).add(market);
          inherited.arrive(order, market);
        },
        afterTrade: (fill, market) => {
          for (const other of markets(market.venue)) {
            const [{ buy, sell }, own] = [market.qdpUntil, other.qdpUntil];
            other.qdpUntil = { buy: Math.max(buy, own.buy), sell: Math.max(sell, own.sell) };
          }
          inherited.afterTrade(fill, market);
        },
      };
    }),
  },
  {
    id: "qdp-counts-the-reserve",
    clause: "qdp.trigger",
    mistake: "A trade that uses up a display starts no period if the order's reserve can refill a round lot.",
    breaksOnlyReading: true,
    plant: withRules((inherited) => ({
      beforeFill: (fill, market) => {
        const { maker } = fill.pairing;
        const refills =
          maker.shown > 0 && maker.terms.maxFloor !== undefined && maker.open - fill.qty >= market.roundLot;
        misreading(maker, refills ? { shown: maker.open } : {}, () => inherited.beforeFill(fill, market));
      },
    })),
  },
  {
    id: "qdp-started-by-a-killed-fok",
    clause: "qdp.trigger",
    alsoFair: ["mdo.discretion", "book.fok"],
    mistake: "The trial fills of an FOK order start the period, though the order is then killed.",
    plant: withRules((inherited) => {
      const tried = new WeakMap<Order, Market["qdpUntil"]>();
      return {
        keeps: (order, sweep, market) => {
          tried.set(order, market.qdpUntil);
          return inherited.keeps(order, sweep, market);
        },
        dispose: (order, sweep, market) => {
          if (sweep.undone) market.qdpUntil = tried.get(order) ?? market.qdpUntil;
          inherited.dispose(order, sweep, market);
        },
      };
    }),
  },
  {
    id: "qdp-ended-by-a-new-round-lot",
    clause: "qdp.duration",
    alsoFair: ["qdp.ranked-only"],
    mistake: "The period ends early when a new order shows a round lot at the best displayed price.",
    plant: withRules((inherited) => ({
      arrive: (order, market) => {
        inherited.arrive(order, market);
        const { side, state, shown, display, pegged } = order;
        if (state === "resting" && !pegged && shown >= market.roundLot && display === market.book[side].bestShown(1))
          market.qdpUntil = { ...market.qdpUntil, [side]: 0 };
      },
    })),
  },
  {
    id: "qdp-ends-without-matching",
    clause: "qdp.duration",
    alsoFair: ["mdo.discretion", "book.marketable"],
    mistake: "No timer marks the period's end, so an MDO does not take what came within its discretion meanwhile.",
    breaksOnlyReading: true,
    plant: withRules((inherited) => ({
      nextTimer: (market) => misreading(market, { qdpUntil: { buy: 0, sell: 0 } }, () => inherited.nextTimer(market)),
    })),
  },
  {
    id: "qdp-offset-keeps-its-first-tick",
    clause: "qdp.defaults",
    alsoFair: ["mdo.peg"],
    mistake: "The default offset is fixed at entry, and so is the wrong tick once the NBB has crossed $1.00.",
    breaksOnlyReading: true,
    plant: withRules((inherited) => {
      const offsets = new WeakMap<Order, Price>();
      return {
        mdoOffset: (order, market) => {
          const offset = offsets.get(order) || inherited.mdoOffset(order, market);
          offsets.set(order, offset);
          return offset;
        },
      };
    }),
  },
]);
