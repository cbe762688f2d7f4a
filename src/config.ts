import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { readJsonFile } from "./files/json.js";
import { fixSessionSchema } from "./fix/config.js";
import { declarationsSchema } from "./wire/declarations.js";

export const CONFIG_FILE = "bookcheck.config.json";

const text = z.string().min(1, "must not be empty");
const whole = (least: number, most: number) => {
  const error = `must be a whole number from ${least} to ${most}`;
  return z.int({ error }).min(least, error).max(most, error);
};
const oneOrMore = z.union([text.transform((one) => [one]), z.array(text)]);

/** One key for each flag. Flags are checked against the same schemas, so the two cannot drift apart. */
export const configSchema = z
  .strictObject({
    $schema: z.string(),
    engine: text.describe("The shell command that starts the engine."),
    adapter: text.describe("A module that exports an EngineAdapter."),
    fix: text.describe("HOST:PORT of a FIX acceptor."),
    fixSession: fixSessionSchema,
    declare: declarationsSchema.describe("Any of hello's fields, in place of the engine's own."),
    build: oneOrMore.describe("The files or folders of the engine's build, whose digests a report records."),
    timeout: z.number().positive("must be a number of seconds above zero").max(86_400),
    rulebook: oneOrMore.describe("Rulebook ids, or files that define rulebooks."),
    clause: oneOrMore.describe("Globs over clause ids."),
    basis: z.enum(["all", "filed"]),
    failOn: z.enum(["defect", "difference"]).describe("The least severity that fails a run."),
    strict: z.boolean().describe("Exit 1 for anything short of full conformance."),
    verbose: z.boolean().describe("List every clause in the terminal."),
    bail: z.boolean().describe("Stop at the first finding that fails the run."),
    seed: whole(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
    sessions: whole(0, 1_000_000_000).describe("Sessions for each rulebook."),
    securities: text,
    workers: whole(1, 256),
    shard: z.string().regex(/^[1-9]\d{0,3}\/[1-9]\d{0,3}$/, "must be written i/n, such as 1/4, counting from 1"),
    out: text,
    record: text,
    baseline: text,
    time: text,
    corpus: text,
  })
  .partial();

export type Config = z.output<typeof configSchema>;

const PATHS = ["adapter", "securities", "out", "record", "baseline", "corpus"] as const;

/** A built-in rulebook's id has neither a dot nor a slash. */
export const isRulebookFile = (name: string): boolean => /[./\\]/.test(name);

/** Reads the named config, or the one in the current folder if there is one. Its paths are relative to itself. */
export function readConfig(path?: string): Config {
  const file = path ?? CONFIG_FILE;
  if (path === undefined && !existsSync(file)) return {};
  const config = readJsonFile(file, configSchema);
  const beside = (name: string) => (isAbsolute(name) ? name : join(dirname(file), name));
  for (const key of PATHS) if (config[key] !== undefined) config[key] = beside(config[key]);
  const tls = config.fixSession?.tls;
  if (typeof tls === "object") for (const key of ["ca", "cert", "key"] as const) tls[key] &&= beside(tls[key]);
  if (config.build) config.build = config.build.map(beside);
  if (config.rulebook) config.rulebook = config.rulebook.map((name) => (isRulebookFile(name) ? beside(name) : name));
  return config;
}
