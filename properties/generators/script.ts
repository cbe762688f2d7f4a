import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { answerOf } from "../../oracles/market/answers.js";
import { type Event, type Mark, opposite, SIDES, type Side, type Terms } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { CENT, type Price } from "../../oracles/market/price.js";
import { HOUR, MILLISECOND, SECOND, type Time } from "../../oracles/market/time.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import type { Generating } from "../family.js";
import type { Expected } from "../judge/expected.js";
import { covers } from "../judge/judge.js";
import { offers, onDeclaredTick, type Scope } from "../scope.js";
import { refusedMixture } from "./declared.js";
import { hooksOf } from "./hooks.js";
import { withInstructions } from "./instructions.js";
import { FIRMS, orderId } from "./names.js";
import type { RandomSource } from "./random.js";
import { isSendable, playFor } from "./sendable.js";
import type { Setup } from "./setup.js";

type Untimed<E = Event> = E extends Event ? Omit<E, "time"> : never;
type Draft = Event & { time: Time; book?: boolean; depth?: boolean };
export type SomeTerms = { -readonly [Term in keyof Terms]?: Terms[Term] };

const PAUSES = [0, 0, 1, 1_000, MILLISECOND / 4, MILLISECOND, MILLISECOND, 100 * MILLISECOND, SECOND];
const SIZES = VOCABULARY.fieldsOf("shares") as "qty"[];
const LAST_INSTANT = 24 * HOUR - 1;
/** Past this many open orders the book is asked for less often, so that the cost of an event stays flat. */
const SHALLOW_BOOK = 24;

/**
 * A session being written. The reference plays along, so that each event can be aimed at the state so far.
 * Scripts speak of bids and offers; in half the sessions the two are mirrored. An event that this engine may not
 * be sent is left out, so a script needs no care for features.
 */
export class Script {
  readonly events: Event[] = [];
  readonly expected: Expected[] = [];
  readonly exchange: Exchange;
  readonly firms: readonly [string, string];
  /** The parts that the families play: those in force, and all that the rulebook knows of. */
  readonly families: readonly Generating[];
  readonly known: readonly Generating[];
  readonly hooks: ReturnType<typeof hooksOf>;
  /** The side that plays the bid. */
  side: Side;
  market: Market;
  time: Time;
  /** Whether to ask for the book. Some engines answer otherwise when they are not being watched. */
  watching: boolean;
  /** Whether to ask for it only now and then while it is plain: see `leavesLastingTrace`. */
  sparing = false;
  /** Whether orders may slide. An away quote that is off the step leaves it unclear where to. */
  sliding: boolean;
  /** Runs after each event that a scenario sends. */
  interlude: ((sent: Event) => void) | undefined;
  /** Every order sent, and those among them that may still be open. */
  readonly ids: string[] = [];
  private opened: string[] = [];
  /** The event that was last tried, whether or not it was sent. */
  latest: Event | undefined;
  private pause: number | undefined;
  private sinceBook = 0;
  private rowsLastSeen = 0;
  /** An event met a point that the rules leave open, so the session ends before it. */
  private ended = false;
  private readonly fineStep: Price;
  /** The chance, in percent, that an order carries each of a user's instructions. */
  private readonly instructionChance: number;
  /** The chances, in percent, that a restart comes before an event, and that an event asks for the depth. */
  restartChance = 0;
  private depthChance = 0;

  constructor(
    readonly scope: Scope,
    readonly setup: Setup,
    readonly random: RandomSource,
  ) {
    this.exchange = new Exchange(scope.rulebook, setup.start);
    this.market = this.exchange.markets.values().next().value as Market;
    this.time = setup.time;
    this.hooks = hooksOf(scope.rulebook);
    this.families = this.hooks.families;
    this.known = this.hooks.known;
    const hasInstructions = Object.keys(scope.rulebook.generators ?? {}).length > 0;
    this.instructionChance = hasInstructions ? random.pick([5, 25, 25, 60]) : 0;
    this.side = random.pick(SIDES);
    this.watching = this.can("book") && random.percent(85);
    this.sliding = this.can("sliding");
    const firm = random.between(0, FIRMS.length - 2);
    this.firms = FIRMS.slice(firm, firm + 2) as [string, string];
    this.fineStep = random.percent(5) ? random.pick([1, 100]) : CENT;
    // Only a share of the sessions have these, so that a fault in one leaves the rest to the other clauses.
    this.useRestarts(scope.wanted ? 80 : 20);
    this.useDepth(scope.wanted ? 80 : 25);
  }

  /** By a chance in percent, and if the engine is being checked on that, restarts fall among the events from now on. */
  useRestarts(chance = 100): void {
    if (this.can("restart") && covers(this.scope, "engine.restart") && this.random.percent(chance))
      this.restartChance = this.random.pick([3, 15, 50]);
  }

  /** Marks a point at which orders hold state that no book shows. Half the time, a restart comes there. */
  mayRestart(): void {
    if (this.can("restart") && covers(this.scope, "engine.restart") && this.random.percent(50))
      this.send({ type: "restart" });
  }

  /** By a chance in percent, and if the engine is being checked on that, the events ask for the depth from now on. */
  useDepth(chance = 100): void {
    if (this.can("depth") && covers(this.scope, "book.depth") && this.random.percent(chance))
      this.depthChance = this.random.pick([100, 100, 30]);
  }

  /** Whether the rulebook offers a feature, and the engine declares it. */
  can(feature: Feature): boolean {
    return offers(this.scope, feature);
  }

  /** Whether a clause is in force. */
  has(clause: string): boolean {
    return this.scope.rulebook.clauses.has(clause);
  }

  get contra(): Side {
    return opposite(this.side);
  }

  get lot(): number {
    return this.market.roundLot;
  }

  /** The largest valid size that may be sent. */
  get mostShares(): number {
    return Math.min(this.market.parameters.maxQty, this.scope.hello.maxQty ?? Infinity);
  }

  get symbol(): string {
    return this.market.security.symbol;
  }

  /** With no tick rule, prices are mostly in cents. */
  tick(price: Price = this.setup.anchor): Price {
    const tick = this.market.tick(price);
    return onDeclaredTick(tick > 1 ? tick : this.fineStep, this.scope.hello);
  }

  /** The price so many ticks more aggressive than another, which is first brought onto the step. */
  step(from: Price, ticks: number, side: Side = this.side): Price {
    let price = (Math.round(from / this.tick(from)) || 1) * this.tick(from);
    const up = ticks > 0 === (side === "buy");
    for (let left = Math.abs(ticks); left > 0; left--) {
      const next = up ? price + this.tick(price) : price - this.tick(price - 1);
      if (next > 0) price = next;
    }
    return price;
  }

  /** So many ticks above the anchor. */
  at(ticks: number): Price {
    return this.step(this.setup.anchor, ticks);
  }

  /** The open orders in the present security. */
  open(): Order[] {
    const { orders } = this.exchange.venue;
    this.opened = this.opened.filter((id) => orders.get(id));
    return this.opened.map((id) => orders.get(id) as Order).filter(({ terms }) => terms.symbol === this.symbol);
  }

  /** One open order in any security, found without looking at them all. */
  anyOpen(): Order | undefined {
    while (this.opened.length > 0) {
      const index = this.random.between(0, this.opened.length - 1);
      const order = this.find(this.opened[index] as string);
      if (order) return order;
      this.opened[index] = this.opened.at(-1) as string;
      this.opened.pop();
    }
    return undefined;
  }

  find(id: string): Order | undefined {
    return this.exchange.venue.orders.get(id);
  }

  /** Fixes the time of the next event. */
  waitUntil(time: Time): void {
    this.pause = Math.max(0, time - this.time);
  }

  send(untimed: Untimed): boolean {
    return this.dispatch({ time: 0, ...untimed } as Draft);
  }

  private dispatch(event: Draft): boolean {
    if (this.ended) return false;
    event.time = Math.min(LAST_INSTANT, this.time + (this.pause ?? this.random.pick(PAUSES)));
    if (!("id" in event) && !this.scope.rulebook.events.has(event.type)) return false;
    // Half a round lot is no whole number where the lot is one share.
    const sized = event as SomeTerms;
    for (const field of SIZES) if (sized[field] !== undefined) sized[field] = Math.ceil(sized[field]);
    this.latest = event;
    if (!isSendable(event, this.exchange, this.scope)) return false;
    if (this.restartsBefore(event) && !isSendable(event, this.exchange, this.scope)) return false;
    this.record(this.withViews(event));
    const { interlude } = this;
    this.interlude = undefined;
    interlude?.(event);
    this.interlude = interlude;
    return true;
  }

  /**
   * Restarts fall among the events of any scenario, at any time in the gap. They come thickest while a timer runs,
   * and thin out as a session grows.
   */
  private restartsBefore({ type, time }: Event): boolean {
    const { random, ids, market } = this;
    if (this.restartChance === 0 || type === "restart" || this.events.length === 0) return false;
    const isTiming = Number.isFinite(market.rules.nextTimer(market));
    if (!random.percent((isTiming ? 60 : this.restartChance) * Math.min(1, SHALLOW_BOOK / ids.length))) return false;
    const within = random.pick([this.time, this.time, Math.floor((this.time + time) / 2), time]);
    const restart: Draft = { type: "restart", time: within };
    if (!isSendable(restart, this.exchange, this.scope)) return false;
    this.record(this.withViews(restart));
    return true;
  }

  /** An engine that has a book gives its depth only beside that, by which the depth is then judged. */
  private withViews(event: Draft): Draft {
    const mayAsk = this.watching || (this.depthChance > 0 && !this.can("book"));
    if (!mayAsk || ++this.sinceBook * SHALLOW_BOOK < this.crowding()) return event;
    // On average that is under half a row an event, however deep the book.
    if (this.sparing && this.sinceBook < 4 + 2 * this.rowsLastSeen && this.leavesLastingTrace(event)) return event;
    this.sinceBook = 0;
    if (this.watching) event.book = true;
    if (this.depthChance > 0 && this.random.percent(this.depthChance)) event.depth = true;
    return event;
  }

  /**
   * Whether this is a plain order or a cancel, in a book where no rule will move an order. If an engine then holds the
   * wrong thing, it goes on holding it, and a later book, trade or cancel shows that.
   */
  private leavesLastingTrace(event: Event): boolean {
    for (const { watched, away } of this.exchange.markets.values())
      if (watched.size > 0 || away.buy !== null || away.sell !== null) return false;
    if (event.type !== "order") return event.type === "cancel";
    const { kind = "limit", instructions } = event;
    const hasNoTerm = !instructions && this.scope.rulebook.vocabulary.everyAsked(event, () => false);
    return hasNoTerm && (kind === "limit" || kind === "market");
  }

  /** Has the last event ask for the book if that was spared, and spares no more. */
  stopSparing(): void {
    const [event, expected] = [this.events.at(-1), this.expected.at(-1)];
    if (this.sparing && this.watching && !this.ended && event && expected && !event.book) {
      const { reports, depth } = expected.answer;
      this.events.splice(-1, 1, Object.assign({}, event, { book: true }));
      this.expected.splice(-1, 1, { ...expected, answer: answerOf(reports, this.exchange.book(), depth) });
      this.latest = undefined;
    }
    this.sparing = false;
  }

  /** Plays an event as it stands. */
  record(event: Event): void {
    const expected = this.ended ? undefined : playFor(this.scope, this.exchange, event);
    this.ended = expected === undefined;
    if (!expected) return;
    this.events.push(event);
    this.expected.push(expected);
    this.rowsLastSeen = (expected.answer.book ?? expected.answer.depth)?.length ?? this.rowsLastSeen;
    this.time = event.time;
    this.pause = undefined;
    if (event.type !== "order") return;
    this.ids.push(event.id);
    if (this.find(event.id)) this.opened.push(event.id);
  }

  /** Sends an order for a round lot, unless its terms say otherwise, and gives its id. */
  order(side: Mark, terms: SomeTerms, id = orderId(this.ids.length)): string {
    const order: Record<string, unknown> = { type: "order", time: 0, id, symbol: this.symbol, side, qty: this.lot };
    for (const term in terms) {
      const value = terms[term as keyof Terms];
      if (value !== undefined) order[term] = value;
    }
    const instructed = this.instructionChance > 0 ? withInstructions(order, this, this.instructionChance) : order;
    if (!this.enter(instructed) && instructed !== order) this.enter(order);
    return id;
  }

  private enter(order: SomeTerms): boolean {
    order.qty = Math.min(order.qty as number, this.scope.hello.maxQty ?? Infinity);
    for (const adjust of this.hooks.adjust) adjust(order, this);
    return this.dispatch(order as Draft);
  }

  bid(terms: SomeTerms): string {
    return this.order(this.side, terms);
  }

  offer(terms: SomeTerms): string {
    return this.order(this.contra, terms);
  }

  /** Sends an order that does not stay: IOC where the engine has it, and otherwise cancelled at once. */
  flash(side: Side, terms: SomeTerms): void {
    const immediate: SomeTerms = { tif: "ioc", ...terms };
    const id = this.order(side, this.can("ioc") && !refusedMixture(immediate, this.scope) ? immediate : terms);
    if (!this.find(id)) return;
    this.pause = 0;
    this.cancel(id);
  }

  /** An offer that does not stay. */
  hit(price: Price, qty = this.lot, terms: SomeTerms = {}): void {
    this.flash(this.contra, { price, qty, ...terms });
  }

  cancel(id: string): void {
    this.send({ type: "cancel", id });
  }

  replace(id: string, terms: SomeTerms): void {
    this.send({ type: "replace", id, ...terms });
  }

  /** An away quote. Null leaves a side empty. */
  quote(bid: Price | null, offer: Price | null): void {
    const [low, high] = this.side === "buy" ? [bid, offer] : [offer, bid];
    this.send({ type: "quote", symbol: this.symbol, bid: low, ask: high });
  }

  /** An away quote at so many ticks from the anchor. */
  quoteAt(bid: number, offer: number): void {
    this.quote(this.at(bid), this.at(offer));
  }

  sale(price: Price, flags: { primary?: boolean; regular?: boolean } = {}): void {
    this.send({ type: "sale", symbol: this.symbol, price, ...flags });
  }

  /** Registers the first firm in the present security, and gives its name. */
  register(): string {
    this.send({ type: "firm", firm: this.firms[0], symbols: [this.symbol] });
    return this.firms[0];
  }

  private crowding(): number {
    if (this.opened.length > SHALLOW_BOOK && this.sinceBook % SHALLOW_BOOK === 1) {
      this.opened = this.opened.filter((id) => this.find(id));
    }
    return this.opened.length <= SHALLOW_BOOK ? 0 : this.opened.length * (SHALLOW_BOOK / 8);
  }
}
