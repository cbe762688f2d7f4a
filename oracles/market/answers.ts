import type { Side } from "./events.js";
import type { Price } from "./price.js";

export type ObligationStatus = "met" | "breached" | "suspended" | "off";
export type Ground = "net-capital" | "no-trader" | "no-clearing";

export interface Trade<P = Price> {
  readonly type: "trade";
  readonly maker: string;
  readonly taker: string;
  readonly price: P;
  readonly qty: number;
}

export interface Obligation {
  readonly type: "obligation";
  readonly firm: string;
  readonly symbol: string;
  readonly side: Side;
  readonly status: ObligationStatus;
}

export type Report<P = Price> =
  | { readonly type: "accepted" | "replaced"; readonly id: string }
  | { readonly type: "rejected"; readonly id: string; readonly reason?: string }
  | { readonly type: "cancelled" | "routed"; readonly id: string; readonly qty: number }
  | Trade<P>
  | Obligation
  | { readonly type: "standing"; readonly firm: string; readonly grounds: readonly Ground[] };

/** One resting order. */
export interface BookRow<P = Price> {
  readonly id: string;
  readonly symbol: string;
  readonly side: Side;
  /** Open shares. */
  readonly qty: number;
  /** The ranked price. */
  readonly price: P;
  /** Null if hidden. */
  readonly displayPrice: P | null;
  readonly displayQty: number;
}

/** The displayed shares at one price, as the engine's market data has them. */
export interface DepthLevel<P = Price> {
  readonly symbol: string;
  readonly side: Side;
  readonly price: P;
  readonly qty: number;
}

/** An engine's answer to one event. Within each symbol and side, the book is in priority order and the depth best first. */
export interface Answer<P = Price> {
  readonly reports: readonly Report<P>[];
  readonly book?: readonly BookRow<P>[];
  readonly depth?: readonly DepthLevel<P>[];
}

/** An answer with the views that it has. A spread would give each one a hidden class of its own in V8, which is slow. */
export function answerOf(reports: Answer["reports"], book: Answer["book"], depth: Answer["depth"]): Answer {
  if (depth) return book ? { reports, book, depth } : { reports, depth };
  return book ? { reports, book } : { reports };
}
