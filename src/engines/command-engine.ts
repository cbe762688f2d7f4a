import { spawn } from "node:child_process";
import type { Engine } from "../../properties/engine.js";
import { UsageError } from "../errors.js";
import type { Launcher } from "./link.js";
import { ProcessLink, type Program } from "./process-link.js";
import { type EngineOptions, openWireEngine } from "./wire-engine.js";

export function commandLauncher(command: string): Launcher<ProcessLink> {
  if (command.trim() === "" || command.includes("\0")) {
    throw new UsageError(`${JSON.stringify(command)} is not a command that starts an engine.`);
  }
  const program: Program = {
    spawn: () => spawn(command, { shell: true, detached: process.platform !== "win32", windowsHide: true }),
    repliesOn: 1,
  };
  return {
    label: `the engine ${JSON.stringify(command)}`,
    buffered: true,
    launch: (listener) => new ProcessLink(program, listener),
  };
}

/** Starts a shell command that speaks the protocol on its stdin and stdout. */
export async function openCommandEngine(command: string, options: EngineOptions): Promise<Engine> {
  return openWireEngine(commandLauncher(command), options);
}
