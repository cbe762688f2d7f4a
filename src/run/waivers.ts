import { groupByFault, isSameFault, RECURRING } from "../../properties/triage/same-fault.js";
import type { Draft } from "./draft.js";
import type { Fault } from "./findings.js";
import type { Known } from "./outcome.js";

/** An entry never waives something graver than its own case shows. */
function mayWaive({ saved }: Known, { fingerprint }: Draft): boolean {
  if (!saved) return true;
  const { severity, invariant } = saved.fingerprint;
  return (
    fingerprint.severity === "difference" ||
    (severity === "defect" && (fingerprint.invariant ?? invariant) === invariant)
  );
}

/** Whether an entry lists a kind, or has its very trigger and symptom. */
function lists(entry: Known, draft: Draft): boolean {
  const { key, symptom, needs } = draft.fingerprint;
  const saved = entry.saved?.fingerprint;
  const isSaved =
    saved?.symptom === symptom && String(saved.needs) === String(needs) && isSameFault(saved, draft.fingerprint);
  return (isSaved || entry.fingerprints.includes(key)) && mayWaive(entry, draft);
}

/**
 * Sorts one rulebook's drafts into new faults and those that the baseline knows. Shrinking now and then stops short, and
 * leaves a known fault in a case of a kind that no entry lists. Such a case is rare and has the known fault's trigger,
 * where a second fault shrinks to its own kind again and again.
 */
export function sortByBaseline(
  drafts: readonly Draft[],
  baseline: readonly Known[],
): { fresh: Fault[]; waived: Map<Known, Draft[]> } {
  const faults = groupByFault(drafts);
  const waived = new Map<Known, Draft[]>();
  const fresh = faults.flatMap((fault): Fault[] => {
    const entries = baseline.filter((entry) =>
      fault.some(
        (draft) => lists(entry, draft) || (entry.saved && isSameFault(entry.saved.fingerprint, draft.fingerprint)),
      ),
    );
    const unknown = fault.filter((draft) => {
      const { cases, follows, cause } = draft.fingerprint;
      const isStray = (entry: Known) =>
        cases < RECURRING || follows || entry.untriggered || (cause && cause === entry.saved?.fingerprint.cause);
      const entry =
        baseline.find((each) => lists(each, draft)) ?? entries.find((each) => isStray(each) && mayWaive(each, draft));
      if (entry) waived.set(entry, [...(waived.get(entry) ?? []), draft]);
      return !entry;
    });
    return unknown.length === fault.length ? [fault] : groupByFault(unknown);
  });
  return { fresh, waived };
}
