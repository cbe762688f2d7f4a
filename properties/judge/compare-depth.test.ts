import fc from "fast-check";
import { expect, test } from "vitest";
import { compareDepth, displayedIn, followsBook } from "./compare-depth.js";

const place = { symbol: fc.constantFrom("A", "B"), side: fc.constantFrom("buy", "sell") };
const row = fc.record({
  ...place,
  displayPrice: fc.constantFrom(1, 2, null),
  displayQty: fc.constantFrom(0, 1, 1, 2),
});

test("levels that follow the rows of a book are the depth that it displays", () => {
  let followed = 0;
  fc.assert(
    fc.property(fc.array(fc.tuple(row, fc.boolean()), { maxLength: 4 }), (drawn) => {
      const book = drawn.map(([each]) => each);
      // A level for each row, but some rows are added to the level before, rightly or not.
      const levels = [];
      for (const [{ symbol, side, displayPrice: price, displayQty: qty }, joins] of drawn) {
        if (price === null) continue;
        if (joins && levels.length > 0) levels.at(-1).qty += qty;
        else levels.push({ symbol, side, price, qty });
      }
      if (!followsBook(levels, book)) return;
      if (levels.length > 1) followed++;
      expect(compareDepth(displayedIn(book), levels)).toEqual([]);
    }),
    { seed: 1, numRuns: 3_000 },
  );
  expect(followed).toBeGreaterThan(100);
});
