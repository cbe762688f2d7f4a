import { Exchange } from "../../oracles/engine/exchange.js";
import type { Note } from "../../oracles/engine/venue.js";
import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Session } from "../../oracles/market/events.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { during } from "../thrown.js";

/** The reference's answer to an event, and the clauses that decided it. */
export interface Expected {
  readonly answer: Answer;
  readonly notes: readonly Note[];
}

export function expectedOf(exchange: Exchange, event: Event): Expected {
  const notes: Note[] = [];
  return { answer: exchange.apply(event, notes), notes };
}

export const expectedFor = (rulebook: Rulebook, session: Session): Expected[] =>
  during(rulebook, session, () => {
    const exchange = new Exchange(rulebook, session.start);
    return session.events.map((event) => expectedOf(exchange, event));
  });
