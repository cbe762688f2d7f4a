// A filing, followed through to its checks and to what a run showed of them.

import type { Clause } from "../../oracles/clause.js";
import { basisIn, citationIn, type Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { PROPERTIES } from "../../properties/checks.js";
import type { ClauseResult, RunResult } from "../model.js";
import { type Standing, standingAgainstText, worstOf } from "../standings.js";
import { EDGA_2016 } from "./edga-2016.js";
import { EDGA_2025 } from "./edga-2025.js";
import { EDGX_2015 } from "./edgx-2015.js";
import { EDGX_2017 } from "./edgx-2017.js";
import type { Filing, Paragraph } from "./filing.js";
import { NSX_2010 } from "./nsx-2010.js";

export const FILINGS: readonly Filing[] = [NSX_2010, EDGX_2015, EDGA_2016, EDGX_2017, EDGA_2025];

export interface ClauseView extends Pick<ClauseResult, "id" | "basis" | "rule">, Pick<Clause, "notTestable"> {
  /** The titles of the properties that check it. */
  readonly properties: readonly string[];
  readonly readings: readonly string[];
  /** Absent where there is no run, or the run did not hold the engine to this filing's clause. */
  readonly outcome?: { readonly standing: Standing; readonly hits: number; readonly rows: readonly ClauseResult[] };
}

export interface FilingView extends Omit<Filing, "paragraphs"> {
  readonly paragraphs: readonly (Omit<Paragraph, "clauses"> & { readonly clauses: readonly ClauseView[] })[];
}

function clauseView(id: string, rulebook: Rulebook, result: RunResult | undefined): ClauseView {
  const clause = rulebook.clauses.get(id) as Clause;
  const { rule, notTestable, readings = [] } = clause;
  const [basis, citation] = [basisIn(rulebook, clause), citationIn(rulebook, clause)];
  // A mixture has a filing's clauses too. Where several filings state a clause, the citation tells whose it is.
  const rows = result?.clauses.filter((row) => row.id === id && row.basis === basis && row.citation === citation) ?? [];
  const outcome = result &&
    rows.length > 0 && {
      standing: worstOf(rows.map((row) => standingAgainstText(row, result))),
      hits: rows.reduce((sum, { hits }) => sum + hits, 0),
      rows,
    };
  const properties = [...new Set(PROPERTIES.filter((each) => each.clause === id).map(({ title }) => title))];
  return { id, basis, rule, ...(notTestable && { notTestable }), properties, readings, ...(outcome && { outcome }) };
}

export function viewOf(filing: Filing, result?: RunResult): FilingView {
  const rulebook = rulebookNamed(filing.rulebook) as Rulebook;
  const paragraphs = filing.paragraphs.map(({ clauses = [], ...paragraph }) => ({
    ...paragraph,
    clauses: clauses.map((id) => clauseView(id, rulebook, result)),
  }));
  return { ...filing, paragraphs };
}

/** Whether the run held the engine to any of the filing's own text. */
export const isInRun = ({ paragraphs }: FilingView): boolean =>
  paragraphs.some(({ clauses }) => clauses.some(({ basis, outcome }) => basis === "filed" && outcome));

/** Each paragraph's clauses, with the number of the paragraph that has already told a clause in full, if one has. */
export function withRepeats({ paragraphs }: FilingView) {
  return paragraphs.map((paragraph) => ({
    ...paragraph,
    clauses: paragraph.clauses.map((clause) => {
      const first = paragraphs.find(({ clauses }) => clauses.some(({ id }) => id === clause.id));
      return { ...clause, toldUnder: first === paragraph ? undefined : first?.number };
    }),
  }));
}

export const unquotedPhrase = ({ unquoted }: FilingView): string =>
  `The filing does not quote ${unquoted}. Nothing here checks their text.`;

export const NOT_IN_RUN = "not in this run";
