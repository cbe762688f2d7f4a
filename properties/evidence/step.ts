import type { Answer, Trade } from "../../oracles/market/answers.js";
import type { Event, ReplaceEvent, Terms } from "../../oracles/market/events.js";
import type { OwnSettings } from "../../oracles/market/own-names.js";
import type { Price } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { ObservedMarket } from "./market.js";
import type { Nbbo } from "./nbbo.js";
import type { ObservedOrder } from "./order.js";
import type { Rank } from "./ranks.js";

/** One event with the engine's answer, and what the session has shown so far. Valid only while `judge` runs. */
export interface Step {
  readonly event: Event;
  readonly answer: Answer;
  /** The answer's trades, with the parts of a split trade joined. */
  readonly trades: readonly Trade[];
  /** The event's place in its session, from 1. */
  readonly index: number;
  /** Whether a timer may have acted since the last event, so that not all of the answer is the event's doing. */
  readonly timed: boolean;
  readonly settings: Settings & OwnSettings;
  readonly clauses: { has(id: string): boolean };
  readonly features: ReadonlySet<string>;
  /** The orders that are still open, by id. */
  readonly orders: ReadonlyMap<string, ObservedOrder>;
  /** An order that is still open. */
  order(id: string): ObservedOrder | undefined;
  market(symbol: string): ObservedMarket | undefined;
}

/** What a property can look at, in the order in which an answer is gone through. */
export interface Subjects {
  /** Every event, with orders and markets as they stood before it. */
  event: Event;
  /** Each trade, with orders and markets as they stood just before it. */
  trade: ObservedTrade;
  /** An order other than a plain one, whose price a book row or a trade has just given away. */
  sighting: ObservedPrice;
  /** A new order, accepted or not, or one that a replace made arrive anew. From here on the answer has been applied. */
  arrival: Arrival;
  replace: Replacement;
  /** An order other than a plain one that an ordinary arriving order left alone, though it had shares to spare. */
  miss: Miss;
  /** The resting orders in the engine's order, when it gave a book. */
  book: readonly ObservedOrder[];
  /** A report or row that does not add up. */
  discrepancy: Discrepancy;
}

export type Moment = keyof Subjects;

export interface ObservedTrade {
  readonly maker: ObservedOrder;
  readonly taker: ObservedOrder;
  readonly price: Price;
  readonly qty: number;
  /** The taker is arriving, and has not yet been on the book. */
  readonly onArrival: boolean;
}

export interface ObservedPrice {
  readonly order: ObservedOrder;
  /** Its ranked price, or the price at which it was the maker. */
  readonly rank: Rank;
  /** Null if hidden, undefined if a trade is the only witness. */
  readonly shown: Rank | null | undefined;
  /** The order that took it, if a trade is the witness. */
  readonly taker: ObservedOrder | undefined;
  /** The NBBO that a peg may have been priced from. */
  readonly nbbo: Nbbo;
  /** Nothing had shown its price since it arrived. */
  readonly first: boolean;
}

export interface Arrival {
  readonly order: ObservedOrder;
  readonly replacing: boolean;
  /** Its id was in use before. */
  readonly reused: boolean;
  readonly accepted: boolean;
  /** Rejected, or cancelled whole with no trade. */
  refused: boolean;
  /** A family knows of some cause other than prices and sizes that may have kept it from a trade. */
  hindered?: boolean;
  /** Open shares as it arrived, and what became of them in this event. */
  readonly size: number;
  taken: number;
  cancelled: number;
  routed: number;
  /** The NBBO while it traded, before it could show. */
  nbbo: Nbbo;
  /** The best price that others may have been showing on its side. */
  shownBeside: Rank;
}

export interface Replacement {
  readonly request: ReplaceEvent;
  /** Undefined if no such order was open. */
  readonly order: ObservedOrder | undefined;
  readonly accepted: boolean;
  /** The terms that it asks to change, split by whether a replace may change them. */
  readonly allowed: readonly (keyof Terms)[];
  readonly fixed: readonly (keyof Terms)[];
}

export interface Miss {
  readonly order: ObservedOrder;
  readonly arrival: Arrival;
  /** The least that the resting order would have had to pay. */
  readonly needed: Rank;
  /** The arriving order's unfilled shares. */
  readonly spare: number;
}

export interface Discrepancy {
  readonly deed: string;
  readonly expected: string;
  readonly actual: string;
  readonly order?: ObservedOrder;
  /** False if an honest engine may count so. */
  readonly invariant: boolean;
}
