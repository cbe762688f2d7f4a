// book.depth, held to the engine's own word: its book where it gives one, and otherwise its reports.

import type { BookRow, DepthLevel } from "../../oracles/market/answers.js";
import { CENT, formatPrice } from "../../oracles/market/price.js";
import type { Observer } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { type Complaint, heldIf, property, type Verdict } from "../evidence/property.js";
import { rankOf } from "../evidence/ranks.js";
import type { Step } from "../evidence/step.js";
import {
  compareDepth,
  displayedIn,
  followsBook,
  levelKey,
  placePhrase,
  sideKey,
  sidesOf,
} from "../judge/compare-depth.js";

/** The depth that the engine gave, once the rest of its answer is applied. */
interface Published {
  readonly levels: readonly DepthLevel[];
  /** No order's open size is in doubt, as it is after a replace that engines may count differently. */
  readonly sizesAreKnown: boolean;
}

declare module "../evidence/step.js" {
  interface Subjects {
    /** The displayed levels, when the engine gave its depth. */
    depth: Published;
  }
}

export function witnessDepth(observer: Observer): void {
  const { depth } = observer.answer;
  if (depth) observer.witness("depth", { levels: depth, sizesAreKnown: observer.resized.size === 0 });
}

function againstBook(levels: readonly DepthLevel[], book: readonly BookRow[]): Complaint | undefined {
  if (followsBook(levels, book)) return undefined;
  const [difference] = compareDepth(displayedIn(book), levels);
  return (
    difference && { expected: `${difference.expected[0]}, by the engine's own book`, actual: `${difference.actual[0]}` }
  );
}

/** What is wrong with a depth whatever the book holds. */
function flawIn(levels: readonly DepthLevel[], withSymbol: boolean): Complaint | undefined {
  for (const side of sidesOf(levels).values()) {
    for (const [index, level] of side.entries()) {
      const ahead = side[index - 1];
      const place = placePhrase(level, withSymbol);
      if (level.qty < 1) return { expected: "each level has shares", actual: `the depth has ${level.qty} ${place}` };
      if (!ahead || rankOf(level.side, ahead.price) > rankOf(level.side, level.price)) continue;
      return {
        expected: "each price is listed once, the best first",
        actual: `the level ${place} comes after ${formatPrice(ahead.price)}`,
      };
    }
  }
  return undefined;
}

/** An engine may round a price that is finer than a cent, so such an order may show anywhere too. */
const showsAtLimit = ({ pinned, doubtful, limit }: ObservedOrder) => pinned && !doubtful && limit % CENT === 0;

/** Each level holds the shares that surely show there, and any more must be those of orders whose place is unknown. */
function againstReports(levels: readonly DepthLevel[], { orders }: Step, withSymbol: boolean): Complaint | undefined {
  const sure = new Map<string, { place: Omit<DepthLevel, "qty">; least: number; most: number }>();
  const unplaced = new Map<string, number>();
  for (const order of orders.values()) {
    const place = { symbol: order.terms.symbol, side: order.side, price: Math.abs(order.limit) };
    if (showsAtLimit(order)) {
      const { least = 0, most = 0 } = sure.get(levelKey(place)) ?? {};
      sure.set(levelKey(place), { place, least: least + order.showsAtLeast, most: most + order.showsAtMost });
    } else if (order.doubtful || order.hidden !== true) {
      const most = order.doubtful || order.former ? undefined : order.terms.maxFloor;
      unplaced.set(sideKey(place), (unplaced.get(sideKey(place)) ?? 0) + Math.min(order.mostOpen, most ?? Infinity));
    }
  }
  const complaint = (place: Omit<DepthLevel, "qty">, shares: string, qty: number): Complaint => ({
    expected: `the depth has ${shares} ${placePhrase(place, withSymbol)}, by the engine's own reports`,
    actual: qty === 0 ? "it has no such level" : `it has ${qty}`,
    side: place.side,
  });
  const published = new Map(levels.map((level) => [levelKey(level), level.qty]));
  for (const [key, { place, least, most }] of sure) {
    const qty = published.get(key) ?? 0;
    if (qty < least) return complaint(place, least === most ? `${least}` : `at least ${least}`, qty);
  }
  for (const level of levels) {
    const { least = 0, most = 0 } = sure.get(levelKey(level)) ?? {};
    const spare = unplaced.get(sideKey(level)) ?? 0;
    if (level.qty > most + spare)
      return complaint(level, least === most + spare ? `${least}` : `at most ${most + spare}`, level.qty);
    unplaced.set(sideKey(level), spare - Math.max(0, level.qty - most));
  }
  return undefined;
}

export const depthIsDisplayed = property({
  clause: "book.depth",
  title: "The depth equals the displayed shares",
  deed: "published a depth that is not what its own book or reports display",
  invariant: true,
  on: "depth",
  judge({ levels, sizesAreKnown }, step): Verdict {
    const { book } = step.answer;
    if (book) return againstBook(levels, book) ?? heldIf(levels.length > 0);
    const orders = [...step.orders.values()];
    const withSymbol = new Set([...levels, ...orders.map(({ terms }) => terms)].map(({ symbol }) => symbol)).size > 1;
    // An engine may withdraw its quotes in a halt, or outside regular hours.
    const isKnown = sizesAreKnown && orders.every(({ market }) => market.calm);
    const complaint = flawIn(levels, withSymbol) ?? (isKnown ? againstReports(levels, step, withSymbol) : undefined);
    return complaint ?? heldIf(isKnown && levels.length > 0 && orders.every(showsAtLimit));
  },
});
