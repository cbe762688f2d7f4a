import { dollars } from "../../oracles/market/price.js";
import { HOUR, MINUTE } from "../../oracles/market/time.js";
import { ask, at, buy, type Question, quote, register, type Step, sale, sell } from "../calibration/question.js";

const QUOTING = { firm: "MMKR", obligation: true };
const PEGGED = { firm: "MMKR", kind: "mm-peg" } as const;

const tierTwo = (previousClose: string, ...sessions: Step[][]): Question[] =>
  ask("tierPrice", ...sessions).map((each) => ({
    ...each,
    security: { tier: 2, previousClose: dollars(previousClose) },
  }));

const closingAt = (hour: number, ...sessions: Step[][]): Question[] =>
  ask("earlyClose", ...sessions).map((each) => ({ ...each, close: hour * HOUR }));

export const QUESTIONS = [
  // Each order is 29% away, which only the band below $1.00 allows.
  ...tierTwo(
    "0.90",
    [register("MMKR"), quote("10.00", "10.00"), buy("a", 100, "7.10", QUOTING)],
    [register("MMKR"), sale("10.00"), buy("a", 100, undefined, PEGGED)],
  ),
  ...tierTwo(
    "1.00",
    [register("MMKR"), quote("0.50", "0.60"), buy("a", 100, "0.355", QUOTING)],
    [register("MMKR"), sale("0.50"), sell("a", 100, "0.645", QUOTING)],
    [register("MMKR"), sale("0.80"), buy("a", 100, undefined, PEGGED)],
  ),
  // Each order is 15% away, which only the afternoon's band allows.
  ...closingAt(
    13,
    [register("MMKR"), quote("10.00", "10.00"), at(12 * HOUR + 45 * MINUTE, buy("a", 100, "8.50", QUOTING))],
    [register("MMKR"), sale("10.00"), buy("a", 100, "8.50", QUOTING), at(12 * HOUR + 36 * MINUTE, { type: "clock" })],
  ),
  ...closingAt(14, [register("MMKR"), sale("10.00"), at(13 * HOUR + 50 * MINUTE, buy("a", 100, undefined, PEGGED))]),
];
