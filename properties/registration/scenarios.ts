import type { Scenario } from "../generators/scenario.js";
import { anyFirm } from "../quoting/generating.js";

export const REGISTRATION_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["registration.capital", "registration.trader", "registration.clearing"],
    play: (s) => s.random.times(3, 6, () => anyFirm(s)),
  },
];
