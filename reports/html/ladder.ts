import type { BookRow, Report } from "../../oracles/market/answers.js";
import type { Side } from "../../oracles/market/events.js";
import { formatPrice, type Price, parsePrice } from "../../oracles/market/price.js";
import { type Content, type Html, html } from "../markup.js";
import { count, displayPhrase, figure, named, rowPhrase } from "../phrases.js";
import { noteRow } from "./page.js";

const MOST_LEVELS = 14;
const MOST_ORDERS = 6;

/** One security's book at one moment, with the trades that led to it. */
export interface View {
  readonly rows: readonly BookRow<string>[];
  readonly reports: readonly Report<string>[];
  readonly bid?: string | null;
  readonly ask?: string | null;
}

const levelOf = (price: string | null | undefined) => (price == null ? undefined : parsePrice(price));
const levelsOf = (prices: readonly (string | null | undefined)[]) => [
  ...new Set(prices.flatMap((price) => levelOf(price) ?? [])),
];
const tradesOf = ({ reports }: View) => reports.filter((report) => report.type === "trade");
const landmarksOf = (view: View) => [view.bid, view.ask, ...tradesOf(view).map(({ price }) => price)];
const pricesOf = (view: View) => [...landmarksOf(view), ...view.rows.map(({ price }) => price)];

/** The prices of a whole case if they are few, so that the ladder holds still while the NBBO moves along it. */
export function steadyAxis(views: readonly View[]): Price[] | undefined {
  const levels = levelsOf(views.flatMap(pricesOf));
  return levels.length <= MOST_LEVELS ? levels : undefined;
}

/** For a deep book: the prices where two views differ, the NBBO and the trades, then those nearest to them. */
export function nearAxis(view: View, other?: View): Price[] {
  const views = other ? [view, other] : [view];
  const odd = other ? [...oddRows(view, other), ...oddRows(other, view)] : [];
  const tops = (["buy", "sell"] as const).map((side) => view.rows.find((row) => row.side === side)?.price);
  const first = levelsOf([...odd.slice(0, 6).map(({ price }) => price), ...views.flatMap(landmarksOf), ...tops]).slice(
    0,
    MOST_LEVELS,
  );
  const distance = (level: Price) => Math.min(...first.map((landmark) => Math.abs(landmark - level)));
  return levelsOf(views.flatMap(pricesOf))
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, MOST_LEVELS);
}

/** The orders that the other view lacks or has otherwise, or has in another place in their queue. */
function oddRows(view: View, other: View): BookRow<string>[] {
  const keyOf = (row: BookRow<string>) => `${row.id} ${rowPhrase(row)}`;
  const shared = (of: View, against: View) => {
    const known = new Set(against.rows.map(keyOf));
    return of.rows.filter((row) => known.has(keyOf(row)));
  };
  const places = (rows: readonly BookRow<string>[]) => {
    const lengths = new Map<string, number>();
    return new Map(
      rows.map((row) => {
        const queue = `${row.side} ${row.price}`;
        lengths.set(queue, (lengths.get(queue) ?? 0) + 1);
        return [keyOf(row), lengths.get(queue)];
      }),
    );
  };
  const [here, there] = [places(shared(view, other)), places(shared(other, view))];
  return view.rows.filter((row) => !here.has(keyOf(row)) || here.get(keyOf(row)) !== there.get(keyOf(row)));
}

/** Bids to the left of the prices and offers to the right. Orders that differ from `other` are marked. */
export function ladder(view: View, axis: readonly Price[], other?: View): Html {
  const odd = new Set(other ? oddRows(view, other) : []);
  const bestAt = (level: Price, side: Side) => levelOf(side === "buy" ? view.bid : view.ask) === level;
  const cell = (level: Price, side: Side): Html => {
    const rows = view.rows.filter((row) => row.side === side && levelOf(row.price) === level);
    return html`<td class="${bestAt(level, side) && `best-${side}`}">${queue(rows, odd)}</td>`;
  };
  const occupied = levelsOf(view.rows.map(({ price }) => price));
  const levels = axis
    .toSorted((a, b) => b - a)
    .map((level, index, all) => {
      const traded = tradesOf(view).reduce((sum, { price, qty }) => sum + (levelOf(price) === level ? qty : 0), 0);
      const best = [bestAt(level, "buy") ? "NBB" : [], bestAt(level, "sell") ? "NBO" : []].flat().join(" ");
      const notes = html`<small><span class="best">${best}</span> ${traded > 0 && `${figure(traded)} traded`}</small>`;
      const skips = occupied.some((price) => price > level && price < (all[index - 1] ?? level));
      return html`${skips && noteRow("...", 3)}
      <tr>${cell(level, "buy")}<th scope="row">${formatPrice(level)}${notes}</th>${cell(level, "sell")}</tr>`;
    });
  const unseen = view.rows.filter(({ price }) => !axis.includes(levelOf(price) ?? Number.NaN)).length;
  return html`<table class="ladder">
    <thead><tr><th scope="col">bids</th><th scope="col">price</th><th scope="col">offers</th></tr></thead>
    <tbody>${levels}${unseen > 0 && noteRow(`${count(unseen, "more order")} at other prices`, 3)}${levels.length === 0 && noteRow("empty", 3)}</tbody>
  </table>`;
}

/** The front of a queue, and any orders further back that differ. */
function queue(rows: readonly BookRow<string>[], odd: ReadonlySet<BookRow<string>>): Content {
  const marked = rows.filter((row) => odd.has(row)).slice(0, MOST_ORDERS);
  const shown = rows.filter((row, place) => place < MOST_ORDERS || marked.includes(row));
  const chips = shown.map((row) => {
    const kinds = `order${row.displayPrice === null ? " hidden" : ""}${odd.has(row) ? " odd" : ""}`;
    const display = displayPhrase(row);
    return html`<span class="${kinds}"><b>${named(row.id)}</b> ${figure(row.qty)}${display && ` ${display}`}</span>`;
  });
  return [chips, rows.length > shown.length && ` +${figure(rows.length - shown.length)} more`];
}
