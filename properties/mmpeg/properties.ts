import type { Side } from "../../oracles/market/events.js";
import { seenAt } from "../evidence/phrases.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { NICKEL, type Range, rankOf, roundUp, show, showRange, toTicks, within } from "../evidence/ranks.js";
import type { ObservedPrice } from "../evidence/step.js";

// EDGA 11.21(c)(6). When a Market Maker Peg is priced anew is not filed, so only a price that is news is judged, and
// against every band since the last one.

function bandOf({ order, rank }: ObservedPrice): Range | undefined {
  if (order.kind !== "mm-peg" || order.doubtful || order.band.low > order.band.high) return undefined;
  const old = order.row && rankOf(order.side, order.row.price) === rank;
  // An engine may hold it at its limit rather than cancel it.
  return old || rank === order.limit ? undefined : order.band;
}

const toNickels = ({ low, high }: Range): Range => ({ low: roundUp(low, NICKEL), high: roundUp(high, NICKEL) });

/** So near the band that rounding, and not the percentage, is at fault. */
const isNear = (rank: number, { low, high }: Range): boolean =>
  within(rank, { low: low - NICKEL, high: high + NICKEL });

function roundsInward(side: Side, title: string): Property {
  return property({
    clause: "pilot.mm-peg-rounding",
    title,
    on: "sighting",
    judge(sighting) {
      const { order, rank } = sighting;
      const band = order.side === side && order.market.inTestGroup && bandOf(sighting);
      if (!band || !isNear(rank, band)) return undefined;
      const rounded = toNickels(band);
      if (within(rank, rounded) && rank % NICKEL === 0) return heldIf(rounded.low === rounded.high && rank > band.high);
      const expected = `${showRange(rounded)}: the band of ${showRange(band)} rounded ${side === "buy" ? "up" : "down"} to 0.05`;
      return {
        expected,
        actual: seenAt(sighting),
        deed: `priced a Market Maker Peg to ${side} at ${show(rank)}, where rounding ${side === "buy" ? "up" : "down"} to $0.05 gives ${showRange(rounded)}`,
        order,
      };
    },
  });
}

const price = property({
  clause: "mmpeg.price",
  title: "An MM Peg is priced the Designated Percentage from the NBB, or else from the last sale",
  on: "sighting",
  judge(sighting) {
    const band = bandOf(sighting);
    if (!band) return undefined;
    const { order, rank } = sighting;
    const { inTestGroup } = order.market;
    const allowed = inTestGroup ? toNickels(band) : toTicks(band);
    if (within(rank, allowed)) return heldIf(band.low === band.high);
    if (inTestGroup ? isNear(rank, band) : roundedAsInPilot(sighting, band)) return undefined;
    return {
      expected: `${showRange(allowed)}, at the Designated Percentage`,
      actual: seenAt(sighting),
      deed: `priced a Market Maker Peg at ${show(rank)}, where the Designated Percentage gives ${showRange(allowed)}`,
      order,
    };
  },
});

function roundedAsInPilot({ order, rank }: ObservedPrice, band: Range): boolean {
  return order.market.clauses.has("pilot.scope") && rank % NICKEL === 0 && within(rank, toNickels(band));
}

const scope = property({
  clause: "pilot.scope",
  title: "An MM Peg is rounded to five cents only in a test group",
  deed: "rounded a Market Maker Peg to $0.05 in a security that was in no test group",
  on: "sighting",
  judge(sighting) {
    const { order, rank } = sighting;
    const band = !order.market.inTestGroup && bandOf(sighting);
    if (!band || within(rank, toTicks(band)) || !roundedAsInPilot(sighting, band)) return undefined;
    const expected = `${showRange(toTicks(band))}, as ${order.terms.symbol} is in no test group on ${order.market.date}`;
    return { expected, actual: `${seenAt(sighting)}, on the step of ${show(NICKEL)}`, order };
  },
});

export const MARKET_MAKER_PEG: readonly Property[] = [
  roundsInward("buy", "MM Peg buy never rounds below band"),
  roundsInward("sell", "MM Peg sell never rounds above band"),
  price,
  scope,
];
