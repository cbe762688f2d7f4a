/** A value from a file, short enough for a message. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
}

/** `; did you mean "x"?` if one of the known words is close to this one, and else nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const plain = (text: string) => text.toLowerCase().replace(/[\s_-]/g, "");
  const typed = plain(word.slice(0, 100));
  let best = { word: "", edits: Math.min(2, Math.floor(typed.length / 3)) + 1 };
  for (const candidate of known) {
    if (Math.abs(plain(candidate).length - typed.length) >= best.edits) continue;
    const edits = editsBetween(typed, plain(candidate));
    if (edits < best.edits) best = { word: candidate, edits };
  }
  return best.word ? `; did you mean ${shown(best.word)}?` : "";
}

/** Letters to add, drop, change or swap with a neighbour. */
function editsBetween(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number) => (i === 0 || j === 0 ? i + j : (rows[i - 1]?.[j - 1] ?? 0));
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = [];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const change = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(Math.min(change, at(i - 1, j) + 1, at(i, j - 1) + 1, swapped ? at(i - 2, j - 2) + 1 : change));
    }
  }
  return at(a.length, b.length);
}
