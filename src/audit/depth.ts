// A level of the depth names no order. These tie a wrong one to orders, so that a case can be cut round them.

import type { Answer, DepthLevel } from "../../oracles/market/answers.js";
import { displayedIn, levelKey, sideKey, sidesOf } from "../../properties/judge/compare-depth.js";
import type { Step } from "../trace.js";

/** Of the orders that have had a wrong level's price, so many of the latest are taken to bear on it. */
const MOST_ORDERS = 6;

/** What the depth should have been: by the engine's own book, or else by the reference. */
const rightDepth = ({ book }: Answer, due: Answer) => (book ? displayedIn(book) : (due.depth ?? []));

const sharesIn = (depth: readonly DepthLevel[]) => new Map(depth.map((level) => [levelKey(level), level.qty]));

/** The first level with the wrong shares, or else the first two that are out of place. */
function wrongLevels(right: readonly DepthLevel[], given: readonly DepthLevel[]): readonly DepthLevel[] {
  const [owed, published] = [sharesIn(right), sharesIn(given)];
  const wrong = [...given, ...right].find((level) => owed.get(levelKey(level)) !== published.get(levelKey(level)));
  if (wrong) return [wrong];
  const sides = sidesOf(right);
  return given.filter((level) => sides.get(sideKey(level))?.shift()?.price !== level.price).slice(0, 2);
}

export function ordersBehindDepth(steps: readonly Step[], { answer }: Step, due: Answer): string[] {
  if (!answer.depth) return [];
  return wrongLevels(rightDepth(answer, due), answer.depth).flatMap(({ price }) => {
    const priced = steps.flatMap(({ event }) =>
      "id" in event && "price" in event && event.price === price ? event.id : [],
    );
    const rows = (answer.book ?? []).filter((row) => row.price === price || row.displayPrice === price);
    return [...new Set([...rows.map(({ id }) => id), ...priced])].slice(-MOST_ORDERS);
  });
}

/** The engine's depth, less the shares of the orders that a case leaves out. `kept` is the case's own right depth. */
export function depthWithin(answer: Answer, due: Answer, kept: readonly DepthLevel[]): DepthLevel[] {
  const [whole, part] = [sharesIn(rightDepth(answer, due)), sharesIn(kept)];
  return (answer.depth ?? []).flatMap((level) => {
    const leftOut = (whole.get(levelKey(level)) ?? 0) - (part.get(levelKey(level)) ?? 0);
    return leftOut > 0 && level.qty <= leftOut ? [] : { ...level, qty: level.qty - leftOut };
  });
}
