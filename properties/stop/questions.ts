import { dollars } from "../../oracles/market/price.js";
import { ask, buy, cancel, quote, type Step, sale, sell } from "../calibration/question.js";

const stopAt = (price: string) => ({ stopPrice: dollars(price) });
const QUOTE = quote("9.90", "10.10");
const trade = (price: string) => [sell("m", 100, price), buy("t", 100, price)];

// Each price goes through the stop price, so that an engine which needs more than a touch is still told apart.
export const QUESTIONS = [
  ...ask(
    "stopTrigger",
    [QUOTE, sell("a", 300, "10.05"), buy("b", 100, "10.05", stopAt("10.01")), sale("10.02"), cancel("b")],
    [QUOTE, buy("a", 200, "9.95", stopAt("10.00")), sale("10.03", { regular: false }), sell("b", 100, "9.95")],
    [QUOTE, sell("a", 100, "10.06"), buy("b", 100, "10.06", stopAt("10.02")), ...trade("10.03"), cancel("b")],
    [
      ...[QUOTE, sell("a", 500, "10.04"), buy("b", 200, "10.04", stopAt("10.01")), buy("c", 100, "10.04")],
      ...[sale("10.04", { regular: false }), sale("10.04")],
    ],
  ),
  ...ask(
    "stopOnEntry",
    [...trade("10.02"), sell("a", 100, "10.05"), buy("b", 100, "10.05", stopAt("10.01")), cancel("b")],
    [sell("a", 500, "10.00"), buy("b", 100, "10.00"), buy("c", 200, "10.01", stopAt("9.95")), cancel("a")],
    [...trade("10.00"), buy("a", 300, "9.98", stopAt("9.97")), sell("b", 100, "9.98")],
    // With both a trade and a sale, these tell the values apart whatever the engine's trigger is.
    [
      QUOTE,
      ...trade("10.02"),
      sale("10.02"),
      sell("a", 100, "10.05"),
      buy("b", 100, "10.05", stopAt("10.01")),
      cancel("b"),
    ],
    [QUOTE, ...trade("10.00"), sale("10.00"), buy("a", 300, "9.98", stopAt("9.97")), sell("b", 100, "9.98")],
  ),
];

/** The stop waits through a trade short of its price, and a later trade or sale goes through that. */
const ELECTED = [sell("a", 300, "10.05"), buy("b", 100, "10.05", stopAt("10.02")), ...trade("10.00")];

export const STOP_DEMONSTRATIONS: Record<string, Step[][]> = {
  stop: [
    [...ELECTED, buy("c", 100, "10.05")],
    [QUOTE, ...ELECTED, sale("10.03"), buy("c", 100, "10.05")],
  ],
};
