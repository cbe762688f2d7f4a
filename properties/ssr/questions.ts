import { buy, quote, type Step, sell } from "../calibration/question.js";

const test = (active: boolean): Step => ({ type: "ssr", active });
const BID = [quote("10.00", "10.10"), buy("a", 100, "10.00")];
/** An IOC leaves nothing to re-price, which is where engines differ. */
const SHORT_SALE = sell("b", 100, "10.00", { side: "sell-short", tif: "ioc" });

export const SSR_DEMONSTRATIONS: Record<string, Step[][]> = {
  ssr: [
    [...BID, test(true), SHORT_SALE],
    [...BID, test(true), test(false), SHORT_SALE],
  ],
};
