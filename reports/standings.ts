// How clauses stand in a run, one by one and counted.

import type { Basis } from "../oracles/clause.js";
import { groupBy } from "./faults.js";
import type { ClauseResult, ClauseStatus, RunResult } from "./model.js";
import { figure } from "./phrases.js";

/** A clause's status as a reader meets it. A failure stands apart if the baseline knows it, or if it breaks no filed text. */
export type Standing = ClauseStatus | "waived" | "differs";

export const standingOf = ({ status, waived }: ClauseResult): Standing =>
  status === "fail" && waived ? "waived" : status;

export const STANDINGS: Readonly<Record<Standing, { mark: string; word: string; meaning: string }>> = {
  pass: { mark: "✓", word: "pass", meaning: "exercised, and never broken" },
  fail: { mark: "✗", word: "fail", meaning: "broken, with a case that shows it" },
  differs: {
    mark: "~",
    word: "differs",
    meaning: "the engine differs from our reading, and no case breaks the filed text",
  },
  waived: { mark: "!", word: "waived", meaning: "broken, but known to the baseline" },
  departs: { mark: "≠", word: "departs", meaning: "the engine declares that it does otherwise" },
  unexercised: { mark: "?", word: "unexercised", meaning: "never decided an outcome, so there is no evidence" },
  unsupported: { mark: "-", word: "unsupported", meaning: "not checked, for lack of a feature" },
  unchecked: { mark: "○", word: "not checked", meaning: "only the rulebook's own logic vouches for it" },
  "not-testable": { mark: "·", word: "not testable", meaning: "no engine's answers can show it" },
};

const WORST_FIRST: readonly Standing[] = [
  "fail",
  "differs",
  "waived",
  "departs",
  "unexercised",
  "unchecked",
  "pass",
  "unsupported",
  "not-testable",
];

export const worstOf = (standings: readonly Standing[]): Standing =>
  WORST_FIRST.find((standing) => standings.includes(standing)) ?? "unexercised";

/** A filed clause fails against its text only where one of its properties is broken. */
export function standingAgainstText(row: ClauseResult, { findings }: RunResult): Standing {
  const standing = standingOf(row);
  if (standing !== "fail" || row.basis !== "filed") return standing;
  const isBroken = findings.some(
    ({ rulebook, clause, basis, alsoBreaks }) =>
      rulebook === row.rulebook && (clause === row.id ? basis === "filed" : alsoBreaks.includes(row.id)),
  );
  return isBroken ? "fail" : "differs";
}

type Tally = [Standing, number][];

/** How many there are of each standing that occurs. */
export const tally = (standings: readonly Standing[]): Tally =>
  (Object.keys(STANDINGS) as Standing[])
    .map((standing): [Standing, number] => [standing, standings.filter((each) => each === standing).length])
    .filter(([, total]) => total > 0);

const tallyPhrase = (counts: Tally): string =>
  counts.map(([standing, total]) => `${figure(total)} ${STANDINGS[standing].word}`).join(", ");

const BASES: readonly Basis[] = ["filed", "published", "assumed"];

/** The headline counts. A clause counts once, under its firmest basis and by its worst standing in any rulebook. */
export function talliesOf(result: RunResult): { basis: Basis; counts: Tally }[] {
  const clauses = groupBy(result.clauses, ({ id }) => id).map((rows) => {
    const basis = BASES.find((firm) => rows.some((row) => row.basis === firm));
    // Where a filed clause is only assumed, a pass is no evidence for the filing, and a failure is no breach of it.
    const standings = rows.flatMap((row): Standing | [] => {
      if (basis !== "filed" || row.basis === "filed") return standingAgainstText(row, result);
      return standingOf(row) === "fail" ? "differs" : [];
    });
    return { basis, standing: worstOf(standings) };
  });
  return BASES.map((basis) => ({
    basis,
    counts: tally(clauses.filter((each) => each.basis === basis).map(({ standing }) => standing)),
  })).filter(({ counts }) => counts.length > 0);
}

/** "filed: 41 pass, 1 fail", and so on for each basis. */
export const countPhrases = (result: RunResult): string[] =>
  talliesOf(result).map(({ basis, counts }) => `${basis}: ${tallyPhrase(counts)}`);
