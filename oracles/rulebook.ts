import type { Basis, Clause } from "./clause.js";
import type { Family } from "./family.js";
import type { Feature } from "./market/features.js";
import type { Price } from "./market/price.js";
import type { Vocabulary } from "./market/terms.js";
import type { Parameters } from "./parameters.js";
import type { EntryCheck, Rules, TradeCheck } from "./rules.js";

/** The rules in force, as a value. The engine never asks which rulebook it is running. */
export interface Rulebook {
  readonly id: string;
  readonly title: string;
  /** A trading day on which it is in force. */
  readonly date: string;
  /** The built-in rulebook that it is, or extends. A mixture's families are in alphabetical order here. */
  readonly builtOn: string;
  /** In a mixture, by clause, the rulebook whose filing gives it its basis. */
  readonly filings?: ReadonlyMap<string, string>;
  /** The families in force, lowest layer first. */
  readonly families: readonly Family[];
  /** Every term, event and setting that it knows of, in force or not. */
  readonly vocabulary: Vocabulary;
  /** The types of event that it takes, beyond orders, cancels and replaces. */
  readonly events: ReadonlySet<string>;
  readonly clauses: ReadonlyMap<string, Clause>;
  /** Clauses that it has changed, which no longer say what was filed or published. */
  readonly amends: ReadonlySet<string>;
  /** An order that calls for any other feature is rejected. */
  readonly features: ReadonlySet<Feature>;
  readonly parameters: Parameters;
  /** The tick that the engine under test declares. Only a book with no tick rule has a use for it. */
  readonly declaredTick?: Price;
  readonly rules: Rules;
  /** Both by clause id. */
  readonly entry: Readonly<Record<string, EntryCheck>>;
  readonly trade: Readonly<Record<string, TradeCheck>>;
}

/** A change to a rulebook. What it leaves out is inherited. */
export interface Amendment extends Partial<Pick<Rulebook, "id" | "title" | "date" | "builtOn" | "entry" | "trade">> {
  /** New clauses, or new words for inherited ones. */
  readonly clauses?: readonly Clause[];
  readonly repeals?: readonly string[];
  readonly amends?: readonly string[];
  readonly features?: readonly Feature[];
  /** Inherited features that it does not offer. */
  readonly withdraws?: readonly Feature[];
  readonly events?: readonly string[];
  readonly parameters?: Partial<Parameters>;
  readonly rules?: (inherited: Rules) => Partial<Rules>;
}

/** A rulebook with some amendments applied in order. The base is left as it was. */
export function extend(base: Rulebook, ...amendments: readonly Amendment[]): Rulebook {
  return amendments.reduce<Rulebook>((rulebook, amendment) => {
    const clauses = new Map(rulebook.clauses);
    for (const clause of amendment.clauses ?? []) clauses.set(clause.id, clause);
    for (const id of amendment.repeals ?? []) clauses.delete(id);
    const inForce = <T>(checks: Record<string, T>) =>
      Object.fromEntries(Object.entries(checks).filter(([id]) => !amendment.repeals?.includes(id)));
    const features = [...rulebook.features, ...(amendment.features ?? [])];
    return {
      families: rulebook.families,
      filings: rulebook.filings,
      declaredTick: rulebook.declaredTick,
      vocabulary: rulebook.vocabulary,
      id: amendment.id ?? rulebook.id,
      title: amendment.title ?? rulebook.title,
      date: amendment.date ?? rulebook.date,
      builtOn: amendment.builtOn ?? rulebook.builtOn,
      clauses,
      amends: new Set([...rulebook.amends, ...(amendment.amends ?? [])]),
      features: new Set(features.filter((feature) => !amendment.withdraws?.includes(feature))),
      events: new Set([...rulebook.events, ...(amendment.events ?? [])]),
      parameters: { ...rulebook.parameters, ...amendment.parameters },
      rules: { ...rulebook.rules, ...amendment.rules?.(rulebook.rules) },
      entry: inForce({ ...rulebook.entry, ...amendment.entry }),
      trade: inForce({ ...rulebook.trade, ...amendment.trade }),
    };
  }, base);
}

/** The rulebook as an engine with this tick follows it. */
export const withDeclaredTick = <R extends Rulebook>(rulebook: R, declaredTick: Price | undefined): R =>
  declaredTick === rulebook.declaredTick || rulebook.clauses.has("nms.tick") ? rulebook : { ...rulebook, declaredTick };

/** The rulebook whose filing, if it states a clause, makes that clause filed here. */
export const filingOf = (rulebook: Rulebook, { id }: Clause): string => rulebook.filings?.get(id) ?? rulebook.builtOn;

/** A clause is filed only in a rulebook whose own filing states it, and assumed in the others. */
export function basisIn(rulebook: Rulebook, clause: Clause): Basis {
  if (rulebook.amends.has(clause.id)) return "assumed";
  if (clause.filedIn?.includes(filingOf(rulebook, clause))) return "filed";
  return clause.published ? "published" : "assumed";
}

export const citationIn = (rulebook: Rulebook, clause: Clause): string =>
  clause.citationIn?.[filingOf(rulebook, clause)] ?? clause.citation ?? "";

/** The clause in force that governs a term, if any does. */
export const governingClause = ({ vocabulary, clauses }: Rulebook, term: string): string | undefined =>
  vocabulary.terms.get(term)?.clauses?.find((id) => clauses.has(id));
