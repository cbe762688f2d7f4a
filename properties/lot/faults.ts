import { misreading, runIn, withRules } from "../faults/planting.js";

export const LOT_FAULTS = runIn("edga-2025", [
  {
    id: "quoting-lot-is-100",
    clause: "lot.size",
    alsoFair: ["quoting.size"],
    mistake: "A market maker's quote must show 100 shares, whatever the round lot.",
    plant: withRules((inherited) => ({
      obligation: (firm, side, market) =>
        misreading(market, { roundLot: 100 }, () => inherited.obligation(firm, side, market)),
    })),
  },
  {
    id: "qdp-lot-is-100",
    clause: "lot.size",
    alsoFair: ["qdp.trigger"],
    mistake: "QDP starts below 100 shares, whatever the round lot.",
    plant: withRules((inherited) => ({
      beforeFill: (fill, market) => misreading(market, { roundLot: 100 }, () => inherited.beforeFill(fill, market)),
    })),
  },
  {
    id: "nbbo-needs-100-shares",
    clause: "lot.protected",
    alsoFair: ["lot.size"],
    mistake: "A round lot of fewer than 100 shares does not set the NBBO.",
    plant: withRules((inherited) => ({
      bestQuote: (side, market, without) =>
        misreading(market, { roundLot: 100 }, () => inherited.bestQuote(side, market, without)),
    })),
  },
  {
    id: "odd-lot-sets-the-nbbo",
    clause: "lot.protected",
    mistake: "Any displayed share sets the NBBO.",
    breaksOnlyReading: true,
    plant: withRules((inherited) => ({
      bestQuote: (side, market, without) =>
        misreading(market, { roundLot: 1 }, () => inherited.bestQuote(side, market, without)),
    })),
  },
]);
