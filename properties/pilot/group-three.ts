import type { QuoteEvent } from "../../oracles/market/events.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { ObservedSide } from "../evidence/book-side.js";
import { isClear, midpointOf } from "../evidence/nbbo.js";
import { sharesRemoved } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { seenAt } from "../evidence/phrases.js";
import { heldIf, type Property, property, type Verdict } from "../evidence/property.js";
import { capped, isExact, NICKEL, NONE, type Rank, show, showRange, within } from "../evidence/ranks.js";
import type { Step } from "../evidence/step.js";

function isOrdinary({ kind, market, doubtful, terms, limit, bound }: ObservedOrder): boolean {
  if (kind !== "limit" || market.group !== "G3" || doubtful || limit > bound) return false;
  return !terms.retailProgram && !terms.postOnly && terms.stopPrice === undefined && !hasSizeCondition(terms);
}

/** (c)(5). Whether it then follows the midpoint is a reading, so any midpoint since it arrived will do. */
const hiddenAtMidpoint = property({
  clause: "pilot.hidden-midpoint",
  title: "In Test Group Three a hidden order priced past the midpoint is ranked there",
  on: "sighting",
  judge(sighting) {
    const { order, rank, nbbo } = sighting;
    if (!order.hidden || !isOrdinary(order) || !isClear(order.seen)) return undefined;
    const expected = capped(midpointOf(order.seen, order.side), order.limit);
    const now = midpointOf(nbbo, order.side);
    if (within(rank, expected)) return heldIf(isExact(now) && rank === now.low && rank < order.limit);
    // One that does not follow the midpoint back up may be brought onto the step, as it is no longer at the midpoint.
    if (!isExact(expected) && rank % NICKEL === 0 && rank < expected.low && rank > expected.low - NICKEL)
      return undefined;
    const why = expected.low === order.limit ? "its limit" : "the midpoint";
    return {
      expected: `${order.id} is ranked at ${showRange(expected)}, ${why}`,
      actual: seenAt(sighting),
      deed: `ranked a hidden order in Test Group Three at ${show(rank)} instead of ${why}, ${showRange(expected)}`,
      order,
    };
  },
});

/** The NBO that an order slid from, if nothing else has been the NBO since and the market was not locked. */
function slidFrom(order: ObservedOrder): Rank | undefined {
  const { slidAt, entry, seen } = order;
  if (slidAt === undefined || !isOrdinary(order) || slidAt % NICKEL !== 0 || !isClear(entry)) return undefined;
  const far = seen[order.bookSide.far.side];
  return isExact(far) && far.low === -slidAt ? slidAt : undefined;
}

/** (c)(8). The midpoint may be that of the NBBO before the order shows, or after. */
const slidesToMidpoint = property({
  clause: "pilot.slide",
  title: "In Test Group Three a slid order shows one tick below the NBO and is ranked at the midpoint",
  deed: "did not rank a slid order in Test Group Three at the midpoint",
  on: "sighting",
  judge(sighting, step) {
    const { order, rank, shown } = sighting;
    const offer = slidFrom(order);
    if (offer === undefined || !(order.arrivedAt === step.index || isClear(order.seen))) return undefined;
    const display = offer - NICKEL;
    if (shown !== undefined && shown !== display) {
      const actual = shown === null ? "it is hidden" : `it is displayed at ${show(shown)}`;
      return {
        expected: `${order.id} is displayed at ${show(display)}, one tick from ${show(offer)}`,
        actual,
        deed: "did not display a slid order in Test Group Three one tick from the quote that it would lock",
        order,
      };
    }
    const bids = order.seen[order.side];
    // The ledger allows that a slid order may show a cent back, but here that is the very mistake.
    const bestBid = order.bookSide.leftTheStep ? Math.max(display, Math.min(bids.high, offer - 1)) : display;
    const expected = { low: (bids.low + offer) / 2, high: (bestBid + offer) / 2 };
    // An odd lot does not move the midpoint, and is never ranked behind its display price.
    const behind = rank === display && expected.low < display && order.showsAtLeast < order.market.lot;
    const isMidpoint =
      within(rank, expected) &&
      !(rank === display && bids.low === order.entry[order.side].high && expected.low !== display);
    if (behind || isMidpoint) return heldIf(rank === (display + offer) / 2);
    const bid = Math.max(display, sighting.nbbo[order.side].low);
    const midpoint = `${show((bid + offer) / 2)}, the midpoint of ${show(bid)} and ${show(offer)}`;
    return {
      expected: `${order.id} is displayed at ${show(display)} and ranked at ${midpoint}`,
      actual: seenAt(sighting),
      order,
    };
  },
});

/** A hidden order on this side that rests at exactly this rank. */
function hiddenAt(bookSide: ObservedSide, rank: Rank): ObservedOrder | undefined {
  for (const order of bookSide.others) {
    if (!order.hidden || !isOrdinary(order) || order.limit !== rank) continue;
    const known = isExact(order.ranked) ? order.ranked : capped(midpointOf(order.seen, order.side), order.limit);
    if (known.low === rank) return order;
  }
  return undefined;
}

function cancelledOnWidening(order: ObservedOrder, quote: QuoteEvent, step: Step): Verdict {
  const lock = (order.terms.slide ?? "once") === "once" ? slidFrom(order) : undefined;
  if (lock === undefined) return undefined;
  const [bid, offer] =
    order.side === "buy"
      ? [quote.bid ?? NONE, quote.ask ?? Infinity]
      : [-(quote.ask ?? Infinity), -(quote.bid ?? NONE)];
  const { far } = order.bookSide;
  const widens = offer > lock && bid <= order.bookSide.away && far.bestShown() < -lock;
  const contra = widens ? hiddenAt(far, -lock) : undefined;
  if (!contra) return undefined;
  if (sharesRemoved(step, "cancelled", order.id) > 0) return heldIf(step.trades.length === 0);
  // After a wider step, engines differ on where the order would move, and on whether the hidden one moves first.
  const met = step.trades.some(
    ({ maker, taker, price }) =>
      price === Math.abs(lock) && [maker, taker].includes(order.id) && [maker, taker].includes(contra.id),
  );
  if (offer !== lock + NICKEL && !met) return undefined;
  const expected = `${order.id} is cancelled, as hidden ${contra.id} rests at ${show(lock)}, where it would move`;
  return { expected, actual: met ? `it trades with ${contra.id}` : "it is not cancelled", order };
}

const slideCancels = property({
  clause: "pilot.slide-cancel",
  title: "In Test Group Three an order that slides once is cancelled rather than move onto a hidden one",
  deed: "did not cancel a slid order in Test Group Three when the NBBO widened and a hidden order rested at its new price",
  on: "event",
  judge(event, step) {
    if (event.type !== "quote") return undefined;
    const market = step.market(event.symbol);
    if (market?.group !== "G3" || !market.calm) return undefined;
    let verdict: Verdict;
    for (const order of [...market.buy.others, ...market.sell.others]) {
      const own = cancelledOnWidening(order, event, step);
      if (own && own !== "held") return own;
      verdict ??= own;
    }
    return verdict;
  },
});

export const GROUP_THREE: readonly Property[] = [hiddenAtMidpoint, slidesToMidpoint, slideCancels];
