import type { Answer } from "../market/answers.js";
import type { Event, Security, Start } from "../market/events.js";
import type { Settings } from "../market/settings.js";
import type { Rulebook } from "../rulebook.js";
import { RULEBOOKS, rulebookAmong, whyNotComposed } from "../rulebooks.js";
import { Exchange } from "./exchange.js";

/** The reference engine: one session after another, each under the rulebook that its `start` names. */
export class Reference {
  private exchange: Exchange | undefined;

  /** `settings` hold wherever a session does not give its own. */
  constructor(
    private readonly rulebooks: readonly Rulebook[] = RULEBOOKS,
    private readonly settings: Partial<Settings> = {},
  ) {}

  /** Whether a `start` may name this rulebook. */
  serves(id: string): boolean {
    return rulebookAmong(this.rulebooks, id) !== undefined;
  }

  start(start: Start): void {
    this.exchange = undefined;
    const rulebook = rulebookAmong(this.rulebooks, start.rulebook);
    if (!rulebook)
      throw new RangeError(
        whyNotComposed(start.rulebook) ?? `There is no rulebook named ${JSON.stringify(start.rulebook)}`,
      );
    const settings = { ...this.settings, ...start.settings };
    this.exchange = new Exchange(rulebook, Object.assign({}, start, { settings }));
  }

  /** Adds a security to the session. */
  list(security: Security): void {
    this.session().list(security);
  }

  apply(event: Event): Answer {
    return this.session().apply(event);
  }

  private session(): Exchange {
    if (!this.exchange) throw new RangeError("No session has been started");
    return this.exchange;
  }
}
