import type { Command } from "commander";
import { auditFile } from "../audit/audit.js";
import { requireWritable } from "../files/write.js";
import { loadRulebooks } from "../rulebook-file.js";
import { conclude } from "../run/conclude.js";
import { engineFacts } from "../run/outcome.js";
import { DEFAULT_OUT, publish } from "../run/publish.js";
import { replayFlags } from "../run/replay-command.js";
import { collect, resolveOptions } from "./engine-options.js";
import { planFrom } from "./plan-options.js";

export function define(command: Command): void {
  command
    .argument("<file>", "a trace from `run --record`, or a FIX message log")
    .option(
      "--rulebook <id|file>",
      "a plain FIX log's rulebook (default: price-time); for a trace, only the sessions under it",
      collect,
    )
    .option("--clause <glob>", "only the clauses that match; repeatable", collect)
    .option("--basis <all|filed>", "'filed' judges by the filed text alone (default: all)")
    .option("--securities <file>", "the round lots, tiers and groups of a log's symbols")
    .option("--out <dir>", `where the reports go (default: ${DEFAULT_OUT})`)
    .option("--config <file>", "take options from this file (default: bookcheck.config.json, if there is one)")
    .action(audit);
}

async function audit(file: string, flags: { config?: string }): Promise<void> {
  const startedAt = new Date();
  const options = resolveOptions(flags);
  const plan = await planFrom({ ...options, shard: undefined });
  const named = await loadRulebooks(plan.rulebooks);
  const out = options.out ?? DEFAULT_OUT;
  requireWritable(out);
  const found = await auditFile(file, { ...plan, named, fixSession: options.fixSession });

  // With no engine named, `replay` would check the reference, and pass.
  const engine = (options.engine ?? options.adapter ?? options.fix) ? {} : { engine: "YOUR-ENGINE" };
  const flagsToReplay = replayFlags({ ...options, ...engine }, flags.config);
  const { clauses, basis } = plan;
  const { result, cases } = conclude({
    command: "audit",
    seed: 0,
    engine: engineFacts(found.hello),
    scope: { rulebooks: found.rulebooks.map(({ id }) => id), clauses, basis, sessions: 0, trace: file },
    interrupted: false,
    timings: { startedAt: startedAt.toISOString(), durationMs: Date.now() - startedAt.getTime() },
    replayFlags: flagsToReplay,
    rulebooks: found.rulebooks,
    known: [],
    stale: [],
  });
  const whole = {
    ...result,
    qualifications: [...result.qualifications, ...found.qualifications],
    fullConformance: result.fullConformance && found.qualifications.length === 0,
    ...(found.quoting.length > 0 && { quoting: found.quoting }),
  };
  process.exitCode = publish({ result: whole, cases }, out, flagsToReplay);
}
