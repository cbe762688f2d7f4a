import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { withDeclaredTick } from "../../oracles/rulebook.js";
import { BUILT_IN, CATALOGUED, declaredAs, rulebookNamed, whyNotComposed } from "../../oracles/rulebooks.js";
import { featuresOf } from "../../oracles/vocabulary.js";
import type { Case } from "../../properties/case.js";
import type { Hello } from "../../properties/engine.js";
import type { CheckableRulebook, Scope } from "../../properties/scope.js";
import { replayCase } from "../../properties/triage/replay.js";
import { renderFinding } from "../../reports/terminal.js";
import { watchChildren } from "../engines/children.js";
import { openEngine } from "../engines/open.js";
import { EXIT, UsageError } from "../errors.js";
import { readCase } from "../files/case-file.js";
import { ownSettingsProblem } from "../rulebook/own-settings.js";
import { loadRulebooks } from "../rulebook-file.js";
import { draftOf } from "../run/draft.js";
import { didYouMean } from "../spelling.js";
import { exitNow, interruption, say, terminalOptions } from "../terminal.js";
import { addEngineOptions, collect, engineSpec, resolveOptions } from "./engine-options.js";

export function define(command: Command): void {
  addEngineOptions(command)
    .argument("<file...>", "case files, or folders of them")
    .option("--rulebook <file>", "a rulebook of your own that the cases name; repeatable", collect)
    .action(replay);
}

function filesIn(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".jsonl"));
  if (names.length === 0) throw new UsageError(`${path} holds no case file (*.jsonl).`);
  return names.sort().map((name) => join(path, name));
}

/**
 * An engine that does not declare a user's rulebook is sent the id of the one that it is built on, so a case may carry
 * either id. One that has a feature or a clause which only the user's rulebook has is about that rulebook.
 */
function scopeFor(id: string, source: Case, named: readonly CheckableRulebook[], hello: Hello): Scope | undefined {
  const builtIn = rulebookNamed(id);
  const steps = source.sessions.flatMap((session) => session.steps);
  const features = steps.flatMap(({ event }) => (event.type === "order" ? featuresOf(event) : []));
  const isAbout = (own: CheckableRulebook) =>
    own.builtOn === builtIn?.builtOn &&
    (features.some((each) => own.features.has(each) && !builtIn.features.has(each)) ||
      source.clauses?.some((each) => own.clauses.has(each) && !builtIn.clauses.has(each)));
  const rulebook =
    named.find(isAbout) ??
    named.find((each) => declaredAs(each, hello.rulebooks) === id) ??
    named.find((each) => each.id === id) ??
    builtIn;
  return rulebook && declaredAs(rulebook, hello.rulebooks) !== undefined
    ? { rulebook: withDeclaredTick(rulebook, hello.tick), hello }
    : undefined;
}

async function replay(paths: readonly string[], flags: { config?: string }): Promise<void> {
  const options = resolveOptions(flags);
  const named = await loadRulebooks(options.rulebook ?? []);
  const ids = [...named, ...BUILT_IN].map(({ id }) => id);
  const cases = paths.flatMap(filesIn).map((file) => ({ file, source: readCase(file) }));
  for (const { file, source } of cases) {
    for (const { start, steps } of named.length > 0 ? source.sessions : []) {
      const problem = ownSettingsProblem(start.settings, named);
      if (problem) throw new UsageError(`${file}:${(steps[0]?.line ?? 2) - 1}: ${problem}`);
    }
    const unknown = source.sessions.find(
      ({ start }) => !ids.includes(start.rulebook) && !rulebookNamed(start.rulebook),
    );
    if (!unknown) continue;
    const { rulebook } = unknown.start;
    const advice = didYouMean(rulebook, ids) || ". If it is your own, name its file with --rulebook.";
    const problem = whyNotComposed(rulebook) ?? `there is no rulebook ${JSON.stringify(rulebook)}${advice}`;
    throw new UsageError(`${file}:${(unknown.steps[0]?.line ?? 2) - 1}: ${problem}`);
  }

  watchChildren();
  interruption().then(() => exitNow(EXIT.inconclusive));
  const spec = engineSpec(options);
  // The reference takes on whichever mixtures the cases name, and has every feature, since a case may test a refusal.
  const inCases = cases.flatMap(({ source }) => source.sessions.map(({ start }) => start.rulebook));
  const mixtures = [...new Set([...inCases, ...CATALOGUED.map(({ id }) => id)])].filter((id) => !ids.includes(id));
  const engine = await openEngine(
    spec.kind === "reference" ? { ...spec, rulebooks: [...spec.rulebooks, ...mixtures] } : spec,
  );
  const counts = { passed: 0, failed: 0, skipped: 0 };
  try {
    for (const { file, source } of cases) {
      const play = () => replayCase(source, engine, (id) => scopeFor(id, source, named, engine.hello));
      let replayed = await play();
      if (replayed.status === "failed" && !replayed.counterexample.breakdown && file !== cases[0]?.file) {
        await engine.restart();
        const again = await play();
        if (again.status === "failed") replayed = again;
        else
          replayed = {
            ...replayed,
            counterexample: {
              ...replayed.counterexample,
              hint: "It passes in a new process, so something outlives `start`.",
            },
          };
      }
      counts[replayed.status]++;
      if (replayed.status === "passed") say(`pass  ${file}`);
      else if (replayed.status === "skipped") say(`skip  ${file}: ${replayed.reason}`);
      else {
        say(`FAIL  ${file}${replayed.line === undefined ? "" : `:${replayed.line}`}`);
        const { finding } = draftOf(replayed.scope, replayed.counterexample, 0);
        process.stdout.write(
          `\n${renderFinding({ ...finding, case: file, key: "", fingerprints: [], replay: "" }, terminalOptions())}\n`,
        );
      }
    }
  } finally {
    await engine.close();
  }
  say(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
  process.exitCode = counts.failed > 0 ? EXIT.fail : counts.passed > 0 ? EXIT.pass : EXIT.inconclusive;
}
