import type { Answer } from "../oracles/market/answers.js";
import type { Event, Security, Start } from "../oracles/market/events.js";
import type { Hello } from "../properties/engine.js";

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** Orders that make their security's book unfit to judge while any of them is open. */
export interface Pause {
  /** Completes "the security was paused, since ...". */
  readonly reason: string;
  readonly orders: readonly string[];
}

/** An event, the engine's answer, and the event's place. The optional fields are a plain FIX log's. */
export interface Step extends Place {
  readonly event: Event;
  readonly answer: Answer;
  /** The security whose book it went to, if the log shows that. */
  readonly symbol?: string;
  readonly pause?: Pause;
  /** Why the engine may be right to answer otherwise than the rules of matching. It completes "the request ...". */
  readonly excuse?: string;
  /** How many damaged lines, up to the end of this answer, may have been reports in this security. */
  readonly losses?: number;
  /** The log ends within this answer, which may have gone on. */
  readonly mayBeCut?: boolean;
  /** A clause that the log shows the engine keeping here, though the event is told as another. */
  readonly confirms?: string;
}

/**
 * One item of a record of what an engine did.
 * A `security` joins the running session, for records that do not list their symbols ahead.
 */
export type TraceItem =
  | ({ readonly type: "start"; readonly start: Start; readonly hello?: Hello } & Place)
  | { readonly type: "security"; readonly security: Security }
  | ({ readonly type: "step" } & Step);
