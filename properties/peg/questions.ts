import { dollars } from "../../oracles/market/price.js";
import { ask, buy, cancel, quote, sell } from "../calibration/question.js";

const MIDPOINT = { kind: "midpoint-peg" } as const;
const KINDS = [{ kind: "primary-peg" }, MIDPOINT, { kind: "market-peg", offset: dollars("-0.15") }] as const;

export const QUESTIONS = [
  ...ask(
    "offsetOffTick",
    ...(["primary-peg", "market-peg", "mdo"] as const).flatMap((kind) => [
      [quote("9.95", "10.05"), buy("p", 100, undefined, { kind, offset: dollars("-0.015") }), sell("a", 100, "9.90")],
      [quote("9.90", "10.00"), buy("p", 200, "10.00", { kind, offset: dollars("-0.001") }), quote("9.85", "9.95")],
    ]),
  ),
  // A spread of an odd number of ticks, for each tick that an engine may have. The peg follows the book or the quote.
  ...ask(
    "midpointOffTick",
    ...[2, 3, 4, 5].flatMap((places) => {
      const ticks = (count: number) => (10 + count / 10 ** places).toFixed(places);
      return [
        [quote(ticks(0), ticks(3)), buy("p", 100, undefined, MIDPOINT)],
        [quote(ticks(-4), ticks(2)), buy("p", 200, ticks(2), MIDPOINT), quote(ticks(-3), ticks(2))],
        [buy("a", 100, ticks(-2)), sell("b", 100, ticks(3)), buy("p", 100, undefined, MIDPOINT)],
      ];
    }),
  ),
  ...ask(
    "pegReference",
    ...KINDS.flatMap((peg) => [
      // The venue has the better bid and the away market the better offer, and then the other way round.
      [quote("9.90", "10.06"), buy("a", 100, "9.96"), sell("b", 100, "10.14"), buy("p", 100, undefined, peg)],
      [quote("9.94", "10.12"), buy("a", 200, "9.80"), sell("b", 200, "10.10"), buy("p", 100, undefined, peg)],
      [
        buy("a", 100, "9.90"),
        sell("b", 100, "10.10"),
        buy("p", 100, undefined, peg),
        buy("c", 100, "9.94"),
        cancel("p"),
      ],
      [quote("9.90", "10.10"), buy("p", 100, undefined, peg), quote("9.92", "10.14"), cancel("p")],
    ]),
  ),
];
