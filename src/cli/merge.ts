import type { Command } from "commander";
import { conclude } from "../run/conclude.js";
import { DEFAULT_OUT, publish } from "../run/publish.js";
import { mergeShards } from "../run/shards.js";
import { say } from "../terminal.js";

export function define(command: Command): void {
  command
    .argument("<dir...>", "the --out folder of each shard")
    .option("--out <dir>", "where the reports go", DEFAULT_OUT)
    .action((folders: [string, ...string[]], { out }: { out: string }) => {
      const outcome = mergeShards(folders);
      say(`Seed ${outcome.seed}`);
      process.exitCode = publish(conclude(outcome), out, outcome.replayFlags);
    });
}
