// Measures `audit`: npx tsx bench/audit.js [EVENTS] [another build's main.js]. docs/auditing.md has the method.
import { spawnSync } from "node:child_process";
import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { createGzip } from "node:zlib";
import { rulebookNamed } from "../oracles/rulebooks.ts";
import { busyDay, logLines, played, startOf, traceLines } from "../src/audit/testing/traces.ts";

const BIN = fileURLToPath(new URL("../dist/src/cli/main.js", import.meta.url));
const USAGE = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';
const [length, other] = [Number(process.argv[2] ?? 1_000_000), process.argv[3]];
const folder = mkdtempSync(join(tmpdir(), "bookcheck-bench-"));

function day(id, securities, depth) {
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

function measure(bin, file) {
  const args = ["--import", USAGE, bin, "audit", file, "--out", join(folder, "report")];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0 && status !== 3) throw new Error(`${bin} exited with ${status}: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1));
  const seconds = (userCPUTime + systemCPUTime) / 1e6;
  return { seconds, text: `${seconds.toFixed(1)} s of CPU, ${Math.round(maxRSS / 1024)} MB` };
}

const INPUTS = {
  "FIX log": () => logLines(day("price-time", 500, 10_000)[1]),
  trace: () => traceLines(...day("edgx-2015", 50, 2_000)),
};

try {
  for (const [name, lines] of Object.entries(INPUTS)) {
    const file = join(folder, "input");
    // An older build may not read gzip.
    await pipeline(chunks(lines()), ...(other ? [] : [createGzip({ level: 1 })]), createWriteStream(file));
    const [ours, theirs] = [measure(BIN, file), other && measure(other, file)];
    const against = theirs ? `; the other build ${theirs.text}; ${(theirs.seconds / ours.seconds).toFixed(2)}x` : "";
    console.log(`${name}, ${length.toLocaleString("en-US")} events: ${ours.text}${against}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
