import type { PilotGroup } from "./market/events.js";
import type { Feature } from "./market/features.js";
import type { OwnName } from "./market/own-names.js";
import type { Settings } from "./market/settings.js";

/**
 * Where a rule comes from: the text of one of the five filings, a venue's or the SEC's publication,
 * or our own model of a base rule whose text we have not read.
 */
export type Basis = "filed" | "published" | "assumed";

/** The unit of the suite. Its id ties together oracle logic, a property, a worked case and a planted fault. */
export interface Clause {
  readonly id: string;
  /** The rule in one plain sentence, for a buy; sells mirror it. */
  readonly rule: string;
  /** The venue and rule number, or the publication. Absent for an assumption. */
  readonly citation?: string;
  /** The rulebooks whose filing states it. */
  readonly filedIn?: readonly string[];
  /** The citation in a rulebook whose filing numbers it otherwise. */
  readonly citationIn?: Readonly<Record<string, string>>;
  /** The pilot groups for which it is filed, where the others have it only from a publication. */
  readonly filedFor?: readonly PilotGroup[];
  /** The filing says that such an order is not accepted, so accepting and then cancelling it will not do. */
  readonly refuses?: boolean;
  /** Stated by a publication. A clause that is neither filed nor published is assumed. */
  readonly published?: boolean;
  /** For an assumed clause, how much of it a publication bears out. The clause as a whole stays assumed. */
  readonly confirmed?: string;
  /** Our choices where the source is unclear or silent. An engine that chooses otherwise breaks no filed text. */
  readonly readings?: readonly string[];
  readonly settings?: readonly (keyof Settings | OwnName)[];
  /** Values of those settings that contradict the filed text. */
  readonly contradictedBy?: Partial<Settings>;
  /** What an engine must declare to be checked on it: every item, where a nested list means any one of them. */
  readonly needs?: readonly (Feature | readonly Feature[])[];
  /** It is no rule of trading, so an engine that lacks its feature is given no verdict on it and may still conform fully. */
  readonly optIn?: boolean;
  /** It only allows something, so declining breaks no filed text. */
  readonly permission?: boolean;
  /** Why no engine's answers can show it. */
  readonly notTestable?: string;
}

export const familyOf = (clause: string): string => clause.split(".")[0] as string;
