import { NO_EVIDENCE } from "../../properties/triage/tally.js";
import type { ClauseResult, Finding, Waived } from "../../reports/model.js";
import { count, figure } from "../../reports/phrases.js";
import type { RulebookOutcome } from "./outcome.js";

/** Each clause's status, once the findings are known. `lost` are those that had hits, but lost most of their sessions. */
export function judgeClauses(
  { clauses, evidence, sessions, planned = 0 }: RulebookOutcome,
  findings: readonly Finding[],
  waived: readonly Waived[],
): { clauses: ClauseResult[]; lost: ClauseResult[] } {
  const byClause = new Map(evidence);
  const lost: ClauseResult[] = [];
  const judged = clauses.map((clause): ClauseResult => {
    const breaks = (finding: Finding) =>
      finding.rulebook === clause.rulebook && (finding.clause === clause.id || finding.alsoBreaks.includes(clause.id));
    const { reason: _, ...plain } = clause;
    if (findings.some(breaks)) return { ...plain, status: "fail" };
    if (waived.some(({ finding }) => breaks(finding))) return { ...plain, status: "fail", waived: true };
    const seen = byClause.get(clause.id) ?? NO_EVIDENCE;
    if (seen.broken > 0 && clause.status === "unexercised")
      return { ...clause, reason: `Answers broke it in ${count(seen.broken, "session")}, which no case accounts for.` };
    if (clause.status !== "unexercised" || clause.hits === 0) return clause;
    if (sessions < planned / 2)
      return { ...clause, reason: `Only ${figure(sessions)} of ${count(planned, "session")} were played.` };
    if (seen.lost <= seen.checked) return { ...plain, status: "pass" };
    const result = {
      ...clause,
      reason: "Most of the sessions that would have checked it failed earlier, for another fault.",
    };
    lost.push(result);
    return result;
  });
  return { clauses: judged, lost };
}
