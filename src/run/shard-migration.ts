import { summaryOf } from "../../reports/summary.js";
import type { Draft } from "./draft.js";
import type { Known, Outcome, RulebookOutcome } from "./outcome.js";

/** A counterexample as a shard of format 1 stores it. It has no trigger, and its ingredients stand in for one. */
interface Specimen {
  readonly finding: Omit<Draft["finding"], "severity" | "summary">;
  readonly caseText: string;
  readonly symptom: string;
  readonly ingredients: readonly string[];
  readonly cause?: string;
  readonly fingerprint: string;
}

interface Format1 extends Omit<Outcome, "rulebooks" | "known"> {
  readonly rulebooks: readonly (Omit<RulebookOutcome, "drafts"> & { readonly specimens: readonly Specimen[] })[];
  readonly known: readonly (Known & { readonly told?: Specimen })[];
}

/** Format 1 names the property that is broken, and does not say whether it is an invariant. These were. */
const INVARIANTS = [
  "No order trades at a price worse than its limit",
  "Nothing appears or vanishes unreported",
  "A cancel changes nothing else",
  "A cancel removes that order alone",
  "A replace changes only what it asks to",
  "An IOC remainder is cancelled",
  "A Post Only order never takes",
];

function draftOf({ finding, caseText, symptom, ingredients, cause, fingerprint: key }: Specimen): Draft {
  const { clause, basis, property, breakdown, sessions } = finding;
  const isInvariant = breakdown !== undefined || INVARIANTS.includes(property ?? "");
  const severity = isInvariant || basis === "filed" || sessions.length > 1 ? "defect" : "difference";
  return {
    finding: { ...finding, severity, summary: summaryOf(finding) },
    caseText,
    fingerprint: {
      key,
      clause,
      symptom,
      severity,
      needs: ingredients.filter((each) => !["trade", "quote", "firm"].includes(each)),
      circumstances: [],
      incidental: [],
      proven: property !== undefined,
      ...(isInvariant && { invariant: clause }),
      cause,
      cases: 1,
      failures: 1,
    },
  };
}

export function fromFormat1(stored: unknown): Outcome {
  const { rulebooks, known, ...outcome } = stored as Format1;
  return {
    ...outcome,
    rulebooks: rulebooks.map(({ specimens, ...rulebook }) => ({ ...rulebook, drafts: specimens.map(draftOf) })),
    known: known.map(({ told, ...entry }) => ({ ...entry, untriggered: true, saved: told && draftOf(told) })),
  };
}
