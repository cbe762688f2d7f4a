import type { Answer } from "../../../oracles/market/answers.js";
import type { Breakdown, Transcript } from "../../../properties/engine.js";
import { type Field, type Message, shown } from "../codec.js";
import { OrderChecker } from "../order-checker.js";
import type { VenueTags } from "../tags.js";

/**
 * Holds one session's execution reports to their own arithmetic. The checker's other checks are left to the
 * properties, which see the whole book.
 */
export class TotalsWatch {
  readonly #checker: OrderChecker<string>;
  #breakdown: Breakdown | undefined;

  constructor(tags: VenueTags) {
    this.#checker = new OrderChecker(tags, {
      quote: ({ raw }) => raw,
      failed: ({ check, expected, actual }, quotes) => {
        if (check !== "totals") return;
        const message = `The engine sent an execution report whose totals are wrong. It says ${actual}, and should say ${expected}.`;
        this.#breakdown ??= { clause: "engine.protocol", message, line: shown(quotes.at(-1) ?? "") };
      },
    });
  }

  sent(type: string, written: readonly Field[]): void {
    const fields = new Map<number, string>();
    for (const [tag, value] of written) if (value !== undefined) fields.set(tag, String(value));
    this.#checker.request(this, { type, fields, raw: "" });
  }

  received(message: Message): void {
    this.#checker.report(this, message);
  }

  /** Wrong totals end a session only at its last event, so that they hide no fault in the matching before it. */
  transcriptOf(answers: readonly Answer[]): Transcript {
    return this.#breakdown ? { answers: answers.slice(0, -1), breakdown: this.#breakdown } : { answers };
  }
}
