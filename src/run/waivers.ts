import { isBreachKey } from "../../properties/triage/fingerprint.js";
import { groupByFault, isSameFault, isStrayOf, resembles } from "../../properties/triage/same-fault.js";
import type { Draft } from "./draft.js";
import type { Fault } from "./findings.js";
import type { Known, RulebookOutcome } from "./outcome.js";

/** An entry never waives a regression, or something graver than its own finding showed. */
function mayWaive({ saved, fingerprints }: Known, { fingerprint, isRegression }: Draft): boolean {
  if (isRegression) return false;
  if (!saved || fingerprint.severity === "difference") return true;
  const { severity, invariant } = saved.fingerprint;
  const isKnownBroken =
    (fingerprint.invariant ?? invariant) === invariant ||
    fingerprints.some((key) => isBreachKey(key, fingerprint.clause));
  return severity === "defect" && isKnownBroken;
}

/** Whether an entry lists a kind, or has its very trigger and symptom. */
function lists(entry: Known, draft: Draft): boolean {
  const { key, symptom, needs } = draft.fingerprint;
  const saved = entry.saved?.fingerprint;
  const isSaved =
    saved?.symptom === symptom && String(saved.needs) === String(needs) && isSameFault(saved, draft.fingerprint);
  return (isSaved || entry.fingerprints.includes(key)) && mayWaive(entry, draft);
}

/** The drafts that an entry waives outright. An entry from version 0.1 lists no kinds, and waives its case's whole fault. */
function listedBy(entry: Known, faults: readonly Fault[]): Draft[] {
  const { saved, untriggered } = entry;
  const isSaved = ({ fingerprint }: Draft) => saved !== undefined && isSameFault(saved.fingerprint, fingerprint);
  return faults.flatMap((fault) =>
    fault.filter((draft) => lists(entry, draft) || (untriggered && fault.some(isSaved) && mayWaive(entry, draft))),
  );
}

/**
 * Sorts one rulebook's drafts into new faults and those that the baseline knows. An engine that has been rechecked with no
 * regression has very likely gained no fault, so a kind that the baseline's seed missed need only resemble a known one.
 */
export function sortByBaseline(
  drafts: readonly Draft[],
  baseline: readonly Known[],
  { sessions, isRechecked }: Pick<RulebookOutcome, "sessions" | "isRechecked">,
): { fresh: Fault[]; waived: Map<Known, Draft[]> } {
  const faults = groupByFault(drafts, sessions);
  const isUnchanged = isRechecked && !drafts.some(({ isRegression }) => isRegression);
  const entries = baseline.map((entry) => ({ entry, listed: listedBy(entry, faults) }));
  const entryFor = (draft: Draft) =>
    entries.find(({ listed }) => listed.includes(draft)) ??
    entries.find(
      ({ entry, listed }) =>
        mayWaive(entry, draft) &&
        [...listed, ...(entry.saved ? [entry.saved] : [])].some(
          (known) =>
            isStrayOf(known.fingerprint, draft.fingerprint, sessions) ||
            (isUnchanged && resembles(known.fingerprint, draft.fingerprint, sessions)),
        ),
    );
  const waived = new Map<Known, Draft[]>();
  const unknown = faults.flat().filter((draft) => {
    const entry = entryFor(draft)?.entry;
    if (entry) waived.set(entry, [...(waived.get(entry) ?? []), draft]);
    return !entry;
  });
  return { fresh: waived.size === 0 ? faults : groupByFault(unknown, sessions), waived };
}
