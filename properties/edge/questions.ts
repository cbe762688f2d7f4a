import { CENT, DOLLAR, dollars, formatPrice } from "../../oracles/market/price.js";
import { ask, buy, type Gauge, sell } from "../calibration/question.js";

const POST_ONLY = { postOnly: true };

/**
 * The fees count only as a sum, so `takeFee` is measured with the rebate as it stands. A Post Only order at $1.00
 * takes an offer that betters it by the sum, and offers below $1.00 come in hundredths of a cent.
 */
export const GAUGES: readonly Gauge[] = [
  {
    setting: "takeFee",
    step: dollars("0.0001"),
    range: ({ makeRebate }) => [0 - dollars(makeRebate), dollars("0.90") - dollars(makeRebate)],
    above(fee, { makeRebate }) {
      const sum = fee + dollars(makeRebate);
      const cents = Math.floor(sum / CENT) * CENT;
      return ask(
        "takeFee",
        [sell("a", 100, formatPrice(DOLLAR - sum)), buy("b", 100, "1.00", POST_ONLY)],
        [sell("a", 100, formatPrice(10 * DOLLAR - cents)), buy("b", 300, "10.00", POST_ONLY)],
      );
    },
  },
];
