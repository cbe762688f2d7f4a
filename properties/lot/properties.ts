import { SIDES } from "../../oracles/market/events.js";
import type { ObservedSide } from "../evidence/book-side.js";
import type { ObservedMarket } from "../evidence/market.js";
import { isCertain, type Nbbo } from "../evidence/nbbo.js";
import { rankedPrice } from "../evidence/pegs.js";
import { seenAt } from "../evidence/phrases.js";
import type { Property } from "../evidence/property.js";
import { exactly, NONE, type Rank, showRange, toTicks, within } from "../evidence/ranks.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { ObservedPrice, Step } from "../evidence/step.js";

/** An NBBO that overlooks the venue's own round lots, with the clauses that forbid it. */
interface Oversight {
  readonly nbbo: Nbbo;
  /** `lot.size` if the lots are under 100 shares, then `lot.protected`. */
  readonly clauses: readonly (string | false)[];
}

function sharesShowing(bookSide: ObservedSide, rank: Rank): number {
  let shares = bookSide.displayed.at(rank)?.showsAtLeast ?? 0;
  for (const order of bookSide.others)
    if (order.kind === "limit" && order.shown.low === rank) shares += order.showsAtLeast;
  return shares;
}

/** EDGA 11.6(s)(1): what the NBBO would be if the round lots that set it were not protected quotations. */
export function withoutOwnLots(market: ObservedMarket, nbbo: Nbbo): Oversight | undefined {
  if (!market.clauses.has("lot.protected")) return undefined;
  let overlooked = nbbo;
  let small = false;
  for (const side of SIDES) {
    const bookSide = market.of(side);
    const { away } = bookSide;
    const best = nbbo[side].low;
    const shares = best > away ? sharesShowing(bookSide, best) : 0;
    if (shares < market.lot) continue;
    const next = bookSide.bestRoundLot(away, best)?.rank ?? away;
    if (next === NONE) continue;
    overlooked = { ...overlooked, [side]: away === NONE ? exactly(next) : { low: away, high: next } };
    small ||= shares < 100;
  }
  return overlooked === nbbo ? undefined : { nbbo: overlooked, clauses: [small && "lot.size", "lot.protected"] };
}

/** Whether it was priced from this NBBO, even by an engine that is slow to re-price. */
export const isFreshlyPriced = ({ order, first }: ObservedPrice, step: Step): boolean =>
  first && (order.arrivedAt === step.index || order.seen === order.entry);

/** The markets in which a peg has been seen to follow the venue's own quote. */
const followingOwnQuotes = new WeakSet<ObservedMarket>();

/**
 * Pegs other than MDOs are not filed, but they too give away the NBBO. They may follow the away quote alone, so they
 * accuse an engine only once it has shown that they do not.
 */
function followsOwnLot(sighting: ObservedPrice, step: Step): Ruling {
  const { order, rank, nbbo } = sighting;
  const simple = (order.kind === "midpoint-peg" || order.kind === "primary-peg") && !order.terms.offset;
  const oversight = simple && isCertain(nbbo) && withoutOwnLots(order.market, nbbo);
  if (!oversight) return undefined;
  const expected = rankedPrice(order, nbbo);
  const asIfOverlooked = within(rank, rankedPrice(order, oversight.nbbo));
  if (within(rank, expected)) {
    if (asIfOverlooked) return undefined;
    followingOwnQuotes.add(order.market);
    return { held: oversight.clauses };
  }
  if (!followingOwnQuotes.has(order.market)) return undefined;
  // An engine that rounds the midpoint to a tick may land where the other NBBO would put it.
  if (!asIfOverlooked || within(rank, toTicks(expected)) || !isFreshlyPriced(sighting, step)) return undefined;
  return {
    expected: `${order.id} is pegged at ${showRange(expected)}, as a displayed lot of ${order.market.lot} sets the NBBO`,
    actual: seenAt(sighting),
    deed: `priced a peg as if a displayed round lot of ${order.market.lot} shares did not set the NBBO`,
    order,
    blame: oversight.clauses,
  };
}

export const LOT: readonly Property[] = sharing("sighting", followsOwnLot, {
  "lot.size": "The listing market's round lot is enough to move a peg",
  "lot.protected": "A displayed round lot sets the NBBO",
});
