/** The versions that we speak, by their BeginString (8). FIXT 1.1 carries the application messages of FIX 5.0 SP2. */
export const VERSIONS = ["FIX.4.2", "FIX.4.4", "FIXT.1.1"] as const;
export type Version = (typeof VERSIONS)[number];

export const DEFAULT_VERSION: Version = "FIX.4.2";
/** The DefaultApplVerID (1137) of FIX 5.0 SP2. */
export const FIX_50_SP2 = "9";

export const isVersion = (beginString: string | undefined): beginString is Version =>
  VERSIONS.includes(beginString as Version);
