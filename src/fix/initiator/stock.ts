import { randomInt } from "node:crypto";
import type { Event, Session, Terms } from "../../../oracles/market/events.js";
import type { Transcript } from "../../../properties/engine.js";
import type { FixSession } from "../config.js";
import { type Dialect, type Extras, RequestWriter } from "../requests.js";
import { TAG, type VenueTags } from "../tags.js";
import { writeTerms } from "../terms.js";
import type { Connection } from "./connection.js";
import { StockSession } from "./stock-session.js";

const LETTERS = 26;
const FRESH_LETTERS = 6;

const letters = (count: number, length: number) =>
  Array.from({ length }, (_, place) =>
    String.fromCharCode(65 + (Math.floor(count / LETTERS ** (length - 1 - place)) % LETTERS)),
  ).join("");

/**
 * There is no away market to slide from or route to, and a gateway may refuse tags that it does not know. So those
 * two tags state their defaults only where a replace must say that an order stops being hidden or Post Only.
 */
const withFewestTags = (terms: Terms, before?: Terms): Terms => ({
  ...terms,
  slide: before?.hidden ? "once" : undefined,
  routable: before?.postOnly ? false : undefined,
});

/** A gateway that takes only orders, cancels and replaces, and keeps its state from one session to the next. */
export class StockGateway {
  /** The time and chance keep ClOrdIDs apart across runs and workers, within the 20 characters that venues allow. */
  readonly #run = (Date.now().toString(36) + letters(randomInt(LETTERS ** 4), 4)).toUpperCase();
  #requests = 0;
  #symbols = randomInt(LETTERS ** FRESH_LETTERS);
  /** A session that broke down, whose orders may still rest. */
  #unswept: StockSession | undefined;
  readonly #dialect: Dialect;

  constructor(
    private readonly config: FixSession,
    private readonly tags: VenueTags,
    extras: Extras,
    private readonly worker = 0,
    private readonly seeksLimits = false,
  ) {
    const name = () => this.#run + (this.#requests++).toString(36).toUpperCase();
    this.#dialect = {
      nameOrder: name,
      nameChange: name,
      writeTerms: (terms, before) => [
        ...writeTerms(withFewestTags(terms, before), tags),
        [TAG.LocateReqd, terms.side.startsWith("sell-") ? "N" : undefined],
      ],
      extras,
    };
  }

  async play(connection: Connection, session: Session): Promise<Transcript> {
    const symbols = new Map(session.start.securities.map(({ symbol }) => [symbol, this.#symbolFor(symbol)]));
    const writer = new RequestWriter(this.#dialect, [...symbols.values()][0] ?? "NONE");
    const playing = new StockSession(writer, this.tags, this.seeksLimits, session.start.settings);
    this.#unswept = playing;
    const transcript = await playing.play(
      connection,
      session.events.map((event) => this.#asSent(event, symbols)),
    );
    if (!transcript.breakdown) this.#unswept = undefined;
    return transcript;
  }

  get needsSweep(): boolean {
    return this.#unswept !== undefined;
  }

  /** Cancels what a broken session left. The gateway may have restarted and lost it, so silence is no fault. */
  async sweep(connection: Connection): Promise<void> {
    const unswept = this.#unswept;
    this.#unswept = undefined;
    await unswept?.sweepBlind(connection);
  }

  #symbolFor(symbol: string): string {
    if (this.config.isolation === "cancel-all") return symbol;
    return `Z${letters(this.worker, 1)}${letters(this.#symbols++, FRESH_LETTERS)}`;
  }

  #asSent(event: Event, symbols: ReadonlyMap<string, string>): Event {
    if (event.type !== "order" && event.type !== "replace") return event;
    const sent = { ...event };
    if (event.symbol) sent.symbol = symbols.get(event.symbol) ?? event.symbol;
    if (event.side?.startsWith("sell-") && !this.config.shortSales) sent.side = "sell";
    if (event.firm && !event.stp) sent.firm = undefined;
    // In FIX a size of zero means that there is none, so a request that must be refused for it goes out negative.
    for (const size of ["maxFloor", "minQty"] as const) if (event[size] === 0) sent[size] = -1;
    return sent;
  }
}
