import * as listed from "./families.js";
import type { Family } from "./family.js";
import type { TermDefinition, ValueDefinition } from "./market/definitions.js";
import type { Terms } from "./market/events.js";
import type { Feature } from "./market/features.js";
import { formatPrice } from "./market/price.js";
import { Vocabulary } from "./market/terms.js";
import { formatClock } from "./market/time.js";
import { governingClause, type Rulebook } from "./rulebook.js";

export type FamilyName = keyof typeof listed;

/** The built-in families, lowest layer first. */
export const FAMILIES: readonly Family[] = Object.values(listed).sort((a, b) => a.layer - b.layer);

/** Every built-in rulebook knows all of it, and rejects an order that calls for a feature that it does not offer. */
export const VOCABULARY = new Vocabulary(FAMILIES);

export const FEATURES = VOCABULARY.features;
export const SETTINGS = VOCABULARY.settings;
export const DEFAULT_SETTINGS = VOCABULARY.defaultSettings;

export const featuresOf = (terms: Partial<Terms>): Feature[] => VOCABULARY.featuresOf(terms);
export const hasSizeCondition = (terms: Partial<Terms>): boolean => VOCABULARY.hasSizeCondition(terms);

/** A term that an order or a replace states. */
export interface CarriedTerm {
  /** The field, or for a user's instruction its name within `instructions`. */
  readonly name: string;
  readonly value: unknown;
  /** "min 200", "IOC", "Midpoint Peg". Outside text is in it as it came. */
  readonly phrase: string;
  /** The clause in force that governs it, and the one that says which orders may have it, where there is one. */
  readonly clause?: string;
  readonly entryClause?: string;
}

/** A defined term in words. `named` quotes outside text. */
export function termPhrase({ type, phrase }: TermDefinition, value: unknown, named = (text: string) => text): string {
  if (value === false) return `not ${phrase}`;
  const isPrice = typeof value === "number" && (type === "price" || type === "amount");
  const told = isPrice ? formatPrice(value) : type === "time" ? formatClock(value as number) : String(value);
  return phrase.replace("{}", () => (type === "text" ? named(told) : told));
}

/** Every term that is stated and not at its default, beyond the symbol, side, size and price. */
export function termsCarried(terms: Partial<Terms<unknown>>, rulebook: Rulebook): CarriedTerm[] {
  const { vocabulary, clauses } = rulebook;
  const inForce = (id: string | undefined) => (id !== undefined && clauses.has(id) ? id : undefined);
  const chosen = (name: "kind" | "tif", values: ReadonlyMap<string, ValueDefinition>): CarriedTerm[] => {
    const found = values.get(terms[name] ?? "");
    return found
      ? [
          {
            name,
            value: terms[name],
            phrase: found.phrase,
            clause: inForce(found.clause),
            entryClause: inForce(found.entryClause),
          },
        ]
      : [];
  };
  const defined = [...vocabulary.terms].flatMap(([name, term]): CarriedTerm[] => {
    const value = terms[name as keyof Terms];
    if (value === undefined || value === term.default) return [];
    return [
      {
        name,
        value,
        phrase: termPhrase(term, value),
        clause: governingClause(rulebook, name),
        entryClause: inForce(term.entryClause),
      },
    ];
  });
  const instructions = Object.entries(terms.instructions ?? {}).map(([name, value]) => ({
    name,
    value,
    phrase: `${name}=${value}`,
    clause: [...clauses.values()].find(({ needs }) => needs?.includes(name))?.id,
  }));
  return [...chosen("kind", vocabulary.kinds), ...defined, ...instructions, ...chosen("tif", vocabulary.timesInForce)];
}
