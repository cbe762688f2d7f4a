import { type Amendment, extend, type Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";

/** A programmer's mistake, made on purpose to measure what the suite catches. */
export interface PlantedFault {
  readonly id: string;
  /** The clause that a fair expert would blame. */
  readonly clause: string;
  /** Other clauses that are just as fair to blame. */
  readonly alsoFair?: readonly string[];
  /** Where it is run: the rulebook in which its clause is filed, if there is one. */
  readonly rulebook: string;
  /** The mistake, in one short sentence. */
  readonly mistake: string;
  /** Its clause is filed, but it breaks only a reading of the text or an assumption around it. */
  readonly breaksOnlyReading?: boolean;
  /** Called anew for each engine process, so a fault may keep state in its closure. */
  plant(base: Rulebook): Amendment;
}

/** The rulebook with one piece replaced, under the same id. Pass a planted rulebook as `base` to add a second fault. */
export function plantedRulebook(
  fault: PlantedFault,
  base: Rulebook | undefined = rulebookNamed(fault.rulebook),
): Rulebook {
  if (!base) throw new RangeError(`There is no rulebook named ${JSON.stringify(fault.rulebook)}`);
  return planted(base, [fault]);
}

/** A rulebook with any number of planted faults and honest variants in it, each built on those before. */
export const planted = (base: Rulebook, changes: readonly Pick<PlantedFault, "plant">[]): Rulebook =>
  changes.reduce((rulebook, { plant }) => extend(rulebook, plant(rulebook)), base);
