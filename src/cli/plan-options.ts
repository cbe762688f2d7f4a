import type { Command } from "commander";
import { UsageError } from "../errors.js";
import { anySeed, DEFAULT_SESSIONS, type Plan } from "../run/plan.js";
import { collect, type Options } from "./engine-options.js";

/** The flags that say which sessions to generate. */
export function addPlanOptions(command: Command): Command {
  return command
    .option("--rulebook <id|file>", "a rulebook to check; repeatable (default: all that the engine declares)", collect)
    .option("--clause <glob>", "only the clauses that match, such as 'qdp.*'; repeatable", collect)
    .option("--seed <n>", "the seed (default: a new one each time)")
    .option("--securities <file>", "trade these securities, and invent none");
}

/** The flags that say what makes a command fail, and how it tells its verdict. */
export function addVerdictOptions(command: Command): Command {
  return command
    .option("--fail-on <defect|difference>", "'defect' lets differences from our model pass (default: difference)")
    .option("--strict", "exit 1 for anything short of full conformance")
    .option("--verbose", "list every clause in the terminal, and not only those that did not pass");
}

export async function planFrom(options: Options, sessions = DEFAULT_SESSIONS): Promise<Plan> {
  const [index, of] = options.shard?.split("/").map(Number) ?? [];
  const shard = index !== undefined && of !== undefined ? { index, of } : undefined;
  if (shard && shard.index > shard.of)
    throw new UsageError(`--shard ${options.shard}: there is no shard ${index} of ${of}.`);
  if (shard && options.seed === undefined)
    throw new UsageError("--shard needs --seed, so that every shard plays the same run.");
  return {
    rulebooks: options.rulebook ?? [],
    clauses: options.clause ?? [],
    basis: options.basis ?? "all",
    seed: options.seed ?? anySeed(),
    sessions: options.sessions ?? sessions,
    shard,
    failOn: options.failOn,
    securities:
      options.securities === undefined
        ? undefined
        : (await import("../files/securities.js")).readSecurities(options.securities),
  };
}
