import { ask, buy, cancel, sell } from "../calibration/question.js";

export const QUESTIONS = [
  ...ask(
    "minQtyMisuse",
    [buy("a", 300, "10.00", { minQty: 200 }), sell("b", 100, "10.00")],
    [sell("a", 100, "10.00"), buy("b", 500, "10.01", { minQty: 300 }), cancel("b")],
    [buy("a", 100, "10.00", { hidden: true, minQty: 200 }), sell("b", 50, "10.00")],
    [sell("a", 100, "10.00"), buy("b", 200, "10.00", { tif: "ioc", minQty: 300 })],
  ),
  // Each meets its minimum on arrival, and a smaller order then comes for the rest.
  ...ask(
    "minQtyRests",
    [sell("a", 200, "10.00"), buy("b", 500, "10.00", { hidden: true, minQty: 200 }), sell("c", 100, "10.00")],
    [
      ...[sell("a", 100, "9.99"), sell("b", 200, "10.00")],
      ...[buy("c", 900, "10.01", { hidden: true, minQty: 300 }), sell("d", 200, "10.00"), cancel("c")],
    ],
    [sell("a", 300, "10.00"), buy("b", 600, "10.00", { minQty: 300 }), sell("c", 100, "9.99")],
    // Only an engine that lets any order have a minimum both takes this one and holds it to the minimum.
    [sell("a", 100, "10.00"), buy("b", 300, undefined, { kind: "market", minQty: 200 }), cancel("a")],
  ),
];
