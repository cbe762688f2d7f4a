import type { Side } from "../market/events.js";
import { atOrAbove, higher } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Market } from "./market.js";
import type { Order, Pairing } from "./order.js";
import { hasDiscretion, pair } from "./pairing.js";
import { execute } from "./sweep.js";

/** Every round but the last trades or cancels, so only a changed rule that does neither can use these up. */
const MAX_ROUNDS = 1_000_000;

/** After each event and timer: all prices move first, and only then may anything trade. */
export function settle(market: Market): void {
  const { rules } = market;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (const order of market.selectInTurn(hasReserveLeft)) rules.refill(order, market);
    rules.followQuotes(market);
    const pairing = firstPairing(market);
    if (pairing) execute(pairing, market);
    else if (!rules.cancelStranded(market)) return;
  }
  throw new RangeError(`The book of ${market.security.symbol} does not settle under ${market.venue.rulebook.id}`);
}

const hasReserveLeft = (order: Order) => order.state === "resting" && !order.hidden && order.open > order.shown;

/** Of the bids in priority order, each against the offers in priority order, the first pair that may trade. */
function firstPairing(market: Market): Pairing | undefined {
  const stretching = market.select(hasDiscretion);
  const topBid = topReach("buy", stretching, market);
  const topOffer = topReach("sell", stretching, market);
  if (topBid === undefined || topOffer === undefined || topBid < topOffer) return undefined;
  const offers = within("sell", topBid, stretching, market);
  for (const bid of within("buy", topOffer, stretching, market)) {
    for (const offer of offers) {
      const [taker, maker] = bid.pricedStamp > offer.pricedStamp ? [bid, offer] : [offer, bid];
      const pairing = pair(taker, maker, market.rules.reach(taker, market), market);
      if (pairing && market.rules.takes(pairing, market)) return pairing;
    }
  }
  return undefined;
}

function topReach(side: Side, stretching: readonly Order[], market: Market): Price | undefined {
  let top = market.book[side].best;
  for (const order of stretching) {
    if (order.side === side) top = higher(side, top as Price, market.rules.stretch(order, market));
  }
  return top;
}

/** The orders on a side that could meet a price, in priority order at their ranked prices. */
function within(side: Side, price: Price, stretching: readonly Order[], market: Market): Order[] {
  const beyond = stretching.filter((order) => order.side === side && !atOrAbove(side, order.ranked, price));
  const sign = side === "buy" ? -1 : 1;
  beyond.sort((a, b) => sign * (a.ranked - b.ranked) || a.priority - b.priority || a.stamp - b.stamp);
  return market.book[side].orders(price).concat(beyond);
}
