import type { Market } from "../engine/market.js";
import type { Order, Pairing } from "../engine/order.js";
import type { Mark } from "../market/events.js";
import type { Price } from "../market/price.js";
import { tighter } from "../nms/bounds.js";
import type { Amendment } from "../rulebook.js";
import type { Bound, TradeCheck } from "../rules.js";
import { SSR_CLAUSES } from "./clauses.js";

// These rules are for sells alone, so nothing here is mirrored.

declare module "../engine/market.js" {
  interface Market {
    /** Whether the short-sale price test is on. */
    priceTest?: boolean;
  }
}
declare module "../engine/order.js" {
  interface Order {
    /** A short sale's latest display: its price, how much of the order will have filled when it is used up, and whether it was above the NBB. */
    showing?: { readonly price: Price; readonly untilFilled: number; readonly wasAbove: boolean };
  }
}

const CLAUSES = { trade: "ssr.execute", display: "ssr.display", reprice: "ssr.reprice" };

/** ssr.exempt: the other two marks of a sale are left alone. */
export const isShort = ({ terms }: Order): boolean => terms.side === "sell-short";

/** The NBB that a short sale must stay above. With none there is no test. */
export const testedBid = (market: Market): Price | null => (market.priceTest ? market.nbbo.buy : null);

export const sellerIn = ({ taker, maker }: Pairing): Order => (taker.side === "sell" ? taker : maker);

const filled = ({ terms, open }: Order) => terms.qty - open;

/** Whether the shares on show are still those of its latest display: it has not moved, and has not refilled. */
const isSameDisplay = (order: Order) =>
  order.showing?.price === order.display && filled(order) + order.shown <= order.showing.untilFilled;

/** Notes each new display. It is kept while the test is off too, since the test may begin later. */
function noteDisplay(order: Order, { nbbo }: Market): void {
  const price = order.state === "resting" ? order.display : null;
  if (price === null) order.showing = undefined;
  else if (!isSameDisplay(order))
    order.showing = { price, untilFilled: filled(order) + order.shown, wasAbove: price > (nbbo.buy ?? 0) };
}

/** ssr.execute: whether the shares on show were above the NBB when they were first shown at their price. */
function isExempt(order: Order, { venue }: Market): boolean {
  const tradesWithReserve = venue.settings.reserveRefill === "in-place" && order.open > order.shown;
  return order.shown > 0 && order.showing?.wasAbove === true && isSameDisplay(order) && !tradesWithReserve;
}

/** ssr.display */
const isShownTooLow = (order: Order, market: Market) =>
  order.state === "resting" && (order.display ?? Infinity) <= (testedBid(market) ?? 0) && !isExempt(order, market);

/** ssr.execute */
const passesTest: TradeCheck = (pairing, market) => {
  const { price, taker, size } = pairing;
  const seller = sellerIn(pairing);
  const bid = testedBid(market);
  if (bid === null || price > bid || !isShort(seller)) return true;
  return price === seller.display && isExempt(seller, market) && Math.min(taker.open, size) <= seller.shown;
};

/** ssr.display, ssr.reprice: a short sale takes any price above the NBB, and rests a tick above it. Exempt shares stay put. */
function boundOf(order: Order, market: Market): Bound | undefined {
  const bid = testedBid(market);
  if (bid === null || !isShort(order)) return undefined;
  const { display } = order;
  if (display !== null && display <= bid && isExempt(order, market))
    return { limit: display, resting: display, clauses: CLAUSES };
  const limit = bid + 1;
  return { limit, resting: market.downToTick("sell", limit), clauses: CLAUSES };
}

/** ssr.replace */
const changesExemption = (from: Mark, to: Mark | undefined, market: Market) =>
  market.priceTest === true && to !== undefined && (from === "sell-short-exempt") !== (to === "sell-short-exempt");

export const SSR: Amendment = {
  clauses: SSR_CLAUSES,
  trade: { "ssr.execute": passesTest },
  rules: (inherited) => ({
    observe: (event, market) => {
      if (event.type === "ssr") {
        market.priceTest = event.active;
        market.hasHadBounds = true;
      }
      inherited.observe(event, market);
    },

    bound: (order, market) => {
      const [own, other] = [boundOf(order, market), inherited.bound(order, market)];
      return own ? tighter(order, own, other) : other;
    },

    watches: (order) => isShort(order) || inherited.watches(order),

    followQuotes: (market) => {
      inherited.followQuotes(market);
      const shorts = market.select(isShort);
      // Exempt shares that another rule has moved are exempt no longer, and may have to move again.
      if (shorts.some((order) => isShownTooLow(order, market))) inherited.followQuotes(market);
      for (const order of shorts) noteDisplay(order, market);
    },

    keepsStamp: (changed, order, terms, market) =>
      inherited.keepsStamp(changed, order, terms, market) && !changesExemption(order.terms.side, terms.side, market),

    replace: (order, request, market) => {
      const isRemarked = changesExemption(order.terms.side, request.side, market);
      inherited.replace(order, request, market);
      if (order.state === "done") {
        if (isRemarked) market.placed("ssr.replace", order);
      } else if (isShort(order)) {
        // A sale that is marked short where it stands is tested from now on.
        market.watched.add(order);
      }
    },

    noteTrade: (pairing, market) => {
      inherited.noteTrade(pairing, market);
      const { taker, maker, price } = pairing;
      if (price > (testedBid(market) ?? 0)) return;
      market.decided(isShort(sellerIn(pairing)) ? "ssr.execute" : "ssr.exempt", taker, maker);
    },
  }),
};
