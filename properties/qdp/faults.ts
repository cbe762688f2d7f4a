import { MILLISECOND } from "../../oracles/market/time.js";
import { PARAMETERS } from "../../oracles/parameters.js";
import { asIf, is, misreading, runIn, withFigures, withRules } from "../faults/planting.js";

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
]);
