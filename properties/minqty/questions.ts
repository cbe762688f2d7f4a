import { ask, buy, cancel, sell } from "../calibration/question.js";

export const QUESTIONS = ask(
  "minQtyMisuse",
  [buy("a", 300, "10.00", { minQty: 200 }), sell("b", 100, "10.00")],
  [sell("a", 100, "10.00"), buy("b", 500, "10.01", { minQty: 300 }), cancel("b")],
  [buy("a", 100, "10.00", { hidden: true, minQty: 200 }), sell("b", 50, "10.00")],
  [sell("a", 100, "10.00"), buy("b", 200, "10.00", { tif: "ioc", minQty: 300 })],
);
