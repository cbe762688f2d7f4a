import type { Script } from "./script.js";
import type { SetupHints } from "./setup.js";

/** A few events that lead to the boundaries of some clauses. Random events come before, among and after them. */
export interface Scenario extends SetupHints {
  /** It is played if the engine is being checked on any of these. */
  readonly aims: readonly string[];
  /** It reaches its aim in only a small share of tries. */
  readonly delicate?: boolean;
  play(script: Script): void;
}
export const FROM_A_DOLLAR = ["ordinary", "ordinary", "round", "low", "high"] as const;
