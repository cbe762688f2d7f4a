import type { BookRow } from "../../oracles/market/answers.js";
import type { Difference, Symptom } from "./difference.js";

function rowSymptom(expected: BookRow, actual: BookRow): Symptom | undefined {
  if (expected.symbol !== actual.symbol || expected.side !== actual.side) return "extra-row";
  if (expected.qty !== actual.qty) return "row-size";
  if (expected.price !== actual.price) return "row-price";
  const shownAlike = expected.displayPrice === actual.displayPrice && expected.displayQty === actual.displayQty;
  return shownAlike ? undefined : "row-display";
}

/** The ids of each symbol and side, in the order listed. */
export function queuesOf(book: readonly BookRow[]): Map<string, string[]> {
  const queues = new Map<string, string[]>();
  for (const { id, symbol, side } of book) {
    const key = `${side} ${symbol}`;
    const queue = queues.get(key);
    if (queue) queue.push(id);
    else queues.set(key, [id]);
  }
  return queues;
}

export function compareBooks(expected: readonly BookRow[], actual: readonly BookRow[]): Difference[] {
  const alike = (row: BookRow, index: number) => row.id === actual[index]?.id && !rowSymptom(row, actual[index]);
  if (expected.length === actual.length && expected.every(alike)) return [];
  const differences: Difference[] = [];
  const unmatched = new Map(expected.map((row) => [row.id, row]));
  for (const row of actual) {
    const due = unmatched.get(row.id);
    unmatched.delete(row.id);
    const symptom = due ? rowSymptom(due, row) : "extra-row";
    if (symptom)
      differences.push({
        symptom,
        orders: [row.id],
        expected: [due ?? `${row.id} is not on the book${expected.some(({ id }) => id === row.id) ? " twice" : ""}`],
        actual: [row],
      });
  }
  for (const row of unmatched.values()) {
    differences.push({
      symptom: "missing-row",
      orders: [row.id],
      expected: [row],
      actual: [`${row.id} is not on the book`],
    });
  }
  return differences.length > 0 ? differences : compareQueues(expected, actual);
}

function compareQueues(expected: readonly BookRow[], actual: readonly BookRow[]): Difference[] {
  const given = queuesOf(actual);
  return [...queuesOf(expected)].flatMap(([key, queue]): Difference[] => {
    const place = queue.findIndex((id, index) => id !== given.get(key)?.[index]);
    if (place < 0) return [];
    const [due, jumper] = [queue[place], given.get(key)?.[place]] as [string, string];
    const standing = (first: string, second: string) => [`${first} stands ahead of ${second}`];
    return [
      { symptom: "queue", orders: [due, jumper], expected: standing(due, jumper), actual: standing(jumper, due) },
    ];
  });
}
