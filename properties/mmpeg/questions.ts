import { CENT, DOLLAR, dollars, formatPrice, type Price } from "../../oracles/market/price.js";
import { PARAMETERS } from "../../oracles/parameters.js";
import { ask, buy, type Gauge, register, sale, sell } from "../calibration/question.js";

const PEGGED = { firm: "MMKR", kind: "mm-peg" } as const;
/** Tier 2 has the widest band, and so the most room to measure in. */
const BAND = dollars(PARAMETERS.tier2.designatedPercentage);
const WHOLE = 100 * DOLLAR;

/** A peg enters at the edge of its band. Then the last sale comes closer by so many points, and it may be re-priced. */
function approach(from: Price, points: Price, way: 1 | -1) {
  const ranked = from * (1 - (way * BAND) / WHOLE);
  const closer = ranked / (1 - (way * (BAND - points)) / WHOLE);
  const rounded = way * Math.floor((way * closer) / CENT + 1e-6) * CENT;
  const peg = (way > 0 ? buy : sell)("a", 100, undefined, PEGGED);
  return [
    register("MMKR"),
    sale(formatPrice(from)),
    peg,
    sale(formatPrice(rounded === from ? from - way * CENT : rounded)),
  ];
}

export const GAUGES: readonly Gauge[] = [
  {
    setting: "mmPegInnerPoints",
    step: dollars("0.01"),
    range: () => [0, BAND],
    above: (points) =>
      ask(
        "mmPegInnerPoints",
        ...[200 * DOLLAR, 25 * DOLLAR].flatMap((from) => [approach(from, points, 1), approach(from, points, -1)]),
      ).map((question) => ({ ...question, security: { tier: 2 } })),
  },
];
