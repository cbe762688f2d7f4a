import { dollars } from "../../oracles/market/price.js";
import { ask, buy, cancel, quote, register, replace, sell } from "../calibration/question.js";

const CANCEL_BACK = { hidden: true, slide: "cancel" } as const;
const OBLIGATION = { firm: "F", obligation: true };
const SPREAD = quote("9.90", "10.10");

/** Odd lots show in the NBBO through the orders that follow it. */
const ODD_LOTS = (["primary-peg", "midpoint-peg", "mdo"] as const).flatMap((kind) => [
  [SPREAD, buy("a", 60, "9.96"), buy("b", 40, "9.94"), buy("p", 100, undefined, { kind })],
  [SPREAD, buy("p", 200, "10.05", { kind }), buy("a", 30, "9.92"), buy("b", 50, "10.00"), buy("c", 30, "9.98")],
  // Ninety-nine shares are no quotation under either value.
  [SPREAD, buy("a", 50, "9.98"), buy("b", 49, "9.96"), buy("p", 100, undefined, { kind }), buy("c", 1, "9.92")],
]);

export const QUESTIONS = [
  ...ask(
    "hiddenCancelBack",
    [quote("9.98", "10.00"), buy("a", 100, "10.03", CANCEL_BACK), cancel("a")],
    [quote("9.95", "10.01"), sell("a", 100, "10.00"), buy("b", 300, "10.02", CANCEL_BACK), sell("c", 100, "10.00")],
    // One that only locks the away offer stays under either value.
    [quote("9.95", "10.00"), buy("a", 100, "10.00", CANCEL_BACK), buy("b", 200, "10.01", CANCEL_BACK), cancel("a")],
    [quote("9.95", "10.00"), buy("a", 100, "9.97", CANCEL_BACK), replace("a", { price: dollars("10.05") })],
  ),
  ...ask(
    "crossedMarket",
    [sell("a", 100, "10.03"), quote("10.01", "10.00"), buy("b", 100, "10.03")],
    [sell("a", 100, "10.05"), sell("b", 100, "10.06"), quote("10.02", "10.00"), buy("c", 200, "10.10")],
    // A market that is only locked gives no leave.
    [
      sell("a", 200, "10.02"),
      quote("10.00", "10.00"),
      buy("b", 100, "10.02"),
      quote("10.01", "10.00"),
      buy("c", 100, "10.02"),
    ],
    [sell("a", 100, "30.15"), sell("b", 100, "30.16"), quote("30.05", "30.00"), buy("c", 200, "30.20")],
  ),
  ...ask("oddLots", ...ODD_LOTS),
  // They also set the quote from which a market order's collar is measured, and a market maker's distance.
  ...ask("oddLots", [
    ...[sell("a", 60, "10.00"), sell("b", 40, "10.01"), sell("c", 100, "10.40"), sell("d", 100, "10.60")],
    buy("m", 300, undefined, { kind: "market" }),
  ]),
  ...ask(
    "oddLots",
    [
      register("F"),
      quote("9.00", "11.00"),
      buy("a", 60, "10.00"),
      buy("b", 40, "9.99"),
      buy("q", 100, "8.50", OBLIGATION),
    ],
    [
      register("F"),
      quote("9.00", "11.00"),
      buy("q", 100, "8.60", OBLIGATION),
      buy("a", 30, "9.90"),
      buy("b", 70, "10.10"),
    ],
  ).map((question) => ({ ...question, security: { tier: 1, pauseTrigger: "10" } as const })),
];
