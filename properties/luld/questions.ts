import { dollars } from "../../oracles/market/price.js";
import { buy, quote, type Step, sell } from "../calibration/question.js";

const BANDS: Step = { type: "bands", lower: dollars("9.50"), upper: dollars("10.05") };
const LIFTED: Step = { type: "bands", lower: null, upper: null };
const OFFERS = [quote("9.90", "10.20"), sell("a", 100, "10.05"), sell("b", 100, "10.06")];
/** An IOC leaves nothing to re-price, which is where engines differ. */
const SWEEP = buy("c", 200, "10.10", { tif: "ioc" });

export const LULD_DEMONSTRATIONS: Record<string, Step[][]> = {
  luld: [
    [...OFFERS, BANDS, SWEEP],
    [...OFFERS, BANDS, LIFTED, SWEEP],
  ],
};
