import { RULEBOOKS } from "../../oracles/rulebooks.js";
import type { PlantedFault } from "./fault.js";

export interface HonestVariant {
  readonly id: string;
  readonly rulebooks: readonly string[];
  /** The one among them whose filed text it comes closest to. */
  readonly chief: string;
  readonly plant: PlantedFault["plant"];
}

/** The rulebooks that have a clause. */
export const having = (clause: string): string[] =>
  RULEBOOKS.filter(({ clauses }) => clauses.has(clause)).map(({ id }) => id);

export const variant = (id: string, rulebooks: readonly string[], plant: PlantedFault["plant"]): HonestVariant => ({
  id,
  rulebooks,
  chief: rulebooks.at(-1) as string,
  plant,
});

/** A fault against our own reading or assumption is an honest engine as far as the filings go. */
export function likeFault(faults: readonly PlantedFault[], id: string, rulebooks?: readonly string[]): HonestVariant {
  const fault = faults.find((each) => each.id === id);
  if (!fault) throw new RangeError(`There is no fault named ${id}`);
  return variant(id, rulebooks ?? [fault.rulebook], fault.plant);
}

/** Makes a rulebook the chief one of each variant that runs in it. */
export const chieflyIn = (chief: string, variants: readonly HonestVariant[]): HonestVariant[] =>
  variants.map((each) => (each.rulebooks.includes(chief) ? { ...each, chief } : each));
