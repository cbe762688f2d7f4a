import type { Definitions } from "./market/definitions.js";
import type { Event } from "./market/events.js";
import { Vocabulary } from "./market/terms.js";
import { type Amendment, extend, type Rulebook } from "./rulebook.js";

/** How to tell an event in a report. `named` quotes outside text, and `where` is the symbol if it needs telling. */
export type EventPhrase<E> = (
  event: E,
  words: { readonly where: string; named(text: string): string; fewOf(phrases: readonly string[]): string[] },
) => string;

/** Rules that come and go together, with all that they add to the protocol. It is a plain value. */
export interface Family extends Definitions {
  /** What follows a plus sign in a rulebook's id. */
  readonly name: string;
  /** Families are applied from the lowest layer up, so each can build on the rules of those below it. */
  readonly layer: number;
  /** The rulebook of its own filing. Added by name to another, its clauses keep the basis that they have there. */
  readonly filing?: string;
  /** The families that it cannot do without. */
  readonly brings?: readonly string[];
  /** Its clauses and logic, given the rulebook that the layers below have made. */
  amendments(base: Rulebook): readonly Amendment[];
  /** Why it cannot work in a mixture, if it cannot. */
  conflict?(mixture: Rulebook): string | undefined;
  readonly phrases?: { readonly [E in Event<string> as E["type"]]?: EventPhrase<E> };
}

/** A rulebook with one more family, built in or not. The base is left as it was. */
export function withFamily(base: Rulebook, family: Family): Rulebook {
  const { sources } = base.vocabulary;
  const offered = { features: family.features, events: Object.keys(family.events ?? {}) };
  return {
    ...extend(base, offered, ...family.amendments(base)),
    families: [...base.families, family],
    vocabulary: sources.includes(family) ? base.vocabulary : new Vocabulary([...sources, family]),
  };
}

export const hasFamily = ({ families }: Rulebook, name: string): boolean =>
  families.some((family) => family.name === name);
