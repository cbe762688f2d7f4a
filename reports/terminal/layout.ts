import { printable } from "../text.js";

export interface TerminalOptions {
  readonly color: boolean;
  /** In columns. */
  readonly width: number;
}

const CODES = { bold: "1", dim: "2", red: "31", green: "32", yellow: "33", alarm: "1;31" } as const;
export type Style = keyof typeof CODES;

/** Each string of `text` begins a line. All text reaches the terminal through a cell, which makes it printable. */
export type Cell = string | { readonly text: string | readonly string[]; readonly style?: Style };

/** A row of cells, or one cell across the table. */
export type Row = readonly Cell[] | { readonly across: Cell };

interface TableOptions {
  /** The columns that wrap when the table is too wide. */
  readonly wrap?: readonly number[];
  readonly right?: readonly number[];
  readonly indent?: number;
  readonly gap?: number;
}

const NARROWEST = 40;
const NARROWEST_COLUMN = 14;
const DOUBLE = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{Emoji_Presentation}\uff01-\uff60]/gu;

export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, "")].length + (text.match(DOUBLE)?.length ?? 0);
}

/** Breaks at spaces only, so that a path or an id can still be copied. */
function wrapped(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A CI runner obeys a line of its log that begins with `::`, and `##[` or `##vso[` anywhere. */
const inert = (line: string) => line.replace(/^(\s*)::/, "$1\\u{3a}:").replace(/##(?=(vso)?\[)/gi, "#\\u{23}");

const linesOf = (cell: Cell) => [typeof cell === "string" ? cell : cell.text].flat().map(printable);

/** Lays out text for one terminal. Every method gives finished lines. */
export class Layout {
  readonly width: number;
  private readonly color: boolean;

  constructor({ color, width }: TerminalOptions) {
    this.color = color;
    this.width = width > 0 ? Math.max(NARROWEST, width) : 100;
  }

  paragraph(cell: Cell, indent = 0): string[] {
    return this.table([[cell]], { indent, wrap: [0] });
  }

  /** Labels with their text beside them. */
  facts(facts: readonly (readonly [string, Cell])[], { wrap = true, labelWidth = 7 } = {}): string[] {
    const rows = facts.map(([label, text]): Row => [{ text: label.padEnd(labelWidth), style: "dim" }, text]);
    return this.table(rows, { wrap: wrap ? [1] : [] });
  }

  table(rows: readonly Row[], { wrap = [], right = [], indent = 2, gap = 2 }: TableOptions = {}): string[] {
    const widths = this.fit(rows, wrap, indent, gap);
    return rows.flatMap((row) => {
      if ("across" in row) return this.paragraph(row.across, indent + (widths[0] ?? 0) + gap);
      const columns = row.map((cell, column) =>
        linesOf(cell).flatMap((line) => (wrap.includes(column) ? wrapped(line, widths[column] ?? 0) : line)),
      );
      const height = Math.max(1, ...columns.map(({ length }) => length));
      return Array.from({ length: height }, (_, line) => {
        const parts = row.map((cell, column) => {
          const text = inert(columns[column]?.[line] ?? "");
          const padding = " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(text)));
          return right.includes(column) ? padding + this.paint(text, cell) : this.paint(text, cell) + padding;
        });
        return (" ".repeat(indent) + parts.join(" ".repeat(gap))).trimEnd();
      });
    });
  }

  /** Each column's width: what it needs, less what the widest of the wrapping ones must give up. */
  private fit(rows: readonly Row[], wrap: readonly number[], indent: number, gap: number): number[] {
    const widths: number[] = [];
    for (const row of rows) {
      if ("across" in row) continue;
      for (const [column, cell] of row.entries()) {
        const needed = Math.max(widths[column] ?? 0, ...linesOf(cell).map(widthOf));
        widths[column] = wrap.includes(column) ? Math.min(needed, this.width) : needed;
      }
    }
    const at = (column: number) => widths[column] ?? 0;
    let excess = widths.reduce((sum, width) => sum + width + gap, indent - gap) - this.width;
    for (; excess > 0 && wrap.length > 0; excess--) {
      const widest = wrap.reduce((a, b) => (at(b) > at(a) ? b : a));
      if (at(widest) <= NARROWEST_COLUMN) break;
      widths[widest] = at(widest) - 1;
    }
    return widths;
  }

  private paint(text: string, cell: Cell): string {
    const style = typeof cell === "string" ? undefined : cell.style;
    return this.color && style && text ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
  }
}

export const dim = (text: string): Cell => ({ text, style: "dim" });
export const bold = (text: string): Cell => ({ text, style: "bold" });

/** Blocks of lines as one text, with a blank line between those that are not empty. */
export const joined = (blocks: readonly (readonly string[])[]): string =>
  `${blocks.flatMap((block) => (block.length ? block.join("\n") : [])).join("\n\n")}\n`;
