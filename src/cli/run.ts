import type { Command } from "commander";
import { figure } from "../../reports/phrases.js";
import { watchChildren } from "../engines/children.js";
import { openEngine } from "../engines/open.js";
import { EXIT, UsageError } from "../errors.js";
import { requireWritable } from "../files/write.js";
import { loadRulebooks } from "../rulebook-file.js";
import { addToBaseline, casesOf, readBaseline } from "../run/baseline.js";
import type { Progress } from "../run/campaign.js";
import { check, withUnreachable } from "../run/check.js";
import { conclude } from "../run/conclude.js";
import { DEFAULT_OUT, OutFolder } from "../run/out-folder.js";
import { DEFAULT_SESSIONS, rangeOf, scopesOf } from "../run/plan.js";
import { announcer, publish } from "../run/publish.js";
import { recorder } from "../run/record.js";
import { replayFlags } from "../run/replay-command.js";
import { withoutSecrets } from "../run/secrets.js";
import { removeShard, storeShard } from "../run/shards.js";
import { inputsOf, testedWith } from "../run/tested.js";
import { closeThreads, type StartingThread, startThreads } from "../run/threads.js";
import { exitNow, interruption, progressLine, say } from "../terminal.js";
import { addBuildOption, addEngineOptions, engineSpec, resolveOptions } from "./engine-options.js";
import { addPlanOptions, addVerdictOptions, planFrom } from "./plan-options.js";
import { selfCheckNotice } from "./self-check.js";

interface Flags {
  readonly config?: string;
  readonly waive?: string;
}

/** With `--bail`, so many sessions of each rulebook are played before further workers start. */
const SESSIONS_BEFORE_THREADS = 100;

export function define(command: Command): void {
  addVerdictOptions(addPlanOptions(addBuildOption(addEngineOptions(command))))
    .option("--sessions <n>", `sessions for each rulebook (default: ${DEFAULT_SESSIONS})`)
    .option("--basis <all|filed>", "'filed' judges by the filed text alone (default: all)")
    .option("--out <dir>", `where the reports go (default: ${DEFAULT_OUT})`)
    .option("--baseline <file>", "known failures, which do not fail the run")
    .option("--waive <reason>", "add this run's findings to the baseline, with this reason")
    .option("--bail", "stop at the first finding that would fail the run")
    .option("--workers <n>", "engine processes to use (default: one for each core)")
    .option("--shard <i/n>", "play the i-th of n parts, counting from 1, for `bookcheck merge`")
    .option("--record <file>", "write every event and answer as a trace, for `bookcheck audit`")
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const options = resolveOptions(flags);
  const spec = engineSpec(options);
  const plan = await planFrom(options);
  const { waive } = flags;
  if (waive !== undefined && (options.baseline === undefined || waive.trim() === "" || plan.shard)) {
    throw new UsageError("--waive needs a reason, a --baseline file to write to, and a whole run, not a shard.");
  }
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline, waive !== undefined);
  const named = await loadRulebooks(plan.rulebooks);
  const out = new OutFolder(options.out ?? DEFAULT_OUT, baseline && casesOf(baseline));
  requireWritable(out.path);
  out.clear();
  removeShard(out.path);
  const inputs = inputsOf(options, plan, baseline);
  say(`Seed ${plan.seed}`);
  const selfCheck = spec.kind === "reference" ? selfCheckNotice(named, flags.config) : undefined;
  if (selfCheck) say(selfCheck);

  watchChildren();
  const stopped = interruption();
  const engine = await Promise.race([
    openEngine(spec, (options.workers ?? 1) > 1 ? 0 : undefined),
    stopped.then(() => exitNow(EXIT.inconclusive)),
  ]);
  const { hello } = engine;
  let threads: StartingThread[] = [];
  // Most faults show in the first sessions, before a further worker would be ready, and starting it only slows those.
  let needThreads = (_isNeeded: boolean) => {};
  const whenNeeded = options.bail ? new Promise<boolean>((resolve) => (needThreads = resolve)) : undefined;
  try {
    const scopes = scopesOf(plan, named, hello);
    const [from, to] = rangeOf(plan);
    const total = (to - from) * scopes.length;
    // A trace must be in order.
    const workers = options.record === undefined ? options.workers : 1;
    threads = startThreads({ spec, plan, hello, workers, sessions: total, whenNeeded });
    const announce = announcer(out);
    const tested = testedWith(inputs, hello);
    const replaying = replayFlags(options, flags.config);
    const found = await check(plan, scopes, engine, {
      baseline,
      workers: threads,
      bail: options.bail,
      onFound: (sofar) => announce(conclude({ ...sofar, selfCheck, tested })),
      interruption: stopped,
      replayFlags: replaying.map((word) => withoutSecrets(word)),
      onPlayed: options.record === undefined ? undefined : recorder(options.record, hello),
      onProgress: (progress) => {
        if (progress.sessions >= SESSIONS_BEFORE_THREADS * scopes.length) needThreads(true);
        progressLine(progressText(progress, total));
      },
    });
    progressLine("");
    const outcome = withUnreachable({ ...found, selfCheck, tested }, plan, scopes, spec.kind === "fix");
    const conclusion = conclude(outcome);
    if (plan.shard) storeShard(out.path, outcome, plan);
    process.exitCode = publish(conclusion, out, replaying, options);
    if (outcome.interrupted) await exitNow(process.exitCode);
    if (baseline && waive !== undefined) {
      await addToBaseline(baseline, conclusion, waive, { scopes, engine });
      say(`The baseline ${baseline.path} now knows these findings. Commit it with its cases.`);
    }
  } finally {
    needThreads(false);
    progressLine("");
    await Promise.all([engine.close(), closeThreads(threads)]);
  }
}

const progressText = ({ sessions, events }: Progress, total: number) =>
  `Checking: ${Math.floor((100 * sessions) / total)}%, ${figure(events)} events`;
