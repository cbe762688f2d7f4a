import { Console } from "node:console";
import type { Command } from "commander";
import { Reference } from "../../oracles/engine/reference.js";
import type { Start } from "../../oracles/market/events.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { BUILT_IN, rulebookNamed } from "../../oracles/rulebooks.js";
import { referenceHello } from "../../properties/reference-engine.js";
import { printable } from "../../reports/text.js";
import { readConfig } from "../config.js";
import { EXIT, messageOf, UsageError } from "../errors.js";
import { DEFAULT_VERSION } from "../fix/versions.js";
import { ownSettingsProblem } from "../rulebook/own-settings.js";
import { decodeSettings } from "../wire/hello.js";
import { serveStream } from "../wire/serve-stream.js";
import { Server } from "../wire/server.js";
import { collect } from "./engine-options.js";

interface Flags {
  readonly rulebook?: readonly string[];
  readonly set?: readonly string[];
  readonly fix?: string;
  readonly host?: string;
  readonly config?: string;
}

const LOOPBACK = "127.0.0.1";
/** The simulator's rulebook, where none is named. */
const SIMULATED = "edga-2025";
const HIGHEST_PORT = 65_535;

export function define(command: Command): void {
  command
    .option("--rulebook <id|file>", "serve this rulebook; files alone are served beside the built-in ones", collect)
    .option("--set <name=value>", "follow and declare a setting, such as qdpCancel=none", collect)
    .option("--fix <port>", "accept FIX sessions on this port instead; 0 picks a free one")
    .option("--host <address>", `with --fix, the address to listen on (default: ${LOOPBACK})`)
    .option("--config <file>", "with --fix, the config whose fixSession applies (default: bookcheck.config.json)")
    .action(serve);
}

async function serve(flags: Flags): Promise<void> {
  // A user's rulebook may log, and stdout is for replies.
  globalThis.console = new Console(process.stderr);
  const settings = settingsFrom(flags.set ?? []);
  const rulebooks = await rulebooksFrom(flags.rulebook ?? []);
  const problem = ownSettingsProblem(settings, rulebooks);
  if (problem) throw new UsageError(`--set: ${problem}`);
  if (flags.fix !== undefined) return listen(flags.fix, flags, rulebooks, settings);
  if (flags.host !== undefined || flags.config !== undefined) throw new UsageError("--host and --config need --fix.");
  const reference = Object.assign(new Reference(rulebooks, settings), {
    objectsTo: (start: Start) => ownSettingsProblem(start.settings, rulebooks),
  });
  const server = new Server(referenceHello(rulebooks, settings), reference, (error) => {
    process.stderr.write(`bookcheck: ${printable(error)}\n`);
    process.exitCode = EXIT.cannotRun;
  });
  await serveStream(server, process.stdin, process.stdout);
}

async function listen(port: string, flags: Flags, rulebooks: readonly Rulebook[], settings: Partial<Settings>) {
  if (!/^\d+$/.test(port) || Number(port) > HIGHEST_PORT) {
    throw new UsageError(
      `--fix ${JSON.stringify(port)}: must be a port from 0 to ${HIGHEST_PORT}; --host takes the address`,
    );
  }
  const { host = LOOPBACK } = flags;
  // To Node an empty host means every interface, which an unset shell variable must not bring about.
  if (host === "") throw new UsageError("--host must not be empty.");
  const config = readConfig(flags.config).fixSession;
  const { serveFix } = await import("../fix/acceptor.js");
  const simulated = flags.rulebook ? undefined : rulebookNamed(SIMULATED);
  const acceptor = await serveFix({ host, port: Number(port), rulebooks, simulated, settings, config });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void acceptor.close());
  const speaks = `${(config?.version ?? DEFAULT_VERSION).replace(".", " ")}${config?.tls ? " over TLS" : ""}`;
  process.stdout.write(`Listening for ${speaks} on ${printable(host)}:${acceptor.port}\n`);
  if (!config?.version)
    process.stderr.write("A client may also log on with FIX 4.4, or with FIXT 1.1 for FIX 5.0 SP2.\n");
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
  if (names.length === 0) return BUILT_IN;
  const named = await (await import("../rulebook-file.js")).loadRulebooks(names);
  if (names.some((name) => rulebookNamed(name))) return named;
  return [...BUILT_IN.filter(({ id }) => !named.some((own) => own.id === id)), ...named];
}
