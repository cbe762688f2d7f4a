import type { Command } from "commander";
import { type Config, configSchema, readConfig } from "../config.js";
import type { EngineSpec } from "../engines/open.js";
import { UsageError } from "../errors.js";

/** The config file with the flags laid over it. */
export type Options = Config;

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

const DEFAULT_TIMEOUT_SECONDS = 5;
const WAYS_IN = ["engine", "adapter", "fix"] as const;
const NUMBERS = ["timeout", "seed", "sessions", "workers"];

export function addEngineOptions(command: Command): Command {
  return command
    .option("--engine <command>", "a shell command that speaks the protocol on stdio")
    .option("--adapter <module>", "a module that exports an EngineAdapter")
    .option("--fix <host:port>", "a FIX acceptor")
    .option("--timeout <seconds>", `how long to wait for each reply (default: ${DEFAULT_TIMEOUT_SECONDS})`)
    .option("--config <file>", "take options from this file (default: bookcheck.config.json, if there is one)");
}

export const addBuildOption = (command: Command): Command =>
  command.option(
    "--build <path>",
    "a file or folder of the engine's build, to identify by its digest; repeatable",
    collect,
  );

/** Checks the flags that are keys of the config. The others are the command's own. */
export function checkFlags(flags: object): Options {
  const given: Record<string, unknown> = {};
  for (const [name, written] of Object.entries(flags)) {
    if (!Object.hasOwn(configSchema.shape, name) || written === undefined) continue;
    const value = NUMBERS.includes(name) && /^-?\d+(\.\d+)?$/.test(written) ? Number(written) : written;
    const parsed = configSchema.shape[name as keyof Config].safeParse(value);
    if (!parsed.success)
      throw new UsageError(
        `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${JSON.stringify(written)}: ${parsed.error.issues[0]?.message}`,
      );
    given[name] = parsed.data;
  }
  return given;
}

export function resolveOptions(flags: { readonly config?: string }): Options {
  const given = checkFlags(flags);
  const config = readConfig(flags.config);
  // An engine named by a flag takes the place of the config's, however that one is reached.
  if (WAYS_IN.some((way) => way in given)) for (const way of WAYS_IN) delete config[way];
  return { ...config, ...given };
}

export const namesEngine = (options: Options): boolean => WAYS_IN.some((way) => options[way] !== undefined);

/** For a command that would make no sense on the reference. */
export function requireEngine(options: Options): Exclude<EngineSpec, { kind: "reference" }> {
  const spec = engineSpec(options);
  if (spec.kind !== "reference") return spec;
  throw new UsageError("Name an engine with --engine, --adapter or --fix. `bookcheck init` writes a starter.");
}

export const engineSpec = (options: Options): EngineSpec => ({
  ...wayIn(options),
  ...(options.declare && { declare: options.declare }),
});

function wayIn(options: Options): EngineSpec {
  const named = WAYS_IN.filter((way) => options[way] !== undefined);
  if (named.length > 1) throw new UsageError(`Name one engine: --${named.join(" and --")} cannot go together.`);
  const timeoutMs = Math.ceil((options.timeout ?? DEFAULT_TIMEOUT_SECONDS) * 1000);
  if (options.engine !== undefined) return { kind: "command", command: options.engine, timeoutMs };
  if (options.adapter !== undefined) return { kind: "module", path: options.adapter, timeoutMs };
  if (options.fix !== undefined) {
    // A system with fixed symbols knows no fresh ones.
    const isolation = options.securities === undefined ? undefined : "cancel-all";
    if (isolation && options.fixSession?.isolation === "fresh-symbol")
      throw new UsageError("--securities names the symbols to trade, so fixSession.isolation cannot be fresh-symbol.");
    return { kind: "fix", address: options.fix, session: { isolation, ...options.fixSession }, timeoutMs };
  }
  return { kind: "reference", rulebooks: options.rulebook ?? [] };
}
