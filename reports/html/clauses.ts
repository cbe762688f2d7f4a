import { type Content, Html, html } from "../markup.js";
import type { ClauseResult, RunResult } from "../model.js";
import { count, figure } from "../phrases.js";
import { STANDINGS, type Standing, standingOf, talliesOf, tally } from "../standings.js";
import { CAVEAT, gapsOf, matrixOf } from "../verdict.js";
import { table } from "./page.js";

export const status = (standing: Standing): Html =>
  html`<span class="status ${standing}">${STANDINGS[standing].mark} ${STANDINGS[standing].word}</span>`;

const SOURCES = {
  filed: "stated in an exchange's filing",
  published: "from a venue's or the SEC's publication",
  assumed: "our own model",
};

/** The headline counts: a row for each basis, so that what is assumed never swells what is filed. */
export function tiles(result: RunResult): Content {
  const tallies = talliesOf(result);
  const differs = tallies.some(({ counts }) => counts.some(([standing]) => standing === "differs"));
  const rows = tallies.map(({ basis, counts }) => {
    const total = counts.reduce((sum, [, each]) => sum + each, 0);
    const boxes = counts.map(
      ([standing, each]) =>
        html`<div class="tile ${standing}"><b>${figure(each)}</b> ${STANDINGS[standing].word}</div>`,
    );
    return html`<div class="tiles"><p><b>${count(total, `${basis} clause`)}</b> <small>${SOURCES[basis]}</small></p>${boxes}</div>`;
  });
  return (
    rows.length > 0 &&
    html`${rows}<p class="soft">Each clause counts once, by its worst result in any rulebook. ${differs && `"Differs" means that ${STANDINGS.differs.meaning}.`} ${CAVEAT}</p>`
  );
}

export function gapSection(clauses: readonly ClauseResult[]): Content {
  const rows = gapsOf(clauses).map(({ standing, reason, clauses }) => [status(standing), clauses, reason]);
  return (
    rows.length > 0 && html`<h2 id="gaps">Not shown to conform</h2>${table("gaps", ["status", "clauses", "why"], rows)}`
  );
}

/** `anchorOf` gives the finding that a failed clause links to. */
export function clauseSection(
  clauses: readonly ClauseResult[],
  anchorOf: (clause: ClauseResult) => string | undefined,
): Content {
  const { rulebooks, rows } = matrixOf(clauses);
  const cell = (clause: ClauseResult | undefined) => {
    if (!clause) return new Html("<td></td>");
    const standing = standingOf(clause);
    const anchor = clause.status === "fail" ? anchorOf(clause) : undefined;
    const basis = clause.basis === "filed" ? html`<b>filed</b>` : clause.basis;
    return html`<td class="${standing}" data-label="${clause.rulebook}">${anchor ? html`<a href="#${anchor}">${status(standing)}</a>` : status(standing)}
      <small>${basis}, ${count(clause.hits, "hit")}</small></td>`;
  };
  const body = rows.map(({ id, clause, cells }) => {
    const citations = new Set(cells.flatMap((each) => (each && each.basis !== "assumed" ? each.citation : [])));
    const source = citations.size > 0 && html`<b>${[...citations].join("; ")}.</b> `;
    return html`<tr class="clause"><td><code>${id}</code></td>${cells.map(cell)}</tr>
      <tr class="rule"><td colspan="${rulebooks.length + 1}">${source}${clause.rule}</td></tr>`;
  });
  const meanings = tally(clauses.map(standingOf)).map(
    ([standing]) => html`${status(standing)}: ${STANDINGS[standing].meaning}. `,
  );
  return (
    rows.length > 0 &&
    html`<h2 id="clauses">Clauses</h2>
    <p>A clause is <b>filed</b> where that rulebook's filing states it, <b>published</b> where a venue's or the SEC's
    publication does, and <b>assumed</b> where it is our model. A hit is an event whose observed outcome the clause decided.
    ${rulebooks.length > 1 && "An empty cell means that the rulebook has no such clause."}</p>
    <p>${meanings}</p>
    ${table("matrix", ["clause", ...rulebooks], body)}`
  );
}
