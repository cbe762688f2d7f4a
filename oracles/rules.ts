import type { Market } from "./engine/market.js";
import type { Order, Pairing, Placement } from "./engine/order.js";
import type { Fill, Removal, Sweep } from "./engine/sweep.js";
import type { Venue } from "./engine/venue.js";
import type { DepthLevel, Ground, ObligationStatus } from "./market/answers.js";
import type {
  FirmEvent,
  FullTerms,
  MarketEvent,
  PilotGroup,
  ReplaceEvent,
  Security,
  Side,
  Terms,
} from "./market/events.js";
import type { Price } from "./market/price.js";
import type { Time } from "./market/time.js";
import type { Band } from "./parameters.js";

/** False refuses the order. For a replace, `order` is what would result and `replaced` is what stands. */
export type EntryCheck = (order: Order, market: Market, replaced?: Order) => boolean;

/** False forbids the trade, and the maker is skipped. */
export type TradeCheck = (pairing: Pairing, market: Market) => boolean;

/** A price that the state of the market keeps an order within, whatever its own terms. */
export interface Bound {
  /** The most that it may pay. */
  readonly limit: Price;
  /** Where it rests if it is priced above that. */
  readonly resting: Price;
  /** The clauses that bar its trade, bar its display, and say what becomes of it. */
  readonly clauses: Readonly<Record<"trade" | "display" | "reprice", string>>;
}

/** Every piece of logic that a rulebook can replace. Each is described for a buy; sells mirror it. */
export interface Rules {
  // The market
  roundLot(security: Security): number;
  tick(price: Price, market: Market): Price;
  pilotGroup(market: Market): PilotGroup | undefined;
  /** The NBB, leaving one order out if asked. */
  bestQuote(side: Side, market: Market, without?: Order): Price | null;
  /** Takes in market data. */
  observe(event: MarketEvent, market: Market): void;
  /** The times of day at which something changes. */
  timers(venue: Venue): Time[];
  /** Acts at each of those times, before the book settles. */
  strike(market: Market): void;
  /** The next time after now at which something falls due in one security, or Infinity. Asked after it settles. */
  nextTimer(market: Market): Time;
  /** Acts at that time, before the book settles. */
  expire(market: Market): void;
  /** The levels that the venue publishes for one side, best first. */
  depth(side: Side, market: Market): DepthLevel[];
  /** Goes on from a saved copy of one security, at a `restart` event. Nothing is lost, and the book does not settle. */
  restore(market: Market): void;

  // An order arrives
  /** Makes an order of some terms, dropping any that the venue ignores. */
  admit(id: string, terms: Terms, market: Market, replaced?: Order): Order;
  isHidden(terms: FullTerms): boolean;
  /** Everything that happens to an accepted order, to a replace that loses its place, and to an elected stop. */
  arrive(order: Order, market: Market): void;
  /** Its limit, or its pegged price. */
  ownPrice(order: Order, market: Market): Price;
  /** A peg's price before its limit. Undefined if a quote that it needs is missing. */
  peggedPrice(order: Order, market: Market): Price | undefined;
  mdoOffset(order: Order, market: Market): Price;
  /** The highest price that a market order will pay, given the NBO at its arrival. */
  collar(order: Order, quote: Price, market: Market): Price;
  /** What a price band or the short-sale test holds it to, in a rulebook that has either. */
  bound(order: Order, market: Market): Bound | undefined;
  /** Its ranked price plus any discretion. */
  stretch(order: Order, market: Market): Price;
  /** The highest price at which it will take. */
  reach(order: Order, market: Market): Price;
  /** Undefined if their prices do not meet. */
  tradePrice(taker: Order, maker: Order, reach: Price, market: Market): Price | undefined;
  /** Whether the taker wants a trade that it may have. If not, it goes on to the next maker. */
  takes(pairing: Pairing, market: Market): boolean;
  /** Whether an arriving order goes no further than this maker. */
  stopsAt(pairing: Pairing, market: Market): boolean;
  /** What is removed in place of a trade that the taker wants: at least all of one order. Undefined lets them trade. */
  prevent(pairing: Pairing, market: Market): readonly Removal[] | undefined;
  /** The fewest shares that an order with so many open will trade. */
  minimum(order: Order, open: number): number;
  /** Runs as each trade is about to move its shares, even in a sweep that is then undone. */
  beforeFill(fill: Fill, market: Market): void;
  /** Runs once a trade stands and has been reported. */
  afterTrade(fill: Fill, market: Market): void;
  /** Starts or restarts the QDP period for one side. */
  protect(side: Side, market: Market): void;
  /** Whether an arriving order's trades stand. If not, it trades nothing. */
  keeps(order: Order, sweep: Sweep, market: Market): boolean;
  /** The resting orders that take from an arriving order which did not take them. */
  takersOf(order: Order, market: Market): readonly Order[];
  /** Notes the clauses that a trade gives evidence of. It changes nothing. */
  noteTrade(pairing: Pairing, market: Market): void;
  /** Routes, cancels or posts what did not trade. */
  dispose(order: Order, sweep: Sweep, market: Market): void;
  /** Where a remainder would rest. Undefined cancels it. */
  place(order: Order, market: Market): Placement | undefined;
  /** Whether a Post Only order may rest there. */
  mayPost(order: Order, placement: Placement, declined: readonly Pairing[], market: Market): boolean;
  /** Its class among the orders at its price: one of `PRIORITY`. */
  priority(order: Order): number;
  discretionPriority(order: Order): number;
  stamp(order: Order, market: Market): number;
  /** Whether a resting order needs looking at as the book settles. */
  watches(order: Order): boolean;

  // Cancel and replace
  find(id: string, venue: Venue): Order | undefined;
  cancel(order: Order, market: Market): void;
  replace(order: Order, request: ReplaceEvent, market: Market): void;
  mayChange(term: keyof Terms, order: Order, request: ReplaceEvent, market: Market): boolean;
  keepsStamp(changed: readonly (keyof Terms)[], order: Order, terms: FullTerms, market: Market): boolean;

  // The book settles
  settle(market: Market): void;
  refill(order: Order, market: Market): void;
  /** Re-prices slid orders, recomputes the NBBO, and re-prices pegs and hidden orders. */
  followQuotes(market: Market): void;
  /** Where a slid order shows now, and what it still locks. Undefined cancels it. */
  unslide(order: Order, market: Market): Pick<Placement, "display" | "lockingPrice"> | undefined;
  rankSlid(order: Order, display: Price, lockingPrice: Price, market: Market): Price;
  rankHidden(order: Order, market: Market): Price;
  /** Moves one peg or hidden order to where it now belongs. */
  follow(order: Order, market: Market): void;
  /** Whether a displayed order may stay in a lock or cross, and let the other order stay too. */
  mayStandCrossed(order: Order): boolean;
  /** Cancels one order that may not stay now that nothing can trade. False if there is none. */
  cancelStranded(market: Market): boolean;

  // Market makers
  register(event: FirmEvent, venue: Venue): void;
  grounds(event: FirmEvent, venue: Venue): Ground[];
  /** The price that a quote's distance is measured from. */
  quotingReference(side: Side, market: Market, without?: Order): Price | null;
  band(reference: Price, market: Market): Band;
  /** Brings each order's qualification up to date, after every event and timer. */
  qualify(market: Market): void;
  qualifies(order: Order, market: Market): boolean;
  isSuspended(firm: string, market: Market): boolean;
  obligation(firm: string, side: Side, market: Market): ObligationStatus;
  reportObligations(market: Market): void;
}
