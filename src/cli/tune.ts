import { setFlagsFromString } from "node:v8";

/**
 * Fits V8 to a run, for the command line alone: a program that imports bookcheck keeps its own settings.
 * The time is spread over a thousand small functions, so much of it goes on compiling them.
 */
export function tuneRuntime(): void {
  // Node 20 has no middle compiler, so it pays to wait longer before the slow one. Later versions lack this flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=130000");
  // On a large machine the heap may otherwise grow to four times what is live.
  setFlagsFromString("--heap-growing-percent=30");
  // Nothing in a stream lives long, but V8 would take what outlives two collections for permanent.
  setFlagsFromString("--no-allocation-site-pretenuring");
}
