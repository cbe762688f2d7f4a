import { arrive, dispose } from "../engine/arrival.js";
import type { Market } from "../engine/market.js";
import { Order, PRIORITY } from "../engine/order.js";
import { settle } from "../engine/settle.js";
import type { DepthLevel } from "../market/answers.js";
import { isImmediate, type Side } from "../market/events.js";
import { atOrAbove, capped, excess, plus, unlimited } from "../market/mirror.js";
import type { Price } from "../market/price.js";
import type { Amendment } from "../rulebook.js";
import type { Rules } from "../rules.js";
import { BOOK_CLAUSES } from "./clauses.js";
import { isValid, mayBePostOnly, mayHaveReserve } from "./entry.js";
import { keepsStamp, mayChange, replace } from "./replace.js";

const nothing = () => undefined;

/** book.uncrossed: of the first displayed pair that locks or crosses, the later goes. */
function cancelCrossed(market: Market): boolean {
  const { buy, sell } = market.book;
  if (buy.best === undefined || sell.best === undefined) return false;
  for (const bid of buy.orders(sell.best)) {
    const shownAt = bid.display;
    if (shownAt === null || market.rules.mayStandCrossed(bid)) continue;
    const crosses = (each: Order) => each.display !== null && each.display <= shownAt;
    const offer = sell.orders(shownAt).find((each) => crosses(each) && !market.rules.mayStandCrossed(each));
    if (!offer) continue;
    market.remove(bid.stamp > offer.stamp ? bid : offer, "book.uncrossed");
    return true;
  }
  return false;
}

/** book.depth */
function depth(side: Side, { book, security: { symbol } }: Market): DepthLevel[] {
  const shares = new Map<Price, number>();
  for (const { display, shown } of book[side].orders()) {
    if (display !== null && shown > 0) shares.set(display, (shares.get(display) ?? 0) + shown);
  }
  return [...shares]
    .map(([price, qty]) => ({ symbol, side, price, qty }))
    .sort((a, b) => excess(side, b.price, a.price));
}

const matching = {
  admit: (id, terms, { rules, venue }) => {
    const full = venue.rulebook.vocabulary.withDefaults(terms);
    return new Order(id, full, rules.isHidden(full));
  },
  isHidden: (terms) => terms.hidden === true,
  arrive,
  // book.limit-price
  ownPrice: ({ side, terms, cap }) => capped(side, terms.price ?? unlimited(side), cap),
  stretch: ({ side, ranked, terms }) => plus(side, ranked, terms.discretion),
  reach: (order, market) => market.rules.stretch(order, market),
  // book.maker-price, book.marketable
  tradePrice: (taker, maker, reach) => (atOrAbove(taker.side, reach, maker.ranked) ? maker.ranked : undefined),
  // book.post-only
  takes: ({ taker }) => !taker.terms.postOnly,
  mayPost: (_order, _placement, declined) => declined.length === 0,
  stopsAt: () => false,
  prevent: nothing,
  beforeFill: nothing,
  afterTrade: nothing,
  // book.fok
  keeps: (order) => order.terms.tif !== "fok" || order.open === 0,
  takersOf: () => [],
  noteTrade: ({ taker, maker, price, shown }, market) => {
    const note = (clause: string) => market.decided(clause, taker, maker);
    note("book.marketable");
    note("book.quantity");
    if (price !== taker.ranked && price === maker.ranked) note("book.maker-price");
    if (taker.terms.kind === "market") note("book.market");
    else if (taker.terms.tif === "fok") note("book.fok");
    else if (!isImmediate(taker.terms.tif) && shown && !taker.hidden) note("book.uncrossed");
    if (maker.terms.maxFloor !== undefined) note("book.reserve");
    if (maker.stamp > 0 && maker.stamp <= market.venue.savedStamp) note("engine.restart");
    const queue = market.book[maker.side];
    if (queue.level(1) || queue.level(0)?.orders[1]) note("book.priority");
  },
  dispose,
  place: ({ ranked, hidden }) => ({ ranked, display: hidden ? null : ranked }),
  // book.priority
  priority: (order) => (order.hidden ? PRIORITY.hidden : PRIORITY.displayed),
  discretionPriority: () => PRIORITY.discretion,
  stamp: (_order, { venue }) => ++venue.lastStamp,
  watches: (order) => order.terms.maxFloor !== undefined,
  // book.cancel
  find: (id, venue) => venue.orders.get(id),
  cancel: (order, market) => market.remove(order, "book.cancel"),
  replace,
  mayChange,
  keepsStamp,
  settle,
  // book.reserve
  refill: (order, market) => {
    const inPlace = market.venue.settings.reserveRefill === "in-place";
    if (inPlace ? order.shown === order.fullDisplay : order.shown >= market.roundLot) return;
    order.shown = order.fullDisplay;
    if (!inPlace) market.sendToBack(order);
    market.placed("book.reserve", order);
  },
  mayStandCrossed: () => false,
  cancelStranded: cancelCrossed,
  depth,
  // engine.restart
  restore: nothing,
} satisfies Partial<Rules>;

/** A bare order book has no away market, hours, ticks or market makers. Later amendments fill these in. */
const absent: Omit<Rules, keyof typeof matching> = {
  roundLot: () => 1,
  tick: () => 1,
  bestQuote: () => null,
  observe: nothing,
  timers: () => [],
  strike: nothing,
  nextTimer: () => Number.POSITIVE_INFINITY,
  expire: nothing,
  peggedPrice: nothing,
  minimum: () => 0,
  pilotGroup: nothing,
  mdoOffset: () => 0,
  protect: nothing,
  collar: ({ side }) => unlimited(side),
  bound: nothing,
  followQuotes: nothing,
  unslide: (order) => order,
  rankSlid: (order) => order.ranked,
  rankHidden: (order) => order.ranked,
  follow: nothing,
  register: nothing,
  grounds: () => [],
  quotingReference: () => null,
  band: (_reference, { parameters }) => parameters.tier1,
  qualify: nothing,
  qualifies: () => false,
  isSuspended: () => false,
  obligation: () => "off",
  reportObligations: nothing,
};

/** The rules that every rulebook begins with. */
export const BOOK_RULES: Rules = { ...matching, ...absent };

export const BOOK: Amendment = {
  clauses: BOOK_CLAUSES,
  entry: { "book.valid": isValid, "book.post-only": mayBePostOnly, "book.reserve": mayHaveReserve },
};
