import { type FullTerms, type Side, sideOf } from "../market/events.js";
import { unlimited } from "../market/mirror.js";
import type { Price } from "../market/price.js";

/** Where an order stands and what it shows. */
export interface Placement {
  readonly ranked: Price;
  readonly display: Price | null;
  /** For a slid order: the away price that it would have locked. */
  readonly lockingPrice?: Price;
}

/** An open order. */
export class Order {
  readonly side: Side;
  readonly pegged: boolean;
  /** `waiting` is off the book: a stop before its election, or a peg while the NBBO is crossed. */
  state: "arriving" | "resting" | "waiting" | "done" = "arriving";
  open: number;
  shown = 0;
  /** On arrival, its limit or pegged price. */
  ranked: Price;
  display: Price | null = null;
  lockingPrice: Price | undefined = undefined;
  /** A bound on its price beyond its limit: a market order's collar, or an unmet minimum's locking price. */
  cap: Price | undefined = undefined;
  /** Its class of priority at its price. */
  priority = 0;
  /** Its place in time. */
  stamp = 0;
  /** Its place in time with refills not counted, which says who takes when two resting orders trade. */
  pricedStamp = 0;
  /** The number of the event that last re-priced it. */
  repricedIn = 0;
  /** A slid order that has moved toward its limit while the book settles. */
  unsliding = false;
  /** A stop order that a trade or sale has set off. */
  elected = false;
  /** Whether its price counts toward its firm's quoting obligation. */
  qualified = false;

  constructor(
    readonly id: string,
    public terms: FullTerms,
    readonly hidden: boolean,
  ) {
    this.side = sideOf(terms.side);
    this.pegged = terms.kind !== "limit" && terms.kind !== "market";
    this.open = terms.qty;
    this.ranked = terms.price ?? unlimited(this.side);
  }

  /** The shares first in line: those on show, or else all of them. */
  get nextInLine(): number {
    return this.shown || this.open;
  }

  /** What a displayed order shows when it posts or refills. */
  get fullDisplay(): number {
    return Math.min(this.terms.maxFloor ?? this.open, this.open);
  }

  get awaitsElection(): boolean {
    return this.terms.stopPrice !== undefined && !this.elected;
  }
}

export const byStamp = (a: Order, b: Order): number => a.stamp - b.stamp;

/** Two orders that meet at a price, before any rule has said whether they may trade. */
export interface Pairing {
  readonly taker: Order;
  readonly maker: Order;
  readonly price: Price;
  /** The maker's shares on offer: its displayed part, or its hidden part. */
  readonly size: number;
  /** Whether those shares are the displayed part. */
  readonly shown: boolean;
}

/** The classes of priority at one price. */
export const PRIORITY = {
  displayed: 0,
  hidden: 1,
  hiddenPeg: 2,
  midpointPeg: 3,
  reserve: 4,
  mdoDiscretion: 5,
  discretion: 6,
  supplementalPeg: 7,
} as const;
