import { inspect } from "node:util";
import { PROTOCOL } from "../wire/requests.js";
import type { EngineAdapter } from "./adapter.js";

/** How an adapter that throws has ended, and the exit code by which its own process says so. */
export const THREW = "threw an error";
export const THREW_CODE = 70;

const THROWN_CHARACTERS = 3000;
/** Frames below the adapter's own say nothing of its fault. */
const OUR_FRAME = /^\s+at .*(?:node:internal|[/\\]engines[/\\]adapter(?:-calls|-host)?\.[jt]s:|[/\\]jiti[/\\])/;

/** Makes the adapter if need be, and checks its shape. */
export async function makeAdapter(source: unknown): Promise<EngineAdapter> {
  const adapter = typeof source === "function" ? await source() : source;
  const missing = ["hello", "start", "apply"].filter((method) => typeof adapter?.[method] !== "function");
  if (missing.length === 0) return adapter;
  throw new TypeError(
    `The adapter has no ${missing.join(", ")}. It must be an object with the methods hello, start and apply, ` +
      "or a function that returns one, and a module must give it as its default export.",
  );
}

/**
 * Answers one request line with one reply line. Going through text keeps the adapter's objects and the suite's
 * apart, and holds an adapter to the same checks as any other engine.
 */
export function replyTo(adapter: EngineAdapter, line: string): string | PromiseLike<string> {
  const { seq, ...request } = JSON.parse(line);
  if (request.type === "hello") {
    return after(adapter.hello(), (hello) => JSON.stringify({ protocol: PROTOCOL, ...hello, seq }));
  }
  if (request.type === "start") return after(adapter.start(request), () => `{"seq":${seq},"reports":[]}`);
  return after(adapter.apply(request), (answer) =>
    JSON.stringify({ seq, reports: answer?.reports, book: answer?.book, depth: answer?.depth }),
  );
}

/** Spares a synchronous adapter a promise for each event. */
function after<T>(value: T | PromiseLike<T>, print: (value: T) => string): string | PromiseLike<string> {
  const isPromise = typeof (value as PromiseLike<T> | undefined)?.then === "function";
  return isPromise ? Promise.resolve(value).then(print) : print(value as T);
}

export function describeThrown(error: unknown): string {
  const lines = inspect(error).split("\n");
  const own = lines.flatMap((line) => (OUR_FRAME.test(line) ? (line.endsWith("{") ? ["{"] : []) : [line]));
  return own.join("\n").slice(0, THROWN_CHARACTERS);
}
