import type { Report } from "../../oracles/market/answers.js";
import { stp } from "../../oracles/stp/family.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks, Tolerance } from "../family.js";
import { STP_FAULTS } from "./faults.js";
import { STP_GENERATING } from "./generating.js";
import { PREVENTION } from "./properties.js";
import { DEMONSTRATIONS } from "./questions.js";
import { STP_SCENARIOS } from "./scenarios.js";
import { STP_VARIANTS } from "./variants.js";
import { watchPrevention } from "./watch.js";

function cancelledIn(reports: readonly Report[]): Map<string, number> {
  const totals = new Map<string, number>();
  for (const report of reports)
    if (report.type === "cancelled") totals.set(report.id, (totals.get(report.id) ?? 0) + report.qty);
  return totals;
}

/** Several `cancelled` reports for one order add up, so it is no matter how the shares are split among them. */
const cancelsAddUp: Tolerance = (_event, reference, reports) => {
  const [due, given] = [cancelledIn(reference), cancelledIn(reports)];
  const agrees = (report: Report) => report.type === "cancelled" && due.get(report.id) === given.get(report.id);
  return [...reports.filter((report) => !agrees(report)), ...reference.filter(agrees)];
};

export const stpChecks: FamilyChecks = {
  family: stp,
  properties: PREVENTION,
  scenarios: STP_SCENARIOS,
  faults: STP_FAULTS,
  variants: STP_VARIANTS,
  demonstrations: DEMONSTRATIONS,
  generating: STP_GENERATING,
  observing: { watch: watchPrevention },
  tolerances: [cancelsAddUp],
  blaming: {
    requeues: ({ clause }) => clause === "stp.decrement",
    needed: (session) => (hasOrder(session, (order) => order.stp !== undefined) ? [["stp.scope", 6]] : []),
  },
};
