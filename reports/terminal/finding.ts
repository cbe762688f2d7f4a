import { alsoUnder, differencesOf, type Fault, factsOf, isNote, outputOf, severityOf, tableOf } from "../faults.js";
import type { Finding } from "../model.js";
import { headlineOf } from "../summary.js";
import { bold, type Cell, dim, type Layout, type Row } from "./layout.js";

const MOST_ROWS = 24;

/** A fault as blocks of lines. `label` goes before the clause: "FAIL", or "FINDING 2 of 3". */
export function faultBlocks(layout: Layout, fault: Fault, label: string): string[][] {
  const { finding } = fault;
  const { before, after } = factsOf(finding);
  const { setup, headings, rows } = tableOf(finding, MOST_ROWS);
  const also = alsoUnder(fault);
  const labelWidth = Math.max(7, ...after.map(([name]) => name.length));
  const heading = `${label}  ${finding.clause}  under ${finding.rulebook}`;
  const events = rows.map((row): Row => {
    if (isNote(row)) return { across: dim(row.note) };
    const style = row.failing ? "bold" : undefined;
    const cells = [`${row.failing ? "> " : ""}${row.number}`, row.time, row.event, row.answer];
    return cells.map((text) => ({ text, style }));
  });
  return [
    [
      ...layout.paragraph({ text: heading, style: "alarm" }),
      ...(also ? layout.paragraph(dim(also), 2) : []),
      ...layout.facts([
        [severityOf(finding) === "defect" ? "Broken" : "Differs", bold(headlineOf(finding))],
        ...before,
        ...(setup ? [["Setup", setup] as const] : []),
      ]),
    ],
    events.length ? layout.table([headings.map(dim), ...events], { wrap: [2, 3], right: [0] }) : [],
    comparison(layout, finding),
    [...layout.facts(after, { labelWidth }), ...layout.facts(unwrapped(finding), { labelWidth, wrap: false })],
  ];
}

function comparison(layout: Layout, finding: Finding): string[] {
  const rows = differencesOf(finding).map(
    ([expected, actual]): Row => [
      { text: expected, style: "green" },
      { text: actual, style: "red" },
    ],
  );
  return rows.length ? layout.table([[dim("Expected"), dim("Actual")], ...rows], { wrap: [0, 1], gap: 4 }) : [];
}

/** What must stay on one line to be read or pasted. */
function unwrapped(finding: Finding): [string, Cell][] {
  const output = outputOf(finding).map(([label, lines]): [string, Cell] => [
    label,
    { text: lines.map((line) => `| ${line.replaceAll("\t", "  ")}`) },
  ]);
  return finding.replay ? [...output, ["Replay", finding.replay]] : output;
}
