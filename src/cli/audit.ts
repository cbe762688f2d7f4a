import { statSync } from "node:fs";
import { type Command, Option } from "commander";
import { auditFiles } from "../audit/audit.js";
import { concludeAudit } from "../audit/conclude.js";
import { DECLARABLE_KINDS, type DeclaredKind } from "../audit/log-kind.js";
import { requireWritable } from "../files/write.js";
import { loadRulebooks } from "../rulebook-file.js";
import { DEFAULT_OUT, OutFolder } from "../run/out-folder.js";
import { publish } from "../run/publish.js";
import { replayFlags } from "../run/replay-command.js";
import { withoutSecrets } from "../run/secrets.js";
import { digestOfPath, inputsOf, testedWith } from "../run/tested.js";
import { collect, resolveOptions } from "./engine-options.js";
import { addVerdictOptions, planFrom } from "./plan-options.js";

export function define(command: Command): void {
  addVerdictOptions(command)
    .argument("<file...>", "traces from `run --record`, or FIX message logs to be merged; gzipped or not")
    .addOption(
      new Option("--kind <kind>", "whose orders a FIX log holds (default: as its fills show)").choices(
        DECLARABLE_KINDS,
      ),
    )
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

async function audit(files: readonly string[], flags: { config?: string; kind?: DeclaredKind }): Promise<void> {
  const startedAt = new Date();
  const options = resolveOptions(flags);
  const plan = await planFrom({ ...options, shard: undefined });
  const named = await loadRulebooks(plan.rulebooks);
  const out = new OutFolder(options.out ?? DEFAULT_OUT, files);
  requireWritable(out.path);
  out.clear();
  const found = await auditFiles(files, { ...plan, named, fixSession: options.fixSession, kind: flags.kind });

  // With no engine named, `replay` would check the reference, and pass.
  const engine = (options.engine ?? options.adapter ?? options.fix) ? {} : { engine: "YOUR-ENGINE" };
  const flagsToReplay = replayFlags({ ...options, ...engine }, flags.config);
  // A pipe cannot be read twice.
  const audited = files
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .map((file) => digestOfPath(file));
  const tested = testedWith({ ...inputsOf({}, plan), audited }, found.hello);
  const stored = flagsToReplay.map((word) => withoutSecrets(word));
  const conclusion = concludeAudit(found, { ...plan, files, startedAt, tested, replayFlags: stored });
  process.exitCode = publish(conclusion, out, flagsToReplay, options);
}
