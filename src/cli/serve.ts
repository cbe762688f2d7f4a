import { Console } from "node:console";
import type { Command } from "commander";
import { Reference } from "../../oracles/engine/reference.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { RULEBOOKS, rulebookNamed } from "../../oracles/rulebooks.js";
import { referenceHello } from "../../properties/reference-engine.js";
import { printable } from "../../reports/text.js";
import { EXIT, messageOf, UsageError } from "../errors.js";
import { decodeSettings } from "../wire/hello.js";
import { serveStream } from "../wire/serve-stream.js";
import { Server } from "../wire/server.js";

interface Flags {
  readonly rulebook?: readonly string[];
  readonly set?: readonly string[];
  readonly fix?: string;
  readonly host?: string;
  readonly config?: string;
}

const collect = (value: string, earlier: readonly string[] = []) => [...earlier, value];

export function define(command: Command): void {
  command
    .option("--rulebook <id|file>", "serve this rulebook; files alone are served beside the built-in ones", collect)
    .option("--set <name=value>", "follow and declare a setting, such as qdpCancel=none", collect)
    .action(serve);
}

async function serve(flags: Flags): Promise<void> {
  // A user's rulebook may log, and stdout is for replies.
  globalThis.console = new Console(process.stderr);
  const settings = settingsFrom(flags.set ?? []);
  const rulebooks = await rulebooksFrom(flags.rulebook ?? []);
  const server = new Server(referenceHello(rulebooks, settings), new Reference(rulebooks, settings), (error) => {
    process.stderr.write(`bookcheck: ${printable(error)}\n`);
    process.exitCode = EXIT.cannotRun;
  });
  await serveStream(server, process.stdin, process.stdout);
}

function settingsFrom(pairs: readonly string[]): Partial<Settings> {
  const entries = pairs.map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new UsageError(`--set ${pair}: write it as name=value, such as qdpCancel=none`);
    return [name, value];
  });
  try {
    return decodeSettings(Object.fromEntries(entries));
  } catch (error) {
    throw new UsageError(`--set: ${messageOf(error)}`);
  }
}

async function rulebooksFrom(names: readonly string[]): Promise<readonly Rulebook[]> {
  if (names.length === 0) return RULEBOOKS;
  const named = await (await import("../rulebook-file.js")).loadRulebooks(names);
  if (names.some((name) => rulebookNamed(name))) return named;
  return [...RULEBOOKS.filter(({ id }) => !named.some((own) => own.id === id)), ...named];
}
