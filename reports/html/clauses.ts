import { type Content, Html, html } from "../markup.js";
import type { ClauseResult } from "../model.js";
import { count, figure } from "../phrases.js";
import { gapsOf, matrixOf, STANDINGS, type Standing, standingOf, tally } from "../verdict.js";
import { table } from "./page.js";

const status = (standing: Standing): Html =>
  html`<span class="status ${standing}">${STANDINGS[standing].mark} ${STANDINGS[standing].word}</span>`;

/** Every standing at one size, the empty ones too, and how much of what passed rests on assumption. */
export function tiles(clauses: readonly ClauseResult[]): Html {
  const totals = new Map(tally(clauses));
  // Only a user's own rulebook can leave a clause unchecked.
  const standings = (Object.keys(STANDINGS) as Standing[]).filter((each) => each !== "unchecked" || totals.has(each));
  const boxes = standings.map((standing) => {
    const total = totals.get(standing) ?? 0;
    return html`<div class="tile ${standing}${total === 0 && " none"}"><b>${figure(total)}</b>${STANDINGS[standing].word}</div>`;
  });
  const passed = (basis: string) =>
    figure(clauses.filter((each) => each.status === "pass" && each.basis === basis).length);
  return html`<div class="tiles">${boxes}</div>
    <p class="soft">Clauses, counted once in each rulebook. Of those that passed, <b>${passed("filed")} filed</b>,
    <b>${passed("published")} published</b> and <b>${passed("assumed")} assumed</b>.</p>`;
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
    return html`<td class="${standing}">${anchor ? html`<a href="#${anchor}">${status(standing)}</a>` : status(standing)}
      <small>${basis}, ${count(clause.hits, "hit")}</small></td>`;
  };
  const body = rows.map(({ id, clause, cells }) => {
    const citations = new Set(cells.flatMap((each) => (each && each.basis !== "assumed" ? each.citation : [])));
    const source = citations.size > 0 && html`<b>${[...citations].join("; ")}.</b> `;
    return html`<tr class="clause"><td><code>${id}</code></td>${cells.map(cell)}</tr>
      <tr class="rule"><td colspan="${rulebooks.length + 1}">${source}${clause.rule}</td></tr>`;
  });
  const meanings = tally(clauses).map(([standing]) => html`${status(standing)}: ${STANDINGS[standing].meaning}. `);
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
