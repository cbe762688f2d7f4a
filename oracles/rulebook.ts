import type { Basis, Clause } from "./clause.js";
import type { Feature } from "./market/features.js";
import type { Parameters } from "./parameters.js";
import type { EntryCheck, Rules, TradeCheck } from "./rules.js";

/** The rules in force, as a value. The engine never asks which rulebook it is running. */
export interface Rulebook {
  readonly id: string;
  readonly title: string;
  /** A trading day on which it is in force. */
  readonly date: string;
  /** The built-in rulebook that it is, or extends. */
  readonly builtOn: string;
  readonly clauses: ReadonlyMap<string, Clause>;
  /** Clauses that it has changed, which no longer say what was filed or published. */
  readonly amends: ReadonlySet<string>;
  /** An order that calls for any other feature is rejected. */
  readonly features: ReadonlySet<Feature>;
  readonly parameters: Parameters;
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
    return {
      id: amendment.id ?? rulebook.id,
      title: amendment.title ?? rulebook.title,
      date: amendment.date ?? rulebook.date,
      builtOn: amendment.builtOn ?? rulebook.builtOn,
      clauses,
      amends: new Set([...rulebook.amends, ...(amendment.amends ?? [])]),
      features: new Set([...rulebook.features, ...(amendment.features ?? [])]),
      parameters: { ...rulebook.parameters, ...amendment.parameters },
      rules: { ...rulebook.rules, ...amendment.rules?.(rulebook.rules) },
      entry: inForce({ ...rulebook.entry, ...amendment.entry }),
      trade: inForce({ ...rulebook.trade, ...amendment.trade }),
    };
  }, base);
}

/** A clause is filed only in a rulebook whose own filing states it, and assumed in the others. */
export function basisIn(rulebook: Rulebook, clause: Clause): Basis {
  if (rulebook.amends.has(clause.id)) return "assumed";
  if (clause.filedIn?.includes(rulebook.builtOn)) return "filed";
  return clause.published ? "published" : "assumed";
}

export const citationIn = (rulebook: Rulebook, clause: Clause): string =>
  clause.citationIn?.[rulebook.builtOn] ?? clause.citation ?? "";
