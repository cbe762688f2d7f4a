import type { Command } from "commander";
import { conclude } from "../run/conclude.js";
import { DEFAULT_OUT, OutFolder } from "../run/out-folder.js";
import { publish } from "../run/publish.js";
import { mergeShards } from "../run/shards.js";
import { say } from "../terminal.js";
import { checkFlags } from "./engine-options.js";
import { addVerdictOptions } from "./plan-options.js";

export function define(command: Command): void {
  addVerdictOptions(command)
    .argument("<dir...>", "the --out folder of each shard")
    .option("--out <dir>", `where the reports go (default: ${DEFAULT_OUT})`)
    .action(merge);
}

function merge(folders: [string, ...string[]], flags: object): void {
  const options = checkFlags(flags);
  const out = new OutFolder(options.out ?? DEFAULT_OUT);
  // A merge that is refused must not leave an earlier verdict behind.
  out.clear();
  const outcome = mergeShards(folders);
  const failOn = (options.failOn ?? outcome.scope.failOn) === "defect" ? "defect" : undefined;
  say(`Seed ${outcome.seed}`);
  const conclusion = conclude({ ...outcome, scope: { ...outcome.scope, failOn } });
  process.exitCode = publish(conclusion, out, outcome.replayFlags, options);
}
