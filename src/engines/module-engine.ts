import { spawn } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Engine } from "../../properties/engine.js";
import { UsageError } from "../errors.js";
import { packageFile } from "../package.js";
import { THREW, THREW_CODE } from "./adapter-calls.js";
import type { Launcher } from "./link.js";
import { ProcessLink, type Program } from "./process-link.js";
import { type EngineOptions, openWireEngine } from "./wire-engine.js";

const HEAP_MIB = 1024;
const REPLIES = 3;

/**
 * The module gets a process rather than a worker thread. A worker that outgrows its heap in one large step, as a
 * growing array or map does, aborts the whole program, and so does a fault in a native addon.
 */
function moduleLauncher(path: string): Launcher {
  const file = resolve(path);
  if (!isFile(file)) throw new UsageError(`There is no adapter module at ${file}.`);
  const heap = /max.old.space.size/.test(process.env.NODE_OPTIONS ?? "") ? [] : [`--max-old-space-size=${HEAP_MIB}`];
  const args = [...heap, packageFile("dist/src/engines/adapter-host.js"), file, String(REPLIES)];
  const program: Program = {
    spawn: () =>
      spawn(process.execPath, args, {
        stdio: ["pipe", "pipe", "pipe", "pipe"],
        detached: process.platform !== "win32",
        windowsHide: true,
      }),
    repliesOn: REPLIES,
    explainExit(code, log) {
      if (code === THREW_CODE) return THREW;
      return log.includes("JavaScript heap out of memory") ? "ran out of memory" : undefined;
    },
  };
  return {
    label: `the adapter ${JSON.stringify(path)}`,
    buffered: false,
    launch: (listener) => new ProcessLink(program, listener),
  };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Runs a JavaScript or TypeScript module whose default export is an `AdapterSource`. */
export async function openModuleEngine(path: string, options: EngineOptions): Promise<Engine> {
  return openWireEngine(moduleLauncher(path), options);
}
