import { SIDES } from "../../oracles/market/events.js";
import { traded } from "../evidence/phrases.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { rankOf, show, showCap } from "../evidence/ranks.js";

// The Plan forbids the trade. What becomes of an order that is priced past a band is each venue's choice.

const tradesWithinBands = property({
  clause: "luld.trade",
  title: "No trade is outside the price bands",
  invariant: true,
  on: "trade",
  judge(fill, { event, timed }) {
    const { bands } = fill.maker.market;
    if (!bands) return undefined;
    // A timer's trade comes before the event that moves the bands.
    const mayBeEarlier = timed && event.type === "bands" && event.symbol === fill.maker.terms.symbol;
    for (const side of SIDES) {
      const band = mayBeEarlier ? Math.max(bands.now[side], bands.before[side]) : bands.now[side];
      if (rankOf(side, fill.price) <= band) continue;
      const [beyond, which] = side === "buy" ? ["above", "upper"] : ["below", "lower"];
      const expected = `a trade at ${showCap(band)}, the ${which} band`;
      const deed = `traded at ${show(fill.price)}, ${beyond} the ${which} price band of ${show(band)}`;
      return { expected, actual: traded(fill), deed, order: fill.maker.side === side ? fill.maker : fill.taker };
    }
    return heldIf(SIDES.some((side) => rankOf(side, fill.price) === bands.now[side]));
  },
});

export const PRICE_BANDS: readonly Property[] = [tradesWithinBands];
