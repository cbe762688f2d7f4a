import type { Amendment, Rulebook } from "../../../oracles/rulebook.js";
import { RULEBOOKS, rulebookNamed } from "../../../oracles/rulebooks.js";
import type { Fault } from "../../faults/fault.js";
import { FAULTS } from "../../faults/index.js";

export interface HonestVariant {
  readonly id: string;
  readonly rulebooks: readonly string[];
  /** The one among them whose filed text it comes closest to. */
  readonly chief: string;
  readonly amendment: Amendment;
}

/** The rulebooks that have a clause. */
export const having = (clause: string): string[] =>
  RULEBOOKS.filter(({ clauses }) => clauses.has(clause)).map(({ id }) => id);

/** An amendment to entry or trade checks wraps its own rulebook's, so such a variant names just one rulebook. */
export const variant = (id: string, rulebooks: readonly string[], plant: Fault["plant"]): HonestVariant => ({
  id,
  rulebooks,
  chief: rulebooks.at(-1) as string,
  amendment: plant(rulebookNamed(rulebooks[0] as string) as Rulebook),
});

/** A fault against our own reading or assumption is an honest engine as far as the filings go. */
export function likeFault(id: string, rulebooks?: readonly string[]): HonestVariant {
  const fault = FAULTS.find((each) => each.id === id);
  if (!fault) throw new RangeError(`There is no fault named ${id}`);
  return variant(id, rulebooks ?? [fault.rulebook], fault.plant);
}

/** Makes a rulebook the chief one of each variant that runs in it. */
export const chieflyIn = (chief: string, variants: readonly HonestVariant[]): HonestVariant[] =>
  variants.map((each) => (each.rulebooks.includes(chief) ? { ...each, chief } : each));
