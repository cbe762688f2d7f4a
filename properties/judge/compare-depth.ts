import type { BookRow, DepthLevel } from "../../oracles/market/answers.js";
import { formatPrice } from "../../oracles/market/price.js";
import { rankOf } from "../evidence/ranks.js";
import type { Difference, Symptom } from "./difference.js";

export const isOfDepth = (symptom: string | undefined): boolean => symptom?.startsWith("depth-") === true;

export const sideKey = ({ side, symbol }: Pick<DepthLevel, "side" | "symbol">): string => `${side} ${symbol}`;

/** The levels of each symbol and side, in the order listed. */
export function sidesOf(depth: readonly DepthLevel[]): Map<string, DepthLevel[]> {
  const sides = new Map<string, DepthLevel[]>();
  for (const level of depth) {
    const side = sides.get(sideKey(level));
    if (side) side.push(level);
    else sides.set(sideKey(level), [level]);
  }
  return sides;
}

export const levelKey = (level: Omit<DepthLevel, "qty">) => `${level.price} ${sideKey(level)}`;

/** The depth that a book displays. */
export function displayedIn(book: readonly BookRow[]): DepthLevel[] {
  const levels = new Map<string, DepthLevel>();
  for (const { symbol, side, displayPrice: price, displayQty } of book) {
    if (price === null || displayQty <= 0) continue;
    const key = levelKey({ symbol, side, price });
    levels.set(key, { symbol, side, price, qty: (levels.get(key)?.qty ?? 0) + displayQty });
  }
  return [...levels.values()].sort((a, b) => rankOf(b.side, b.price) - rankOf(a.side, a.price));
}

/**
 * Whether the levels are just those of the book's rows, taken as they come. That is quick to see, and is so unless
 * some order shows away from its ranked price or the engine lists its sides in another order.
 */
export function followsBook(levels: readonly DepthLevel[], book: readonly BookRow[]): boolean {
  let [place, shares] = [0, 0];
  for (const { symbol, side, displayPrice, displayQty } of book) {
    if (displayPrice === null || displayQty <= 0) continue;
    const level = levels[place];
    if (level?.price !== displayPrice || level.side !== side || level.symbol !== symbol) return false;
    shares += displayQty;
    if (shares === level.qty) [place, shares] = [place + 1, 0];
  }
  return place === levels.length && levels.every(isInTurn);
}

/** A side's levels stand together, the best first. */
function isInTurn({ symbol, side, price }: DepthLevel, place: number, levels: readonly DepthLevel[]): boolean {
  const isOfSide = (other: DepthLevel) => other.side === side && other.symbol === symbol;
  const ahead = place > 0 ? levels[place - 1] : undefined;
  if (ahead && isOfSide(ahead)) return rankOf(side, ahead.price) > rankOf(side, price);
  return levels.findIndex(isOfSide) === place;
}

/** "bid at 10.00". The symbol is told where there is more than one. */
export const placePhrase = ({ side, price, symbol }: Omit<DepthLevel, "qty">, withSymbol: boolean): string =>
  `${withSymbol ? `of ${symbol} ` : ""}${side === "buy" ? "bid" : "offered"} at ${formatPrice(price)}`;

const isSame = (a: DepthLevel, b: DepthLevel) =>
  a.price === b.price && a.qty === b.qty && a.side === b.side && a.symbol === b.symbol;

const areAlike = (a: readonly DepthLevel[], b: readonly DepthLevel[]) =>
  a.length === b.length && a.every((level, index) => isSame(level, b[index] as DepthLevel));

/** The first way in which each side's levels differ. Sides and symbols may come in any order. */
export function compareDepth(expected: readonly DepthLevel[], actual: readonly DepthLevel[]): Difference[] {
  if (areAlike(expected, actual)) return [];
  const [due, given] = [sidesOf(expected), sidesOf(actual)];
  const withSymbol = new Set([...expected, ...actual].map(({ symbol }) => symbol)).size > 1;
  return [...new Set([...due.keys(), ...given.keys()])].flatMap(
    (key) => compareSide(due.get(key) ?? [], given.get(key) ?? [], withSymbol) ?? [],
  );
}

function compareSide(due: readonly DepthLevel[], given: readonly DepthLevel[], withSymbol: boolean) {
  const differs = (symptom: Symptom, expected: string, actual: string): Difference => ({
    symptom,
    orders: [],
    expected: [expected],
    actual: [actual],
  });
  const has = (level: DepthLevel) => `the depth has ${level.qty} ${placePhrase(level, withSymbol)}`;
  const lacks = (level: DepthLevel) => `the depth has no level ${placePhrase(level, withSymbol)}`;
  const unmatched = new Map(due.map((level) => [level.price, level]));
  for (const level of given) {
    const match = unmatched.get(level.price);
    if (!match) return differs("depth-extra", lacks(level), has(level));
    if (match.qty === level.qty && given.length === due.length) continue;
    const parts = given.filter(({ price }) => price === level.price).length;
    if (parts > 1) return differs("depth-extra", has(match), `it lists that price ${parts} times`);
    if (match.qty !== level.qty) return differs("depth-size", has(match), has(level));
  }
  for (const { price } of given) unmatched.delete(price);
  const [missing] = unmatched.values();
  if (missing) return differs("depth-missing", has(missing), lacks(missing));
  const place = due.findIndex(({ price }, index) => price !== given[index]?.price);
  if (place < 0) return undefined;
  const [first, jumper] = [due[place], given[place]] as [DepthLevel, DepthLevel];
  const before = (a: DepthLevel, b: DepthLevel) =>
    `the level ${placePhrase(a, withSymbol)} comes before ${formatPrice(b.price)}`;
  return differs("depth-order", before(first, jumper), before(jumper, first));
}
