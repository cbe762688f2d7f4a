import { HOUR, SECOND } from "../../oracles/market/time.js";
import { at, buy, cancel, type Step, sell } from "../calibration/question.js";

const EXPIRY = 11 * HOUR;
const BID = buy("a", 300, "10.00", { tif: "gtd", expireTime: EXPIRY });
const EARLY = at(EXPIRY - 5 * SECOND, sell("b", 100, "10.00"));

/** No `clock` event is sent, since an engine that has not declared the family may not know it. */
export const GTD_DEMONSTRATIONS: Record<string, Step[][]> = {
  gtd: [
    [BID, EARLY, at(EXPIRY + 5 * SECOND, sell("c", 100, "10.00"))],
    [BID, at(EXPIRY + 5 * SECOND, cancel("a"))],
  ],
};
