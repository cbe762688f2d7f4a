import { neededFor } from "../evidence/misses.js";
import { isClear, midpointOf } from "../evidence/nbbo.js";
import type { ObservedOrder } from "../evidence/order.js";
import { peggedPrice, rankedPrice } from "../evidence/pegs.js";
import { seenAt } from "../evidence/phrases.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { isExact, type Range, rankOf, show, showRange, tickAt, within } from "../evidence/ranks.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { ObservedPrice, Step } from "../evidence/step.js";
import { isFreshlyPriced, withoutOwnLots } from "../lot/properties.js";

/** An MDO that EDGA 11.8(e) describes in full. The pilot's test groups have other ticks, and no MDOs. */
export const isMdo = (order: ObservedOrder): boolean =>
  order.kind === "mdo" && !order.doubtful && !order.market.inTestGroup;

/** Whether every engine takes an arriving order at its limit: none holds it back, slides it or rounds its price. */
function asksItsLimit({ kind, terms, limit, bound, rests, bookSide, market }: ObservedOrder): boolean {
  const maySlide = rests && limit + bookSide.far.away >= 0;
  return kind === "limit" && !terms.discretion && limit <= bound && !maySlide && market.onTick(limit);
}

/** Whether a trade at this price can have been at the MDO's ranked price only, rather than by its discretion. */
function givesAwayRank({ order, rank, taker, nbbo }: ObservedPrice, expected: Range, step: Step): boolean {
  if (!taker || rank <= expected.high) return true;
  const asksLess = taker.arrivedAt === step.index && asksItsLimit(taker);
  return asksLess && rank > neededFor(taker) && rank < midpointOf(nbbo, order.side).low && rank !== order.limit;
}

/** Whether a displayed MDO was left above the NBB as it fell, where it would hold the NBB up if it counted. */
export function mayPropUpQuote({ order, nbbo }: Pick<ObservedPrice, "order" | "nbbo">): boolean {
  const best = nbbo[order.side].high;
  for (const other of order.bookSide.others) {
    if (other.kind !== "mdo" || other.showsAtMost === 0) continue;
    const shown = other.row?.displayPrice;
    const stood = typeof shown === "number" ? rankOf(other.side, shown) : other.shown.high;
    if (Math.max(stood, other.shown.low) > best && other.seen[other.side].high > best) return true;
  }
  return false;
}

function defaultDecides(sighting: ObservedPrice, step: Step): boolean {
  const { terms } = sighting.order;
  return !!terms.qdp && terms.offset === undefined && isFreshlyPriced(sighting, step);
}

function blameFor(sighting: ObservedPrice, expected: Range, step: Step): (string | false)[] {
  const { order, rank, nbbo } = sighting;
  if (rank > order.limit) return ["mdo.limit"];
  const fresh = isFreshlyPriced(sighting, step);
  const oversight = withoutOwnLots(order.market, nbbo);
  if (oversight && within(rank, rankedPrice(order, oversight.nbbo))) return [...oversight.clauses, !fresh && "mdo.peg"];
  if (expected.low === order.limit) return ["mdo.limit"];
  if (rank > expected.high && mayPropUpQuote(sighting)) return ["mdo.not-nbbo", "mdo.peg"];
  if (defaultDecides(sighting, step)) return ["qdp.defaults"];
  const quote = nbbo[order.side].low;
  const defaulted =
    fresh && order.terms.qdp && (rank === quote - tickAt(quote) || rank === expected.low - tickAt(quote));
  return [defaulted ? "qdp.defaults" : "mdo.peg"];
}

/** EDGA 11.8(e): ranked at the NBB plus its offset, or at its limit if that is less. */
function ranksAtItsPeg(sighting: ObservedPrice, step: Step): Ruling {
  const { order, rank, nbbo, taker } = sighting;
  if (!isMdo(order)) return undefined;
  if (!taker && rank > order.limit) {
    const expected = `${order.id} is ranked within its limit of ${show(order.limit)}`;
    return {
      expected,
      actual: seenAt(sighting),
      deed: `ranked an MDO at ${show(rank)}, beyond its limit of ${show(order.limit)}`,
      order,
      blame: ["mdo.limit"],
    };
  }
  if (!isClear(nbbo)) return undefined;
  const expected = rankedPrice(order, nbbo);
  if (!givesAwayRank(sighting, expected, step)) return undefined;
  if (!within(rank, expected)) {
    const quote = `the ${order.side === "buy" ? "NBB" : "NBO"} at ${showRange(nbbo[order.side])}`;
    const blame = blameFor(sighting, expected, step);
    return {
      expected: `${order.id} is ranked at ${showRange(expected)}, with ${quote}`,
      deed: `priced an MDO${order.terms.qdp ? " with QDP" : ""} at ${show(rank)} instead of ${showRange(expected)}, with ${quote}`,
      actual: seenAt(sighting),
      order,
      blame,
    };
  }
  if (!isExact(expected)) return undefined;
  if (peggedPrice(order, nbbo).low > order.limit) return { held: ["mdo.limit"] };
  const oversight = withoutOwnLots(order.market, nbbo);
  const ownLot = oversight && !within(rank, rankedPrice(order, oversight.nbbo)) ? oversight.clauses : [];
  const defaulted = order.terms.qdp && sighting.first && "qdp.defaults";
  return { held: ["mdo.peg", defaulted, mayPropUpQuote(sighting) && "mdo.not-nbbo", ...ownLot] };
}

const qdpHides = property({
  clause: "qdp.defaults",
  title: "QDP hides an MDO unless it says otherwise",
  on: "sighting",
  judge({ order, shown, first }) {
    const { qdp, hidden, offset } = order.terms;
    if (!qdp || !first || shown === undefined || !isMdo(order)) return undefined;
    // An engine may drop both defaults for an order that overrides one.
    if (hidden === undefined && offset !== undefined) return undefined;
    if ((shown === null) === (hidden ?? true)) return heldIf(hidden !== true);
    return shown === null
      ? {
          expected: `${order.id} is displayed, as it asks`,
          actual: "it is hidden",
          deed: "hid an MDO with QDP that asked to be displayed",
          order,
        }
      : {
          expected: `${order.id} is hidden`,
          actual: `it is displayed at ${show(shown)}`,
          deed: "displayed an MDO with QDP that did not ask to be displayed",
          order,
        };
  },
});

export const PEGGING: readonly Property[] = [
  qdpHides,
  ...sharing("sighting", ranksAtItsPeg, {
    "mdo.peg": "An MDO is ranked at the NBB plus its offset",
    "mdo.limit": "An MDO with a limit below its peg is ranked at the limit",
    "mdo.not-nbbo": "An MDO never holds up the NBB",
    "qdp.defaults": "QDP ranks an MDO one tick below the NBB unless it says otherwise",
    "lot.size": "The listing market's round lot is enough to move an MDO",
    "lot.protected": "An MDO follows an NBB that a displayed round lot sets",
  }),
];
