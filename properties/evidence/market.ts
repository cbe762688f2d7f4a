import type { PilotGroup, Security, Side, Start, Terms, TradingState } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { RecentlyAccepted } from "./accepted.js";
import { ObservedSide } from "./book-side.js";
import type { Hours } from "./hours.js";
import { ANY_NBBO, isCertain, type Nbbo, widened } from "./nbbo.js";
import type { ObservedOrder } from "./order.js";
import { EMPTY, exactly, hull, NICKEL, NONE, type Range, type Rank, rankOf, tickAt } from "./ranks.js";

const PILOT_DATES = { first: "2016-10-03", last: "2018-09-28" };
/** The filing names no dates. These are the trading days around each end, up to the two years first planned. */
const PILOT_EDGES = [
  ["2016-09-30", "2016-10-03"],
  ["2018-09-28", "2018-10-02"],
] as const;
const NO_QUOTES: Nbbo = { buy: exactly(NONE), sell: exactly(NONE) };

/** How orders may move as the market does, and which terms nothing can be said of. */
export interface Model {
  follow(order: ObservedOrder): void;
  loosen(order: ObservedOrder, elects: boolean): void;
  forget(order: ObservedOrder): void;
  /** Whether an order follows some quote other than the NBBO. */
  followsOtherQuote(order: ObservedOrder): boolean;
  /** Whether nobody can say how an engine that takes these terms behaves. After a replace, `changed` lists its changes. */
  isUnusual(terms: Terms, changed?: readonly (keyof Terms)[]): boolean;
}

/** What is known of one security. */
export class ObservedMarket {
  readonly buy: ObservedSide = new ObservedSide("buy", this);
  readonly sell: ObservedSide = new ObservedSide("sell", this);
  /** Whether the rulebook has an away market, ticks, halts and a close. */
  readonly national: boolean;
  /** Whether some orders follow the away quote, as pegs do even on a plain book. */
  readonly quoted: boolean;
  readonly lot: number;
  /** Its pilot group, if the pilot is running. */
  readonly group: PilotGroup | undefined;
  readonly inTestGroup: boolean;
  /** It is so near an end of the pilot that an engine may take the pilot to be running, or not. */
  readonly atPilotEdge: boolean;
  readonly date: string;

  readonly precedents = new RecentlyAccepted();

  state: TradingState = "trading";
  /** The last sale, which an engine may or may not take from its own trades and from irregular sales. */
  sale: Range = EMPTY;
  surelySold = false;
  nbbo: Nbbo = NO_QUOTES;
  /** The NBBO as this event found it, and every NBBO since. */
  before: Nbbo = NO_QUOTES;
  during: Nbbo = NO_QUOTES;
  /** The last event that touched it, and whether that may have moved any price. */
  touchedAt = 0;
  stirred = false;
  private wasCrowded = false;

  constructor(
    readonly security: Security,
    start: Start,
    readonly clauses: { has(id: string): boolean },
    readonly hours: Hours,
    readonly model: Model,
    readonly settings: Settings,
  ) {
    this.national = clauses.has("nms.trade-through");
    this.quoted = this.national || clauses.has("peg.primary");
    this.lot = clauses.has("lot.size") ? (security.roundLot ?? 100) : this.national ? 100 : 1;
    this.date = start.date;
    const running = clauses.has("pilot.scope") && start.date >= PILOT_DATES.first && start.date <= PILOT_DATES.last;
    this.group = running ? security.pilotGroup : undefined;
    this.inTestGroup = this.group !== undefined && this.group !== "C";
    this.atPilotEdge = PILOT_EDGES.some(([from, to]) => start.date >= from && start.date <= to);
  }

  of(side: Side): ObservedSide {
    return side === "buy" ? this.buy : this.sell;
  }

  tick(rank: Rank): Price {
    return this.inTestGroup ? NICKEL : tickAt(rank);
  }

  onTick(rank: Rank): boolean {
    return !this.national || rank % this.tick(rank) === 0;
  }

  /** Our model takes orders now. */
  get trading(): boolean {
    return !this.national || (this.state !== "halted" && this.hours.now < this.hours.close);
  }

  /** Every honest engine takes orders and trades now. */
  get calm(): boolean {
    return !this.national || (this.state === "trading" && this.hours.surelyRegular);
  }

  begin(index: number): void {
    this.touchedAt = index;
    this.stirred = false;
    this.before = this.nbbo;
    // Prices stand still in a halt, so they may date from any NBBO.
    this.during = this.state === "halted" ? ANY_NBBO : this.nbbo;
  }

  quote(bid: Price | null, ask: Price | null): void {
    if (!this.quoted) return;
    this.buy.away = bid ?? NONE;
    this.sell.away = ask === null ? NONE : rankOf("sell", ask);
    for (const side of [this.buy, this.sell]) {
      side.leftTheStep ||= side.away > NONE && side.away % NICKEL !== 0;
      // An engine may move any order that the away quote has reached.
      for (let order = side.bestPlain(); order && order.limit >= -side.far.away; order = side.bestPlain()) {
        side.unpin(order);
      }
    }
    this.shake();
  }

  sold(price: Price, surely: boolean): void {
    this.sale = surely ? exactly(price) : hull(this.sale, exactly(price));
    this.surelySold ||= surely;
  }

  /** Something outside the book changed, after which any order that is not plain may have moved. */
  shake(elects = false): void {
    if (!this.quoted) return;
    this.forOthers((order) => this.model.loosen(order, elects));
    this.observe(true);
  }

  /** Takes in a change to the book. */
  observe(shaken = false): void {
    if (!this.quoted) return;
    const changed = this.measure();
    const followsSales = this.nbbo.buy.low === NONE || this.nbbo.sell.low === NONE;
    if (!shaken && !changed && !followsSales && isCertain(this.nbbo)) return;
    this.stirred = true;
    if (this.buy.allPlain && this.sell.allPlain) return;
    const crowded = this.buy.crowded || this.sell.crowded;
    if (this.wasCrowded && !crowded) this.forgetPrices();
    this.wasCrowded = crowded;
    this.forOthers(this.model.follow);
    this.measure();
  }

  /** Works out the NBBO, and tells whether it changed. */
  measure(): boolean {
    const buy = this.buy.nationalBest(this.nbbo.buy);
    const sell = this.sell.nationalBest(this.nbbo.sell);
    if (buy === this.nbbo.buy && sell === this.nbbo.sell) return false;
    this.nbbo = { buy, sell };
    this.during = widened(this.during, this.nbbo);
    return true;
  }

  /** Nothing was followed while a side was crowded, so any NBBO may have passed. */
  private forgetPrices(): void {
    this.nbbo = this.during = ANY_NBBO;
    this.forOthers(this.model.forget);
  }

  private forOthers(visit: (order: ObservedOrder) => void): void {
    for (const order of this.buy.others) visit(order);
    for (const order of this.sell.others) visit(order);
  }
}
