import { ask, buy, cancel, quote, sell } from "../calibration/question.js";

const POST_ONLY_MDO = { kind: "mdo", postOnly: true } as const;

export const QUESTIONS = ask(
  "mdoPostOnly",
  [quote("9.95", "10.05"), buy("m", 100, "10.05", POST_ONLY_MDO), cancel("m")],
  [quote("9.96", "10.04"), buy("m", 300, "10.02", POST_ONLY_MDO), sell("a", 100, "9.99")],
  [quote("9.95", "10.05"), buy("m", 200, "9.90", POST_ONLY_MDO), quote("9.80", "9.95"), sell("a", 100, "9.80")],
);
