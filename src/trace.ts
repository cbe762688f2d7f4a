import type { Answer } from "../oracles/market/answers.js";
import type { Event, Security, Start } from "../oracles/market/events.js";
import type { Hello } from "../properties/engine.js";

/**
 * One item of a record of what an engine did, with its line in the file.
 * A `security` joins the running session, for records that do not list their symbols ahead.
 */
export type TraceItem =
  | { readonly type: "start"; readonly start: Start; readonly line: number; readonly hello?: Hello }
  | { readonly type: "security"; readonly security: Security }
  | { readonly type: "step"; readonly event: Event; readonly answer: Answer; readonly line: number };
