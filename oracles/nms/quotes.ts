import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import type { Side } from "../market/events.js";
import { higher, plus } from "../market/mirror.js";
import { percentOf } from "../market/percent.js";
import { dollars, type Price } from "../market/price.js";
import type { Rules } from "../rules.js";

/** The venue's own best bid. Pegged orders of every kind are left out, though the filings say so only of MDOs. */
function ownQuote(side: Side, { book, roundLot, venue }: Market, without?: Order): Price | null {
  const counts = (order: Order) => !order.pegged && order !== without;
  return venue.settings.oddLots === "aggregate"
    ? book[side].bestAggregated(roundLot, counts)
    : book[side].bestShown(roundLot, counts);
}

export const bestQuote: Rules["bestQuote"] = (side, market, without) => {
  const own = ownQuote(side, market, without);
  const away = market.away[side];
  return own === null || away === null ? (own ?? away) : higher(side, own, away);
};

/** Recomputes the NBBO, and the venue's own quote if pegs follow that. */
export function requote(market: Market): void {
  const { rules, venue } = market;
  market.nbbo = { buy: rules.bestQuote("buy", market), sell: rules.bestQuote("sell", market) };
  if (venue.settings.pegReference === "own")
    market.own = { buy: ownQuote("buy", market), sell: ownQuote("sell", market) };
}

/** The quote that a peg follows. Where a filing names the NBBO, `pegReference` has no say. */
export function followedBy({ terms: { kind } }: Order, market: Market): Market["nbbo"] {
  const { pegReference } = market.venue.settings;
  if (pegReference === "nbbo" || kind === "mdo" || kind === "mm-peg") return market.nbbo;
  if (kind === "midpoint-peg" && (market.rules.pilotGroup(market) ?? "C") !== "C") return market.nbbo;
  return market[pegReference];
}

/** Under `crossedMarket: collar`, a buy may pay the greater of these above an away offer that is crossed. */
const CROSSED_COLLAR = { amount: dollars("0.05"), percent: "0.5" };

/** nms.trade-through: the most that a buy other than an ISO may pay. */
export function protectedPrice(side: Side, market: Market): Price | null {
  const { away, venue } = market;
  const offer = market.awayContra(side);
  if (offer === null || venue.settings.crossedMarket !== "collar" || !isCrossed(away)) return offer;
  return plus(side, offer, Math.max(CROSSED_COLLAR.amount, percentOf(offer, CROSSED_COLLAR.percent).down));
}

export const isCrossed = ({ buy, sell }: Market["nbbo"]): boolean => buy !== null && sell !== null && buy > sell;
