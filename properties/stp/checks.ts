import type { Note } from "../../oracles/engine/venue.js";
import type { Report } from "../../oracles/market/answers.js";
import { stp } from "../../oracles/stp/family.js";
import { hasOrder, type Trial } from "../blame/trial.js";
import type { FamilyChecks, Suspect, Tolerance } from "../family.js";
import { STP_FAULTS } from "./faults.js";
import { STP_GENERATING } from "./generating.js";
import { PREVENTION } from "./properties.js";
import { DEMONSTRATIONS } from "./questions.js";
import { STP_SCENARIOS } from "./scenarios.js";
import { STP_VARIANTS } from "./variants.js";
import { watchPrevention } from "./watch.js";

/** In a longer case, an earlier decrement may have nothing to do with the failure. */
const SHORT_CASE = 12;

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

/** Where the scope is not in dispute, the value that last acted is. A decrement may show only at a later event. */
function suspects({ expected, answers }: Trial): Suspect[] {
  const isOfValue = ({ clause }: Note) => clause.startsWith("stp.") && clause !== "stp.scope";
  const now = expected.at(-1)?.notes.findLast(isOfValue);
  if (now) return cancelledIn(answers.at(-1)?.reports ?? []).size > 0 ? [[now.clause, 3]] : [];
  const isDecremented = expected.some(({ notes }) => notes.some(({ clause }) => clause === "stp.decrement"));
  return isDecremented && expected.length <= SHORT_CASE ? [["stp.decrement", 9]] : [];
}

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
    suspects,
    needed: (session) => (hasOrder(session, (order) => order.stp !== undefined) ? [["stp.scope", 6]] : []),
  },
};
