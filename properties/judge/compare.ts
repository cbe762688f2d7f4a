import type { Answer, Report, Trade } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import type { Scope } from "../scope.js";
import { compareBooks } from "./compare-books.js";
import { compareDepth } from "./compare-depth.js";
import type { Difference, Symptom } from "./difference.js";
import { reworded } from "./reworded.js";
import { isOwed, mergeTrades, rejects, type SymbolOf, tradesIn } from "./tolerances.js";

/** Every way in which an answer differs from the expected one, causes before their effects. */
export function compare(
  event: Event,
  expected: Answer,
  actual: Answer,
  scope: Scope,
  symbolOf: SymbolOf,
): Difference[] {
  const books = expected.book && actual.book ? compareBooks(expected.book, actual.book) : [];
  // Whatever else is wrong spoils the depth too, so the depth is compared only if nothing is.
  const orDepth = (differences: Difference[]) =>
    differences.length === 0 && expected.depth && actual.depth
      ? compareDepth(expected.depth, actual.depth)
      : differences;
  if (areAlike(expected.reports, actual.reports)) return orDepth(books);
  const owed = (report: Report) => isOwed(report, scope.hello.features);
  const due = expected.reports.filter(owed);
  const given = reworded(event, due, actual.reports.filter(owed), scope.rulebook);
  const unmatched = (...types: Report["type"][]) => {
    const [left, right] = [due, given].map((reports) => reports.filter(({ type }) => types.includes(type)));
    return [without(left ?? [], right ?? []), without(right ?? [], left ?? [])] as const;
  };
  return orDepth([
    ...compareAcknowledgements(event, ...unmatched("accepted", "replaced", "rejected")),
    ...compareTrades(mergeTrades(tradesIn(due), symbolOf), mergeTrades(tradesIn(given), symbolOf)),
    ...compareRemovals(...unmatched("cancelled", "routed")),
    ...books,
    ...told("obligation", ...unmatched("obligation"), "no change of status"),
    ...told("standing", ...unmatched("standing"), "no change of standing"),
  ]);
}

function isSame(a: Report, b: Report): boolean {
  switch (a.type) {
    case "trade":
      return b.type === a.type && a.maker === b.maker && a.taker === b.taker && a.price === b.price && a.qty === b.qty;
    case "cancelled":
    case "routed":
      return b.type === a.type && a.id === b.id && a.qty === b.qty;
    case "obligation":
      return (
        b.type === a.type && a.firm === b.firm && a.symbol === b.symbol && a.side === b.side && a.status === b.status
      );
    case "standing":
      return b.type === a.type && a.firm === b.firm && String(a.grounds.toSorted()) === String(b.grounds.toSorted());
    default:
      return b.type === a.type && a.id === b.id;
  }
}

const areAlike = (a: readonly Report[], b: readonly Report[]) =>
  a.length === b.length && a.every((report, index) => isSame(report, b[index] as Report));

/** The reports that are left when each of the others has claimed one like it. */
export function without(reports: readonly Report[], others: readonly Report[]): Report[] {
  const left = [...reports];
  for (const other of others) {
    const index = left.findIndex((report) => isSame(report, other));
    if (index >= 0) left.splice(index, 1);
  }
  return left;
}

function told(symptom: Symptom, missing: readonly Report[], surplus: readonly Report[], nothing: string): Difference[] {
  if (missing.length === 0 && surplus.length === 0) return [];
  const orders = [...new Set([...missing, ...surplus].flatMap((report) => ("id" in report ? report.id : [])))];
  const shown = (reports: readonly Report[]) => (reports.length > 0 ? reports : [nothing]);
  return [{ symptom, orders, expected: shown(missing), actual: shown(surplus) }];
}

function compareAcknowledgements(event: Event, missing: readonly Report[], surplus: readonly Report[]): Difference[] {
  const id = "id" in event ? event.id : undefined;
  const refusedIn = (reports: readonly Report[]) => id !== undefined && rejects(reports, id);
  const symptom = refusedIn(surplus) ? "refused" : refusedIn(missing) ? "admitted" : "acknowledgement";
  return told(symptom, missing, surplus, symptom === "refused" ? "not rejected" : "no such report");
}

function compareRemovals(missing: readonly Report[], surplus: readonly Report[]): Difference[] {
  const [due, given] = [missing[0], surplus[0]];
  const sizeAlone = due && given && isSame({ ...due, qty: 0 } as Report, { ...given, qty: 0 } as Report);
  const symptom = sizeAlone ? "removal-size" : due ? "missing-removal" : "extra-removal";
  return told(symptom, missing, surplus, "nothing cancelled or routed");
}

export function compareTrades(expected: readonly Trade[], actual: readonly Trade[]): Difference[] {
  let first = 0;
  while (first < expected.length && first < actual.length && isSame(expected[first] as Trade, actual[first] as Trade))
    first++;
  const [due, given] = [expected[first], actual[first]];
  if (!due && !given) return [];
  const parties = [due?.maker, given?.maker, due?.taker, given?.taker].filter((id) => id !== undefined);
  const rest = (trades: readonly Trade[]) =>
    first < trades.length ? trades.slice(first) : [first > 0 ? "no further trade" : "no trade"];
  return [
    {
      symptom: tradeSymptom(due, given),
      orders: [...new Set(parties)],
      expected: rest(expected),
      actual: rest(actual),
    },
  ];
}

function tradeSymptom(due: Trade | undefined, given: Trade | undefined): Symptom {
  if (!due || !given) return due ? "missing-trade" : "extra-trade";
  if (due.maker !== given.maker || due.taker !== given.taker) return "trade-party";
  return due.price === given.price ? "trade-size" : "trade-price";
}
