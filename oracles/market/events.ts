import type { Price } from "./price.js";
import type { Settings } from "./settings.js";
import type { Time } from "./time.js";

// The type parameter P is how a price is held: micro-dollars inside the suite, a decimal string on the wire.

export const SIDES = ["buy", "sell"] as const;
export const MARKS = ["buy", "sell", "sell-short", "sell-short-exempt"] as const;
export const PEGS = ["primary-peg", "market-peg", "midpoint-peg", "supplemental-peg", "mm-peg", "mdo"] as const;
export const KINDS = ["limit", "market", ...PEGS] as const;

/** A side of the book. */
export type Side = (typeof SIDES)[number];
/** An order's side, with its short-sale mark. */
export type Mark = (typeof MARKS)[number];
export type Peg = (typeof PEGS)[number];
export type Kind = (typeof KINDS)[number];
export type PilotGroup = "C" | "G1" | "G2" | "G3";
export type TradingState = "trading" | "halted" | "limit" | "straddle";

export const sideOf = (mark: Mark): Side => (mark === "buy" ? "buy" : "sell");
export const opposite = (side: Side): Side => (side === "buy" ? "sell" : "buy");

export interface Security<P = Price> {
  readonly symbol: string;
  readonly tier?: 1 | 2;
  readonly roundLot?: number;
  readonly pilotGroup?: PilotGroup;
  /** A percentage, as a decimal string. */
  readonly pauseTrigger?: string;
  readonly previousClose?: P;
}

/** Wipes all state and begins a session. */
export interface Start<P = Price> {
  readonly type: "start";
  readonly rulebook: string;
  /** YYYY-MM-DD. */
  readonly date: string;
  readonly close?: Time;
  readonly settings?: Partial<Settings>;
  readonly securities: readonly Security<P>[];
}

/** What an order asks for. An absent term has its default. */
export interface Terms<P = Price> {
  readonly symbol: string;
  readonly side: Mark;
  readonly qty: number;
  readonly firm?: string;
  readonly kind?: Kind;
  readonly price?: P;
  readonly tif?: "day" | "ioc" | "fok";
  readonly hidden?: boolean;
  readonly maxFloor?: number;
  readonly postOnly?: boolean;
  readonly slide?: "once" | "multiple" | "cancel";
  readonly iso?: boolean;
  readonly routable?: boolean;
  readonly discretion?: P;
  readonly offset?: P;
  readonly midpoint?: "no-lock" | "alternate";
  readonly qdp?: boolean;
  readonly minQty?: number;
  readonly minQtyMode?: "aggregate" | "each";
  readonly stopPrice?: P;
  readonly retailProgram?: boolean;
  readonly obligation?: boolean;
  /** Instructions that a user's rulebook adds, by name. */
  readonly instructions?: Readonly<Record<string, string | number | boolean>>;
}

interface Timed {
  readonly time: Time;
  /** Asks the engine for its book as it stands after the event. */
  readonly book?: boolean;
}

export interface OrderEvent<P = Price> extends Timed, Terms<P> {
  readonly type: "order";
  readonly id: string;
}

export interface CancelEvent extends Timed {
  readonly type: "cancel";
  readonly id: string;
}

export interface ReplaceEvent<P = Price> extends Timed, Partial<Terms<P>> {
  readonly type: "replace";
  readonly id: string;
}

/** The best protected quotes of all other venues. */
export interface QuoteEvent<P = Price> extends Timed {
  readonly type: "quote";
  readonly symbol: string;
  readonly bid: P | null;
  readonly ask: P | null;
}

export interface SaleEvent<P = Price> extends Timed {
  readonly type: "sale";
  readonly symbol: string;
  readonly price: P;
  /** Both default to true. */
  readonly primary?: boolean;
  readonly regular?: boolean;
}

export interface StatusEvent extends Timed {
  readonly type: "status";
  readonly symbol: string;
  readonly state: TradingState;
}

export interface ExcuseEvent extends Timed {
  readonly type: "excuse";
  readonly symbol: string;
  readonly reason: "outage" | "granted";
  readonly active: boolean;
  /** Absent for all firms. */
  readonly firm?: string;
}

/** A firm's whole record. Capital stays a decimal string, since it can outgrow micro-dollars. */
export interface FirmEvent extends Timed {
  readonly type: "firm";
  readonly firm: string;
  readonly symbols: readonly string[];
  readonly netCapital?: string;
  readonly requiredCapital?: string;
  readonly traders?: readonly { readonly id: string; readonly suspended?: boolean }[];
  readonly clearing?: "direct" | "service" | "correspondent" | "none";
}

export interface ClockEvent extends Timed {
  readonly type: "clock";
}

export type Event<P = Price> =
  | OrderEvent<P>
  | CancelEvent
  | ReplaceEvent<P>
  | QuoteEvent<P>
  | SaleEvent<P>
  | StatusEvent
  | ExcuseEvent
  | FirmEvent
  | ClockEvent;

/** Plain data with stable order ids, so any subsequence of the events is a session too. */
export interface Session<P = Price> {
  readonly start: Start<P>;
  readonly events: readonly Event<P>[];
}
