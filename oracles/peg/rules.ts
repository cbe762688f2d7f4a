import type { Market } from "../engine/market.js";
import { type Order, PRIORITY } from "../engine/order.js";
import { isImmediate, type Kind, opposite } from "../market/events.js";
import { capped, plus } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import { followedBy, isCrossed } from "../nms/quotes.js";
import { isRoutable } from "../nms/rules.js";
import { awayLimit, locksAway } from "../nms/slide.js";
import type { Amendment } from "../rulebook.js";
import type { EntryCheck, Rules, TradeCheck } from "../rules.js";
import { PEG_CLAUSES } from "./clauses.js";

const ALWAYS_HIDDEN: readonly Kind[] = ["market-peg", "midpoint-peg", "supplemental-peg"];

/** The clause that prices a kind of peg. */
const clauseOf = (order: Order, { venue }: Market) =>
  venue.rulebook.vocabulary.kinds.get(order.terms.kind)?.clause as string;

/** An offset is not mirrored: it is added on both sides. */
export const offsetFrom = (quote: Price | null, offset: Price, { side }: Order, market: Market): Price | undefined =>
  quote === null ? undefined : market.downToTick(side, quote + offset);

const peggedPrice: Rules["peggedPrice"] = (order, market) => {
  const { side, terms } = order;
  const quotes = followedBy(order, market);
  if (terms.kind !== "midpoint-peg") {
    return offsetFrom(quotes[terms.kind === "market-peg" ? opposite(side) : side], terms.offset ?? 0, order, market);
  }
  if (quotes.buy === null || quotes.sell === null || isCrossed(quotes)) return undefined;
  const midpoint = Math.floor((quotes.buy + quotes.sell) / 2);
  if (terms.midpoint !== "alternate") return midpoint;
  const quote = quotes[side] as Price;
  return capped(side, midpoint, market.downToTick(side, plus(side, quote, market.tick(quote))));
};

function followsLockedQuote(order: Order, market: Market): boolean {
  const { buy, sell } = followedBy(order, market);
  return buy !== null && buy === sell;
}

/** Pegs wait off the book while the quote that they follow is crossed. A Market Maker Peg needs only its own side. */
const mustWait = (order: Order, market: Market) =>
  order.pegged && order.terms.kind !== "mm-peg" && isCrossed(followedBy(order, market));

const hasPrice = (order: Order, market: Market) =>
  market.rules.peggedPrice(order, market) !== undefined && market.rules.ownPrice(order, market) > 0;

/** What every peg of a kind must satisfy: it can be priced, and a displayed one has no aggressive offset. */
export const pegEntry =
  (kind: Kind): EntryCheck =>
  (order, market) =>
    order.terms.kind !== kind ||
    ((order.hidden || plus(order.side, 0, order.terms.offset ?? 0) <= 0) &&
      (mustWait(order, market) || hasPrice(order, market)));

/** peg.supplemental: the last resort of an order that would otherwise be routed. */
const supplementalMayTrade: TradeCheck = ({ taker, maker, price }, market) => {
  if (taker.terms.kind === "supplemental-peg") return false;
  if (maker.terms.kind !== "supplemental-peg") return true;
  if (taker.state !== "arriving" || !isRoutable(taker, market)) return false;
  if (followsLockedQuote(maker, market) || price !== followedBy(maker, market)[maker.side]) return false;
  const peers = market.select(
    ({ terms, side, ranked }) => terms.kind === "supplemental-peg" && side === maker.side && ranked === price,
  );
  return taker.open <= peers.reduce((shares, peer) => shares + peer.open, 0);
};

const sitsOutLock = (order: Order, market: Market) =>
  order.terms.midpoint === "no-lock" && followsLockedQuote(order, market);

const supplementalEntry = pegEntry("supplemental-peg");

export const PEG: Amendment = {
  clauses: PEG_CLAUSES,
  entry: {
    "peg.primary": pegEntry("primary-peg"),
    "peg.market": pegEntry("market-peg"),
    "peg.midpoint": pegEntry("midpoint-peg"),
    "peg.supplemental": (order, market) =>
      supplementalEntry(order, market) && (order.terms.kind !== "supplemental-peg" || order.terms.tif === "day"),
  },
  trade: {
    "peg.supplemental": supplementalMayTrade,
    "peg.midpoint": ({ taker, maker }, market) => !sitsOutLock(taker, market) && !sitsOutLock(maker, market),
  },
  rules: (inherited) => ({
    peggedPrice,
    isHidden: (terms) => ALWAYS_HIDDEN.includes(terms.kind) || inherited.isHidden(terms),

    ownPrice: (order, market) => {
      const limit = inherited.ownPrice(order, market);
      return order.pegged ? capped(order.side, market.rules.peggedPrice(order, market) as Price, limit) : limit;
    },

    arrive: (order, market) => {
      if (!mustWait(order, market)) {
        if (order.pegged) market.placed(clauseOf(order, market), order);
        inherited.arrive(order, market);
      } else if (!isImmediate(order.terms.tif)) {
        market.park(order);
      } else {
        market.remove(order, clauseOf(order, market));
      }
    },

    follow: (order, market) => {
      if (mustWait(order, market)) {
        if (order.state === "resting") market.park(order);
      } else if (order.pegged && !hasPrice(order, market)) {
        market.remove(order, clauseOf(order, market));
      } else {
        const { stamp } = order;
        inherited.follow(order, market);
        if (order.pegged && order.stamp !== stamp) market.placed(clauseOf(order, market), order);
      }
    },
  }),
};

/** In the national market a displayed peg does not slide: it is held one tick below the away offer. */
export const DISPLAYED_PEGS: Amendment = {
  rules: (inherited) => ({
    place: (order, market) => {
      if (!order.pegged || order.hidden) return inherited.place(order, market);
      const own = market.rules.ownPrice(order, market);
      const ranked = locksAway(order, own, market)
        ? market.tickBelow(order.side, awayLimit(order, market) as Price)
        : own;
      return ranked > 0 ? { ranked, display: ranked } : undefined;
    },
  }),
};

/** Where no other rule ranks the classes of hidden order, a supplemental peg is still the last resort. */
export const SUPPLEMENTAL_LAST: Amendment = {
  rules: (inherited) => ({
    priority: (order) =>
      order.terms.kind === "supplemental-peg" ? PRIORITY.supplementalPeg : inherited.priority(order),
  }),
};
