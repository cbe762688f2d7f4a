import { STP_MODES, type StpMode } from "../../oracles/stp/family.js";
import { buy, sell } from "../calibration/question.js";
import type { FamilyChecks } from "../family.js";

/** The firm's offer, another firm's behind it, and the firm's bid. */
const meeting = (stp: StpMode, qty: number, groups: readonly string[] = []) => {
  const own = (stpGroup: string | undefined) => ({ firm: "ACME", stp, ...(stpGroup && { stpGroup }) });
  return [
    sell("a", 300, "10.00", own(groups[0])),
    sell("b", 100, "10.01", { firm: "BOLT", stp }),
    buy("c", qty, "10.01", own(groups[1])),
  ];
};

/** A smaller and a larger taker tell the five values apart. */
export const DEMONSTRATIONS: FamilyChecks["demonstrations"] = {
  ...Object.fromEntries(STP_MODES.map((stp) => [`stp-${stp}`, [meeting(stp, 200), meeting(stp, 500)]])),
  "stp-group": STP_MODES.flatMap((stp) => [meeting(stp, 200, ["A", "B"]), meeting(stp, 200, ["A", "A"])]),
};
