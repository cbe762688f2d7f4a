import { dollars } from "../../oracles/market/price.js";
import { ask, buy, cancel, replace, sell } from "../calibration/question.js";

const POST_ONLY = { postOnly: true };

export const QUESTIONS = [
  ...ask(
    "replacePriority",
    [buy("a", 300, "10.00"), buy("b", 100, "10.00"), replace("a", { qty: 200 }), sell("c", 100, "10.00")],
    [
      ...[buy("a", 500, "9.99"), sell("b", 100, "9.99"), buy("c", 200, "9.99")],
      ...[replace("a", { qty: 499 }), sell("d", 300, "9.98")],
    ],
    [
      ...[buy("a", 100, "10.00"), buy("b", 400, "10.00"), buy("c", 100, "10.00")],
      ...[replace("b", { qty: 100 }), sell("d", 200, "10.00")],
    ],
  ),
  // Each locks the offer, since where fees decide, a Post Only order that crosses may take.
  ...ask(
    "postOnlyReplace",
    [
      buy("a", 100, "10.00", POST_ONLY),
      sell("b", 100, "10.01"),
      replace("a", { price: dollars("10.01") }),
      cancel("a"),
    ],
    [
      ...[buy("a", 300, "9.95", POST_ONLY), sell("b", 100, "9.95"), sell("c", 500, "10.00")],
      // The first replace tells this setting from an engine that refuses every new price.
      ...[replace("a", { price: dollars("9.96") }), replace("a", { price: dollars("10.00") }), sell("d", 100, "9.95")],
    ],
    [
      ...[sell("a", 100, "10.05"), buy("b", 200, "10.00", POST_ONLY), buy("c", 100, "10.00")],
      ...[replace("b", { price: dollars("10.05"), qty: 400 }), sell("d", 100, "10.00")],
    ],
  ),
  ...ask(
    "fixedTerms",
    [buy("a", 300, "10.00"), replace("a", { side: "sell" }), cancel("a")],
    [buy("a", 300, "10.00"), replace("a", { qty: 200, tif: "ioc" }), cancel("a")],
    [buy("a", 300, "10.00"), replace("a", { price: dollars("10.01"), hidden: true }), sell("b", 100, "10.00")],
    [buy("a", 300, "10.00", POST_ONLY), replace("a", { postOnly: false }), cancel("a")],
    [buy("a", 100, "9.99"), buy("b", 200, "9.99"), replace("b", { side: "sell", qty: 100 }), cancel("b")],
  ),
  ...ask(
    "idReuse",
    [buy("a", 100, "10.00"), cancel("a"), buy("a", 200, "10.01"), cancel("a")],
    [buy("a", 100, "10.00"), sell("b", 100, "10.00"), sell("a", 300, "10.02"), buy("c", 100, "10.02")],
    [sell("a", 200, "10.00"), buy("b", 100, "10.00"), buy("b", 100, "10.00")],
    // An open order's id is refused under either value.
    [buy("a", 100, "10.00"), buy("a", 200, "9.99"), cancel("a"), buy("a", 300, "9.98")],
  ),
  ...ask(
    "reserveRefill",
    [
      buy("a", 500, "10.00", { maxFloor: 200 }),
      buy("b", 100, "10.00"),
      sell("c", 400, "10.00"),
      sell("d", 100, "10.00"),
    ],
    [
      buy("a", 500, "10.00", { maxFloor: 200 }),
      sell("b", 300, "10.00"),
      buy("c", 100, "10.00"),
      sell("d", 200, "10.00"),
    ],
    [buy("a", 300, "10.00", { maxFloor: 100 }), buy("b", 300, "10.00", { maxFloor: 100 }), sell("c", 400, "9.99")],
    [buy("a", 200, "9.98"), buy("b", 400, "9.99", { maxFloor: 100 }), buy("c", 100, "9.99"), sell("d", 700, "9.98")],
  ),
];
