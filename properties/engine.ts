import type { Answer } from "../oracles/market/answers.js";
import type { Session } from "../oracles/market/events.js";
import type { Feature } from "../oracles/market/features.js";
import type { Price } from "../oracles/market/price.js";
import type { Settings } from "../oracles/market/settings.js";
import type { Rulebook } from "../oracles/rulebook.js";

/** What an engine says of itself. */
export interface Hello {
  readonly engine: string;
  readonly version: string;
  readonly rulebooks: readonly string[];
  readonly features: readonly Feature[];
  readonly settings: Partial<Settings>;
  /** Every price sent stays below this. */
  readonly maxPrice?: Price;
  /** Every price sent is a multiple of this. */
  readonly tick?: Price;
  /** No size sent is larger. */
  readonly maxQty?: number;
  /** Pairs of features that never meet in one order. `day` may be named. */
  readonly without?: readonly (readonly [Feature, Feature])[];
  /** The fields and settings that a config declared, in place of the engine's own word. */
  readonly overridden?: readonly string[];
}

/** An engine that stopped answering, or answered nonsense. */
export interface Breakdown {
  readonly clause: "engine.crash" | "engine.timeout" | "engine.protocol";
  /** What went wrong and its likely cause, in one sentence that is the same each time it happens. */
  readonly message: string;
  /** The start of the offending line. */
  readonly line?: string;
  /** The end of what the engine logged. */
  readonly stderr?: string;
}

/** The answers to a session's events. A breakdown came in place of the next answer, or of the answer to `start`. */
export interface Transcript {
  readonly answers: readonly Answer[];
  readonly breakdown?: Breakdown;
}

/** What the reference answered to some sessions while they were being written. */
export interface Rehearsal {
  readonly rulebook: Rulebook;
  answersTo(session: Session): readonly Answer[] | undefined;
}

/** The suite's hold on an engine under test, however it is reached. One call at a time. */
export interface Engine {
  readonly hello: Hello;
  /** What was declared and cannot be checked by this way of reaching it, a sentence each. */
  readonly caveats?: readonly string[];
  /**
   * Plays the sessions in order in one process, and gives a transcript for each. An engine that breaks down is
   * restarted, and the remaining sessions go to the new process. Rejects only if it cannot be restarted.
   * Only the self-check looks at `rehearsal`.
   */
  play(sessions: readonly Session[], rehearsal?: Rehearsal): Promise<Transcript[]>;
  /** Replaces the process with a new one, so that nothing it kept across `start` is left. */
  restart(): Promise<void>;
  close(): Promise<void>;
}
