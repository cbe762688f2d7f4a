import { Reference } from "../../../oracles/engine/reference.js";
import type { Answer } from "../../../oracles/market/answers.js";
import type { Event, Start } from "../../../oracles/market/events.js";
import type { Settings } from "../../../oracles/market/settings.js";
import { HOUR, MILLISECOND, type Time } from "../../../oracles/market/time.js";
import type { Rulebook } from "../../../oracles/rulebook.js";
import { rulebookAmong } from "../../../oracles/rulebooks.js";
import type { VenueTags } from "../tags.js";
import { type Asking, Desk } from "./desk.js";

/** The simulator's market is open whatever the hour: its clock begins here. */
const SIMULATED_START: Time = 10 * HOUR;
/** A pause counts for no more than this, so that a QDP period ends but the day lasts for millions of messages. */
const LONGEST_PAUSE_MS = 5;

export interface Rules {
  readonly rulebooks: readonly Rulebook[];
  readonly settings: Partial<Settings>;
  readonly tags: VenueTags;
}

/** One session of the reference: a test's own, from its `start`, or else the simulator that other clients share. */
export class Venue {
  readonly desk: Desk;
  readonly isShared: boolean;
  /** Whether an order with no RoutingInst may be routed, as on a Cboe port. */
  readonly routes: boolean;
  /** Whether the latest event was an order that it accepted. */
  hasAccepted = false;
  readonly #reference: Reference;
  readonly #symbols: Set<string>;
  #time: Time;
  #lastHeardMs = performance.now();

  /** The simulator runs the last of the rulebooks. */
  constructor({ rulebooks, settings, tags }: Rules, start?: Start) {
    const rulebook = start ? rulebookAmong(rulebooks, start.rulebook) : rulebooks.at(-1);
    if (!rulebook) throw new RangeError(`There is no rulebook named ${JSON.stringify(start?.rulebook)}`);
    this.desk = new Desk(tags);
    this.isShared = !start;
    this.routes = rulebook.features.has("routing");
    this.#reference = new Reference(rulebooks, settings);
    this.#reference.start(start ?? { type: "start", rulebook: rulebook.id, date: rulebook.date, securities: [] });
    this.#symbols = new Set(start?.securities.map(({ symbol }) => symbol));
    this.#time = start ? 0 : SIMULATED_START;
  }

  /** The time of an event that states none. */
  now(): Time {
    const pauseMs = Math.min(performance.now() - this.#lastHeardMs, LONGEST_PAUSE_MS);
    return Math.max(this.#time, SIMULATED_START) + Math.round(pauseMs * MILLISECOND);
  }

  isPast(time: Time): boolean {
    return time < this.#time;
  }

  /** Applies the event and tells the owners of the orders that it touches. Gives what is left to tell. */
  apply(event: Event, asking?: Asking): Answer {
    const named = event.type === "firm" ? event.symbols : "symbol" in event && event.symbol ? [event.symbol] : [];
    for (const symbol of named) {
      if (!this.#symbols.has(symbol)) this.#reference.list({ symbol });
      this.#symbols.add(symbol);
    }
    this.#time = event.time;
    this.#lastHeardMs = performance.now();
    // An acknowledgement in Cboe's tags shows where the order is ranked and displayed.
    const showsPrices = this.isShared && asking?.client.extended && event.type !== "cancel";
    const answer = this.#reference.apply(showsPrices ? { ...event, book: true } : event);
    this.hasAccepted = answer.reports.some(({ type }) => type === "accepted");
    return { reports: this.desk.tell(answer, asking), book: event.book ? answer.book : undefined, depth: answer.depth };
  }
}
