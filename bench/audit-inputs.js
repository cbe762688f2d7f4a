import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { tsImport } from "tsx/esm/api";
import { rulebookNamed } from "../dist/oracles/rulebooks.js";

const { busyDay, logLines, played, startOf, traceLines } = await tsImport(
  "../src/audit/testing/traces.ts",
  import.meta.url,
);

function day(id, securities, depth, length) {
  const rulebook = rulebookNamed(id);
  const symbols = Array.from({ length: securities }, (_, index) => `S${index}`);
  const start = startOf(rulebook, symbols);
  return [start, played(rulebook, start, busyDay({ length, symbols, depth, quotes: id !== "price-time" }))];
}

function* chunks(lines) {
  let held = [];
  for (const line of lines) {
    if (held.push(line) < 1000) continue;
    yield `${held.join("\n")}\n`;
    held = [];
  }
  yield held.join("\n");
}

const write = (lines, file) => pipeline(chunks(lines), createWriteStream(file));

/** By name, a function that writes a busy day of so many events to a file. */
export const AUDIT_INPUTS = {
  "a FIX log": (events, file) => write(logLines(day("price-time", 500, 10_000, events)[1]), file),
  "a trace": (events, file) => write(traceLines(...day("edgx-2015", 50, 2_000, events)), file),
};
