import { CENT } from "../../oracles/market/price.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { isClear, midpointOf } from "../evidence/nbbo.js";
import type { ObservedOrder } from "../evidence/order.js";
import { rankedPrice } from "../evidence/pegs.js";
import { seenAt, sharesPhrase, traded, untraded } from "../evidence/phrases.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { isExact, NICKEL, NONE, type Rank, rankOf, roundDown, show, showRange, within } from "../evidence/ranks.js";
import { mayBeHalfTick } from "../evidence/reports.js";

const quotesOnStep = property({
  clause: "pilot.quote-increment",
  title: "Test Group One ranks and displays only on the five-cent step",
  deed: "ranked or displayed an order off the $0.05 step in Test Group One",
  on: "sighting",
  judge(sighting) {
    const { order, rank, shown } = sighting;
    if (order.market.group !== "G1" || order.told) return undefined;
    const expected = `${order.id} stands on the 0.05 step`;
    const secondary = order.kind === "mm-peg";
    if (shown && shown % NICKEL !== 0)
      return { expected, actual: `it is displayed at ${show(shown)}`, order, secondary };
    if (rank % NICKEL === 0) return heldIf(sighting.first && rank !== order.limit && order.kind !== "midpoint-peg");
    const mayBeMidpoint =
      order.kind === "midpoint-peg" || (order.hidden !== false && within(rank, midpointOf(order.seen, order.side)));
    if (mayBeMidpoint || order.terms.retailProgram || order.kind === "mdo") return undefined;
    return { expected, actual: seenAt(sighting), order, secondary };
  },
});

const g1Trading = property({
  clause: "pilot.g1-trading",
  title: "Test Group One may trade off the step",
  on: "trade",
  judge: ({ maker: { market }, price }) =>
    heldIf(market.group === "G1" && price % NICKEL !== 0 && !within(price, midpointOf(market.during, "buy"))),
});

const isMidpointPeg = (order: ObservedOrder): boolean =>
  order.kind === "midpoint-peg" && order.market.inTestGroup && !order.doubtful && !order.told;

const noAlternate = property({
  clause: "pilot.midpoint-entry",
  title: "A midpoint peg is not pegged one tick inside the NBB",
  deed: "accepted an alternate midpoint peg in a test group, and priced it short of the midpoint",
  on: "sighting",
  judge(sighting) {
    const { order, rank, nbbo } = sighting;
    if (!isMidpointPeg(order) || order.terms.midpoint !== "alternate" || !isClear(nbbo)) return undefined;
    const least = Math.min(order.limit, midpointOf(nbbo, order.side).low);
    if (rank >= least) return undefined;
    return {
      expected: `${order.id} is refused, or stands at the midpoint, ${show(least)}`,
      actual: seenAt(sighting),
      order,
    };
  },
});

const alternateRefused = property({
  clause: "pilot.midpoint-entry",
  title: "The alternate midpoint peg may be refused",
  on: "arrival",
  judge: ({ order, refused }) =>
    heldIf(
      refused &&
        order.terms.midpoint === "alternate" &&
        isMidpointPeg(order) &&
        order.market.trading &&
        isClear(order.entry),
    ),
});

// (c)(3) has "priced better than the midpoint", which may mean better for the order or more aggressive. Either way
// a price on the step is allowed, one off the step must be the midpoint, and the midpoint may not be passed up.

const midpointOrStep = property({
  clause: "pilot.midpoint-price",
  title: "A midpoint peg trades at the midpoint or on the five-cent step",
  deed: "traded a midpoint peg in a test group at a price that is neither the midpoint nor on the $0.05 step",
  on: "trade",
  judge(fill) {
    const { maker, taker, price } = fill;
    const order = isMidpointPeg(maker) ? maker : isMidpointPeg(taker) ? taker : undefined;
    if (!order || !isClear(order.market.during) || maker.terms.retailProgram || taker.terms.retailProgram)
      return undefined;
    const midpoint = midpointOf(order.market.during, order.side);
    const paid = rankOf(order.side, price);
    if (within(paid, midpoint)) return heldIf(isExact(midpoint));
    if (price % NICKEL === 0) return heldIf(paid < midpoint.low);
    if (mayBeHalfTick(maker, price)) return undefined;
    // An order that cannot trade with a locked peg at once may post first, and so move the midpoint.
    const isLocked = order === maker && midpoint.high + taker.bookSide.bestShown() >= 0;
    if (isLocked && fill.onArrival && taker.rests && !taker.hidden && paid < midpoint.low) return undefined;
    return {
      expected: `${order.id} trades at the midpoint, ${showRange(midpoint)}, or on the step`,
      actual: traded(fill),
      order,
    };
  },
});

const midpointUnrounded = property({
  clause: "pilot.midpoint-price",
  title: "A midpoint off the step is not rounded",
  on: "sighting",
  judge(sighting) {
    const { order, rank, nbbo, taker } = sighting;
    if (taker || !isMidpointPeg(order) || order.terms.midpoint === "alternate" || !sighting.first) return undefined;
    const expected = rankedPrice(order, nbbo);
    if (!isExact(expected) || expected.low % NICKEL === 0 || order.seen !== order.entry) return undefined;
    if (rank === expected.low) return "held";
    if (rank % CENT !== 0 || Math.abs(rank - expected.low) >= NICKEL) return undefined;
    return {
      expected: `${order.id} stands at the midpoint, ${show(expected.low)}`,
      actual: seenAt(sighting),
      deed: `ranked a midpoint peg in a test group at ${show(rank)} instead of the midpoint, ${show(expected.low)}`,
      order,
    };
  },
});

const midpointTrades = property({
  clause: "pilot.midpoint-price",
  title: "A midpoint peg trades at a midpoint that is off the step",
  deed: "did not trade a midpoint peg at a midpoint that is off the $0.05 step",
  on: "miss",
  judge(miss) {
    const { order, arrival, needed } = miss;
    if (!isMidpointPeg(order)) return undefined;
    const midpoint = rankedPrice(order, arrival.nbbo);
    if (!isExact(midpoint) || midpoint.low % NICKEL === 0 || needed > midpoint.low) return undefined;
    const expected = `${order.id} trades with ${arrival.order.id} at the midpoint, ${show(midpoint.low)}`;
    return { expected, actual: untraded(miss), order };
  },
});

/** Whether a price is more than 5% worse than the offer. Twenty times a price is still exact. */
const isPastFivePercent = (price: Rank, offer: Rank): boolean => (price - offer) * 20 > Math.abs(offer);

/** The NBO at a market order's arrival, in its own ranks, if that is beyond doubt. */
function offerFor(order: ObservedOrder): Rank | undefined {
  const far = order.entry[order.bookSide.far.side];
  const applies = order.kind === "market" && order.market.inTestGroup && order.terms.stopPrice === undefined;
  return applies && !order.doubtful && isExact(far) && far.low > NONE ? -far.low : undefined;
}

const collarBinds = property({
  clause: "pilot.collar",
  title: "A market order's price, rounded to five cents, is within 5% of the NBO",
  deed: "filled a market order at a price that, rounded to $0.05, is more than 5% worse than the NBBO",
  on: "trade",
  judge(fill) {
    const { taker } = fill;
    const offer = offerFor(taker);
    if (offer === undefined || fill.price % NICKEL === 0) return undefined;
    const paid = rankOf(taker.side, fill.price);
    const rounded = roundDown(paid, NICKEL);
    // The base rule may allow fifty cents instead, or measure from the NBO as the order moves it.
    const latest = -taker.market.during[fill.maker.side].low;
    if (!isPastFivePercent(rounded, latest) || rounded - latest <= 50 * CENT) {
      return heldIf(isPastFivePercent(paid, offer) && !isPastFivePercent(rounded, offer));
    }
    const expected = `${taker.id} stops short of ${show(paid)}, which rounds to more than 5% from ${show(offer)}`;
    return { expected, actual: traded(fill), order: taker };
  },
});

const collarRounds = property({
  clause: "pilot.collar",
  title: "A market order trades at a price that rounds to within 5% of the NBO",
  deed: "cancelled a market order short of a price that, rounded to $0.05, is within 5% of the NBBO",
  on: "arrival",
  judge({ order, accepted, cancelled, hindered }) {
    // In the other groups a retail trade off the step must improve on the quote, which one near the collar does not.
    const applies = order.terms.retailProgram && order.market.group === "G1" && accepted && cancelled > 0;
    const offer = applies ? offerFor(order) : undefined;
    if (
      offer === undefined ||
      hindered ||
      order.terms.tif === "fok" ||
      hasSizeCondition(order.terms) ||
      !order.market.calm
    )
      return undefined;
    let missed: ObservedOrder | undefined;
    for (const other of order.bookSide.far.others) {
      if (!other.terms.retailProgram || other.doubtful || !isExact(other.ranked)) continue;
      const price = -other.ranked.low;
      if (isPastFivePercent(roundDown(price, NICKEL), offer) || price >= -other.bookSide.away) continue;
      // One that passes over a price within the collar has other reasons.
      if (!isPastFivePercent(price, offer)) return undefined;
      missed = other;
    }
    if (!missed) return undefined;
    const rounded = show(roundDown(-missed.ranked.low, NICKEL));
    const expected = `${order.id} trades with ${missed.id} at ${show(missed.ranked.low)}, which rounds to ${rounded}`;
    return { expected, actual: `it has ${sharesPhrase(cancelled)} cancelled`, order };
  },
});

export const STEPS: readonly Property[] = [
  quotesOnStep,
  g1Trading,
  noAlternate,
  alternateRefused,
  midpointOrStep,
  midpointUnrounded,
  midpointTrades,
  collarBinds,
  collarRounds,
];
