import { setImmediate as nextTurn } from "node:timers/promises";
import type { Command } from "commander";
import { count } from "../../reports/phrases.js";
import { watchChildren } from "../engines/children.js";
import { openEngine } from "../engines/open.js";
import { UsageError } from "../errors.js";
import { requireWritable } from "../files/write.js";
import { Fuzzer } from "../fuzz/fuzzer.js";
import { loadRulebooks } from "../rulebook-file.js";
import { casesOf, readBaseline, replayBaseline } from "../run/baseline.js";
import { conclude } from "../run/conclude.js";
import { featureCaveats } from "../run/idle-features.js";
import { DEFAULT_OUT, OutFolder } from "../run/out-folder.js";
import { engineFacts } from "../run/outcome.js";
import { scopesOf } from "../run/plan.js";
import { announcer, publish } from "../run/publish.js";
import { replayFlags } from "../run/replay-command.js";
import { withoutSecrets } from "../run/secrets.js";
import { inputsOf, testedWith } from "../run/tested.js";
import { closeThreads, type StartingThread, startThreads } from "../run/threads.js";
import { shared, type Worker } from "../run/worker.js";
import { exitNow, interruption, progressLine, say } from "../terminal.js";
import { addBuildOption, addEngineOptions, engineSpec, resolveOptions } from "./engine-options.js";
import { addPlanOptions, addVerdictOptions, planFrom } from "./plan-options.js";
import { selfCheckNotice } from "./self-check.js";

const UNITS_MS: Readonly<Record<string, number>> = { s: 1_000, m: 60_000, h: 3_600_000 };
const DEFAULT_CORPUS = "bookcheck-corpus";

export function define(command: Command): void {
  addVerdictOptions(addPlanOptions(addBuildOption(addEngineOptions(command))))
    .option("--time <duration>", "how long to go on, such as 90s, 10m or 2h (default: 1m)")
    .option("--corpus <dir>", `the sessions to resume from and add to (default: ${DEFAULT_CORPUS})`)
    .option("--workers <n>", "engine processes to use (default: one for each core)")
    .option("--basis <all|filed>", "'filed' judges by the filed text alone (default: all)")
    .option("--baseline <file>", "known failures, which do not fail the run")
    .option("--out <dir>", `where the reports go (default: ${DEFAULT_OUT})`)
    .action(fuzz);
}

function durationMs(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(text) ?? [];
  if (!Number(amount)) throw new UsageError(`--time ${JSON.stringify(text)}: write a duration such as 90s, 10m or 2h`);
  return Number(amount) * (UNITS_MS[unit || "s"] as number);
}

async function fuzz(flags: { config?: string }): Promise<void> {
  const options = resolveOptions(flags);
  const { corpus = DEFAULT_CORPUS } = options;
  const plan = await planFrom({ ...options, shard: undefined });
  const timeMs = durationMs(options.time ?? "1m");
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const named = await loadRulebooks(plan.rulebooks);
  const out = new OutFolder(options.out ?? DEFAULT_OUT, baseline && casesOf(baseline));
  for (const folder of [out.path, corpus]) requireWritable(folder);
  out.clear();
  const inputs = inputsOf({ ...options, bail: undefined }, plan, baseline);
  say(`Seed ${plan.seed}`);
  watchChildren();
  const spec = engineSpec(options);
  const selfCheck = spec.kind === "reference" ? selfCheckNotice(named, flags.config) : undefined;
  if (selfCheck) say(selfCheck);
  const engine = shared(await openEngine(spec, (options.workers ?? 1) > 1 ? 0 : undefined));
  let threads: StartingThread[] = [];
  try {
    const startedAt = new Date();
    const scopes = scopesOf(plan, named, engine.hello);
    const fuzzers = scopes.map((_, place) => new Fuzzer(scopes, place, engine, { seed: plan.seed, corpus, warn: say }));
    threads = startThreads({
      spec,
      plan,
      hello: engine.hello,
      workers: options.workers,
      sessions: Number.POSITIVE_INFINITY,
    });
    const known = baseline ? await replayBaseline(baseline, scopes, engine) : { known: [], stale: [] };
    const replaying = replayFlags(options, flags.config);
    const sofar = (interrupted: boolean) =>
      conclude({
        command: "fuzz",
        seed: plan.seed,
        engine: engineFacts(engine.hello),
        scope: {
          rulebooks: scopes.map(({ rulebook }) => rulebook.id),
          clauses: plan.clauses,
          basis: plan.basis,
          sessions: 0,
          ...(plan.failOn === "defect" && { failOn: plan.failOn }),
        },
        interrupted,
        timings: { startedAt: startedAt.toISOString(), durationMs: Date.now() - startedAt.getTime() },
        replayFlags: replaying.map((word) => withoutSecrets(word)),
        tested: testedWith(inputs, engine.hello),
        rulebooks: fuzzers.map((fuzzer) => fuzzer.outcome()),
        selfCheck,
        caveats: [...featureCaveats(scopes), ...(engine.caveats ?? [])],
        ...known,
      });
    const announce = announcer(out);
    const leftMs = () => startedAt.getTime() + timeMs - Date.now();
    const work = async (worker?: Worker) => {
      for (let turn = 0; leftMs() > 0 && !fuzzers.every(({ gaveUp }) => gaveUp); turn++) {
        const fuzzer = fuzzers[turn % fuzzers.length] as Fuzzer;
        if (!fuzzer.gaveUp && (await fuzzer.turn(worker))) announce(sofar(true));
        const events = fuzzers.reduce((total, { progress }) => total + progress.tally.events, 0);
        progressLine(`Fuzzing: ${count(events, "event")}, ${Math.ceil(leftMs() / 1000)} s left`);
        await nextTurn();
      }
    };
    const working = Promise.all([work(), ...threads.map((thread) => thread.then((worker) => worker && work(worker)))]);
    const interrupted = await Promise.race([working.then(() => false), interruption().then(() => true)]);
    progressLine("");
    process.exitCode = publish(sofar(interrupted), out, replaying, options);
    if (interrupted) await exitNow(process.exitCode);
  } finally {
    await Promise.all([engine.close(), closeThreads(threads)]);
  }
}
