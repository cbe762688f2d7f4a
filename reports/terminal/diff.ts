import { isNote } from "../faults.js";
import type { DiffResult, Parting } from "../model.js";
import { diffVerdict, partingFacts, partingRows, partingTitle } from "../partings.js";
import { count } from "../phrases.js";
import { bold, dim, joined, Layout, type Row, type TerminalOptions } from "./layout.js";

const MOST_ROWS = 24;

/** Each way in which two sides differ, as an example with both answers. It ends with a line end. */
export function renderDiff(result: DiffResult, options: TerminalOptions): string {
  const layout = new Layout(options);
  const { word, sentence } = diffVerdict(result);
  const { differences } = result;
  const list = differences.map(
    (each, index) => `${index + 1}. ${partingTitle(each)} (${count(each.sessions, "session")})`,
  );
  return joined([
    ...differences.flatMap((parting, index) => partingBlocks(layout, result, parting, index)),
    [
      ...layout.table([[{ text: word, style: list.length ? "yellow" : "green" }, bold(sentence)]], {
        indent: 0,
        wrap: [1],
      }),
      ...layout.facts([["A", result.a], ["B", result.b], ...(list.length ? [["Ways", { text: list }] as const] : [])], {
        labelWidth: 1,
      }),
    ],
  ]);
}

function partingBlocks(layout: Layout, result: DiffResult, parting: Parting, index: number): string[][] {
  const events = partingRows(parting, MOST_ROWS).map((row): Row => {
    if (isNote(row)) return { across: dim(row.note) };
    const cells = [`${row.last ? "> " : ""}${row.number}`, row.time, row.event, row.a, row.b];
    return cells.map((text) => ({ text, style: row.last ? "bold" : undefined }));
  });
  const sides = [dim(`A: ${result.a}`), dim(`B: ${result.b}`)];
  const heading = `DIFFERENCE ${index + 1} of ${result.differences.length}  ${partingTitle(parting)}`;
  return [
    [...layout.paragraph(bold(heading)), ...layout.facts(partingFacts(parting, result))],
    layout.table([["#", "time", "event", "A answered", "B answered"].map(dim), ...events], {
      wrap: [2, 3, 4],
      right: [0],
    }),
    layout.table([sides, ...parting.differences.map(({ a, b }) => [a, b])], { wrap: [0, 1], gap: 4 }),
    parting.case ? layout.facts([["Case", parting.case]], { wrap: false }) : [],
  ];
}
