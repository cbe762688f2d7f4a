import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const RELEASE = "bc1e811";
export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const BIN = "dist/src/cli/main.js";
/** Makes a process end by writing its peak resident memory, in kilobytes, to descriptor 3. */
const PEAK = `data:text/javascript,import{writeSync}from"node:fs";import{isMainThread}from"node:worker_threads";if(isMainThread)process.on("exit",()=>writeSync(3,String(process.resourceUsage().maxRSS)))`;

/** Builds the release in a folder, from this repository's history and its own lock file. */
export function buildRelease(folder) {
  mkdirSync(folder);
  const archive = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: Infinity });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: folder, stdio: ["ignore", 2, 2] });
  return folder;
}

export const isBuilt = (folder) => existsSync(join(folder, BIN));

/** Times one whole process, which must end with one of some exit codes. It is stopped at `limitSeconds`. */
export function timed(build, args, { cwd, codes = [0], limitSeconds }) {
  const began = performance.now();
  const { status, error, output } = spawnSync(process.execPath, ["--import", PEAK, join(build, BIN), ...args], {
    cwd,
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    timeout: limitSeconds && 1000 * limitSeconds,
  });
  if (error?.code === "ETIMEDOUT") return { seconds: Infinity };
  if (error) throw error;
  if (!codes.includes(status)) throw new Error(`bookcheck ${args.join(" ")} exited with ${status}.\n${output[2]}`);
  return { status, seconds: (performance.now() - began) / 1000, megabytes: Number(output[3]) / 1024 };
}

/** The events in the report that the last command left in a folder. */
export const eventsReported = (cwd) =>
  JSON.parse(readFileSync(join(cwd, "bookcheck-report", "report.json"), "utf8")).totals.events;
