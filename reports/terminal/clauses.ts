import type { ClauseResult } from "../model.js";
import { count } from "../phrases.js";
import { STANDINGS, type Standing, standingOf, tally } from "../standings.js";
import { gapsOf, matrixOf } from "../verdict.js";
import { bold, type Cell, dim, type Layout, type Row, type Style, widthOf } from "./layout.js";

export const STYLES: Readonly<Record<Standing, Style>> = {
  pass: "green",
  fail: "alarm",
  differs: "yellow",
  waived: "yellow",
  departs: "yellow",
  unexercised: "yellow",
  unsupported: "dim",
  unchecked: "yellow",
  "not-testable": "dim",
};

/** "✓ F 123k". */
const CELL_WIDTH = 8;

/** The clauses that failed, or all of them: a list for one rulebook and a matrix for more. Then the reasons for any gaps. */
export function clauseBlocks(layout: Layout, all: readonly ClauseResult[], verbose: boolean): string[][] {
  const failed = new Set(all.filter(({ status }) => status === "fail").map(({ id }) => id));
  const clauses = all.filter(({ id }) => verbose || failed.has(id));
  const { rulebooks, rows } = matrixOf(clauses);
  const gaps = gapsOf(all)
    .filter(({ standing }) => verbose || standing !== "not-testable")
    .map(
      ({ standing, reason, clauses }): Row => [
        { text: STANDINGS[standing].word, style: STYLES[standing] },
        `${clauses}: ${reason}`,
      ],
    );
  const reasons = layout.table(gaps, { wrap: [1] });
  if (rulebooks.length === 0) return [reasons];
  if (rulebooks.length === 1) {
    const lines = layout.table(
      rows.map(({ clause }) => listRow(clause)),
      { right: [3] },
    );
    return [
      [
        ...layout.paragraph(
          bold(verbose ? `Clauses of ${rulebooks[0]}` : `Failing clauses of ${rulebooks[0]} (--verbose lists all)`),
        ),
        ...lines,
      ],
      reasons,
    ];
  }
  const idWidth = Math.max(...rows.map(({ id }) => widthOf(id)));
  const together = Math.max(1, Math.floor((layout.width - 2 - idWidth) / (CELL_WIDTH + 1)));
  const blocks: string[][] = [];
  for (let first = 0; first < rulebooks.length; first += together) {
    const shown = rulebooks.slice(first, first + together);
    blocks.push(
      matrix(
        layout,
        clauses.filter(({ rulebook }) => shown.includes(rulebook)),
        idWidth,
      ),
    );
  }
  return [...blocks, legend(layout, clauses), reasons];
}

function listRow(clause: ClauseResult): Row {
  const standing = standingOf(clause);
  const { mark, word } = STANDINGS[standing];
  const hits = count(clause.hits, "hit ", "hits");
  return [{ text: `${mark} ${word}`, style: STYLES[standing] }, clause.id, clause.basis, dim(hits)];
}

function matrix(layout: Layout, clauses: readonly ClauseResult[], idWidth: number): string[] {
  const { rulebooks, rows } = matrixOf(clauses);
  const roomy = rulebooks.reduce((sum, id) => sum + Math.max(CELL_WIDTH, widthOf(id)) + 2, 2 + idWidth) <= layout.width;
  const headings = rulebooks.map((id): Cell => ({ text: roomy ? id : id.split(/(?<=-)/), style: "bold" }));
  const body = rows.map(({ id, cells }): Row => [id, ...cells.map((cell) => (cell ? matrixCell(cell) : ""))]);
  return layout.table([[bold("Clause"), ...headings], ...body], { gap: roomy ? 2 : 1 });
}

function matrixCell(clause: ClauseResult): Cell {
  const standing = standingOf(clause);
  const text = `${STANDINGS[standing].mark} ${clause.basis.charAt(0).toUpperCase()} ${rounded(clause.hits).padStart(4)}`;
  return { text, style: STYLES[standing] };
}

/** Four characters at most, and never more evidence than there was. */
function rounded(hits: number): string {
  if (hits < 10_000) return String(hits);
  return hits < 1e6 ? `${Math.floor(hits / 1e3)}k` : `${Math.floor(hits / 1e6)}M`;
}

function legend(layout: Layout, clauses: readonly ClauseResult[]): string[] {
  const marks = tally(clauses.map(standingOf)).map(
    ([standing]) => `${STANDINGS[standing].mark} ${STANDINGS[standing].word}`,
  );
  const text = [marks.join("  "), "F filed  P published  A assumed  then hits: outcomes that the clause decided"];
  return layout.paragraph({ text, style: "dim" }, 2);
}
