import { isNote } from "../faults.js";
import { type Html, html } from "../markup.js";
import type { DiffResult, Parting } from "../model.js";
import { diffVerdict, partingFacts, partingRows, partingTitle } from "../partings.js";
import { figure } from "../phrases.js";
import { banner, cells, factList, lines, noteRow, page, table } from "./page.js";

const MOST_ROWS = 45;

/** The result of a diff as one page. */
export function renderDiffHtml(result: DiffResult): string {
  const { word, sentence } = diffVerdict(result);
  const title = `${result.a} and ${result.b}`;
  const index = result.differences.map((parting, place) => [
    html`<a href="#difference-${place + 1}">Difference ${place + 1}</a>`,
    partingTitle(parting),
    figure(parting.sessions),
    [...new Set(parting.breaks.map(({ clause }) => clause))].join(", ") || "none",
  ]);
  return page(
    `bookcheck diff: ${title}`,
    html`<p class="kicker">Differences in behaviour</p>
    <h1>${title}</h1>
    ${banner(index.length ? "caution" : "pass", word, sentence)}
    ${factList([
      ["A", result.a],
      ["B", result.b],
      ["Seed", result.seed],
    ])}
    ${index.length > 1 && table("index", ["difference", "clause", "sessions", "properties of A that B breaks"], index)}
    ${result.differences.map((parting, place) => article(result, parting, place + 1))}
    <footer>Written by bookcheck ${result.bookcheck}. Generated sessions can show a difference, but cannot prove that there is no other.</footer>`,
  );
}

function article(result: DiffResult, parting: Parting, number: number): Html {
  const headings = ["#", "time", "event", "A answered", "B answered"];
  const rows = partingRows(parting, MOST_ROWS).map((row) =>
    isNote(row)
      ? noteRow(row.note, headings.length)
      : html`<tr class="${row.last && "failing"}">${cells([row.number, row.time, row.event, lines(row.a), lines(row.b)], headings)}</tr>`,
  );
  return html`<article id="difference-${number}">
    <h3>Difference ${number}: ${partingTitle(parting)}</h3>
    ${factList(partingFacts(parting, result))}
    ${table("events", headings, rows)}
    ${table(
      "sides",
      [`A: ${result.a}`, `B: ${result.b}`],
      parting.differences.map(({ a, b }) => [a, b]),
    )}
    ${parting.case && factList([["Case", html`<code>${parting.case}</code>`]])}
  </article>`;
}
