import type { All, Having, RecordOf, ValueOf } from "./definitions.js";
import type { OwnName, OwnSettings } from "./own-names.js";
import type { Price } from "./price.js";
import type { Settings } from "./settings.js";
import type { Time } from "./time.js";

// The type parameter P is how a price is held: micro-dollars inside the suite, a decimal string on the wire.

export const SIDES = ["buy", "sell"] as const;
export const MARKS = ["buy", "sell", "sell-short", "sell-short-exempt"] as const;

/** A side of the book. */
export type Side = (typeof SIDES)[number];
/** An order's side, with its short-sale mark. */
export type Mark = (typeof MARKS)[number];
export type Kind = "limit" | keyof All<"kinds"> | OwnName;
export type TimeInForce = "day" | keyof All<"timesInForce">;
export type PilotGroup = "C" | "G1" | "G2" | "G3";
export type TradingState = EventOf<"status">["state"];

export const sideOf = (mark: Mark): Side => (mark === "buy" ? "buy" : "sell");
export const opposite = (side: Side): Side => (side === "buy" ? "sell" : "buy");

/** Whether what an order cannot fill on arrival is cancelled. */
export const isImmediate = (tif: TimeInForce | undefined): boolean => tif === "ioc" || tif === "fok";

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
  readonly settings?: Partial<Settings> & OwnSettings;
  readonly securities: readonly Security<P>[];
}

type DefinedTerms<P> = { readonly [Name in keyof All<"terms">]?: ValueOf<All<"terms">[Name], P> };

/** What an order asks for: these, and the terms that the families define. An absent term has its default. */
export interface Terms<P = Price> extends DefinedTerms<P> {
  readonly symbol: string;
  readonly side: Mark;
  readonly qty: number;
  readonly kind?: Kind;
  readonly price?: P;
  readonly tif?: TimeInForce;
  /** Instructions that a user's rulebook adds, by name. */
  readonly instructions?: Readonly<Record<string, string | number | boolean>>;
}

/** An order's terms with the fixed defaults filled in. */
export type FullTerms = Terms & Required<Pick<Terms, "kind" | "tif" | Having<All<"terms">, "default">>>;

/** What an event may ask to be shown afterwards. Each is a flag on the event, a field of the answer and a feature. */
export const VIEWS = ["book", "depth"] as const;

export interface Views {
  /** Asks the engine for its book as it stands after the event. */
  readonly book?: boolean;
  /** Asks for its displayed levels likewise. */
  readonly depth?: boolean;
}

/** The views that an event asks for, to be carried over to one that takes its place. */
export const viewsOf = ({ book, depth }: Views): Views => ({ ...(book && { book }), ...(depth && { depth }) });

interface Timed extends Views {
  readonly time: Time;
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

/** An event that a family defines. */
export type EventOf<Type extends keyof All<"events">, P = Price> = Type extends unknown
  ? Timed & { readonly type: Type } & RecordOf<All<"events">[Type]["fields"], P>
  : never;

/** The best protected quotes of all other venues. */
export type QuoteEvent<P = Price> = EventOf<"quote", P>;
export type FirmEvent = EventOf<"firm">;

/** News of one security, from outside the book. */
export type MarketEvent = Extract<EventOf<keyof All<"events">>, { readonly symbol: string }>;

export type Event<P = Price> = OrderEvent<P> | CancelEvent | ReplaceEvent<P> | EventOf<keyof All<"events">, P>;

/** Plain data with stable order ids, so any subsequence of the events is a session too. */
export interface Session<P = Price> {
  readonly start: Start<P>;
  readonly events: readonly Event<P>[];
}
