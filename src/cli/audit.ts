import type { Command } from "commander";
import { RULEBOOKS } from "../../oracles/rulebooks.js";
import type { Hello } from "../../properties/engine.js";
import { referenceHello } from "../../properties/reference-engine.js";
import type { CheckableRulebook } from "../../properties/scope.js";
import { Auditor } from "../audit/auditor.js";
import { openTrace } from "../audit/items.js";
import { UsageError } from "../errors.js";
import { errorAt } from "../files/errors.js";
import { requireWritable } from "../files/write.js";
import { loadRulebooks } from "../rulebook-file.js";
import { conclude } from "../run/conclude.js";
import { engineFacts, type Outcome } from "../run/outcome.js";
import { clauseFilter } from "../run/plan.js";
import { DEFAULT_OUT, publish } from "../run/publish.js";
import { replayFlags } from "../run/replay-command.js";
import { collect, type Options, resolveOptions } from "./engine-options.js";
import { planFrom } from "./plan-options.js";

export function define(command: Command): void {
  command
    .argument("<file>", "a trace from `run --record`, or a FIX message log")
    .option(
      "--rulebook <id|file>",
      "judge by this rulebook (default: the trace's own; price-time for a FIX log)",
      collect,
    )
    .option("--clause <glob>", "only the clauses that match; repeatable", collect)
    .option("--basis <all|filed>", "'filed' judges by the filed text alone (default: all)")
    .option("--securities <file>", "the round lots, tiers and groups of a log's symbols")
    .option("--out <dir>", `where the reports go (default: ${DEFAULT_OUT})`)
    .option("--config <file>", "take options from this file (default: bookcheck.config.json, if there is one)")
    .action(audit);
}

/** An engine that did not say what it can do is held to whatever the trace shows it doing. */
function assumedHello(rulebook: CheckableRulebook, options: Options): Hello {
  return {
    ...referenceHello([rulebook], options.fixSession?.settings),
    engine: "the engine in the trace",
    version: "",
  };
}

async function audit(file: string, flags: { config?: string; rulebook?: string[] }): Promise<void> {
  const startedAt = new Date();
  const options = resolveOptions(flags);
  const plan = await planFrom({ ...options, shard: undefined });
  if ((flags.rulebook?.length ?? 0) > 1) throw new UsageError("audit takes one --rulebook.");
  const named = await loadRulebooks(plan.rulebooks);
  const wanted = clauseFilter(plan.clauses, [...named, ...RULEBOOKS]);
  const out = options.out ?? DEFAULT_OUT;
  requireWritable(out);
  const { isFix, items } = await openTrace(file, options.fixSession);

  const audits = new Map<string, { auditor: Auditor; hello: Hello; isPlain: boolean }>();
  let current: Auditor | undefined;
  for await (const item of items) {
    if (item.type === "start") {
      const rulebook =
        (flags.rulebook && named[0]) ?? [...named, ...RULEBOOKS].find(({ id }) => id === item.start.rulebook);
      if (!rulebook)
        throw errorAt(
          file,
          item.line,
          `there is no rulebook ${JSON.stringify(item.start.rulebook)}. Name its file with --rulebook`,
        );
      const isPlain = isFix && item.start.securities.length === 0;
      const hello = item.hello ?? assumedHello(rulebook, options);
      const scope = { rulebook, hello, wanted, basis: plan.basis, securities: plan.securities };
      const key = `${rulebook.id} ${isPlain}`;
      current = audits.get(key)?.auditor ?? new Auditor(scope, isPlain);
      audits.set(key, { auditor: current, hello, isPlain });
    }
    await current?.take(item);
  }

  const parts = [...audits.values()].map(({ auditor, hello, isPlain }) => {
    const shown = isPlain ? { ...hello, features: [...auditor.used] } : hello;
    return { auditor, hello: shown, outcome: auditor.finish(shown) };
  });
  const [first] = parts;
  if (!first) throw new UsageError(`${file} holds no order to audit.`);
  const outcome: Outcome = {
    command: "audit",
    seed: 0,
    engine: engineFacts(first.hello),
    scope: {
      rulebooks: parts.map((part) => part.outcome.id),
      clauses: plan.clauses,
      basis: plan.basis,
      sessions: 0,
      trace: file,
    },
    interrupted: false,
    timings: { startedAt: startedAt.toISOString(), durationMs: Date.now() - startedAt.getTime() },
    replayFlags: replayFlags(
      { ...options, ...(!(options.engine ?? options.adapter ?? options.fix) && { engine: "YOUR-ENGINE" }) },
      flags.config,
    ),
    rulebooks: parts.map((part) => part.outcome),
    known: [],
    stale: [],
  };
  const { result, cases } = conclude(outcome);
  const quoting = parts.flatMap(({ auditor }) => [...auditor.times.rows.values()]);
  process.exitCode = publish(
    { result: { ...result, ...(quoting.length > 0 && { quoting }) }, cases },
    out,
    outcome.replayFlags,
  );
}
