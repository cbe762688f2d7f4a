import { expect, test } from "vitest";
import { Exchange } from "../engine/exchange.js";
import { dollars } from "../market/price.js";
import { withDeclaredTick } from "../rulebook.js";
import { rulebookNamed } from "../rulebooks.js";

/** Where a peg is ranked on a plain book, under a quote of 10.00 by 10.05. */
function ranked(tick, settings, terms) {
  const rulebook = withDeclaredTick(rulebookNamed("price-time+peg"), tick && dollars(tick));
  const exchange = new Exchange(rulebook, { date: rulebook.date, settings, securities: [{ symbol: "A" }] });
  exchange.apply({ type: "quote", time: 0, symbol: "A", bid: dollars("10.00"), ask: dollars("10.05") });
  return exchange.apply({ type: "order", time: 0, id: "p", symbol: "A", qty: 1, book: true, ...terms }).book[0].price;
}
const bothSides = (tick, settings, terms) => ["buy", "sell"].map((side) => ranked(tick, settings, { ...terms, side }));

test.each([
  ["0.01", "passive", "10.02", "10.03"],
  ["0.01", "down", "10.02", "10.02"],
  ["0.01", "up", "10.03", "10.03"],
  ["0.01", "exact", "10.025", "10.025"],
  [undefined, "passive", "10.025", "10.025"],
])("with the tick %s and midpointOffTick=%s, midpoint pegs rank at %s and %s", (tick, midpointOffTick, ...prices) => {
  expect(bothSides(tick, { midpointOffTick }, { kind: "midpoint-peg" })).toEqual(prices.map(dollars));
});

test("an offset is rounded to a declared tick, and to no other", () => {
  const terms = { kind: "primary-peg", hidden: true, offset: dollars("-0.015") };
  expect(bothSides("0.01", {}, terms)).toEqual(["9.98", "10.04"].map(dollars));
  expect(bothSides(undefined, {}, terms)).toEqual(["9.985", "10.035"].map(dollars));
});

test("the alternate midpoint peg is one declared tick inside the quote", () => {
  expect(bothSides("0.01", {}, { kind: "midpoint-peg", midpoint: "alternate" })).toEqual(
    ["10.01", "10.04"].map(dollars),
  );
});
