import { join } from "node:path";
import { describe, test } from "vitest";
import type { Engine } from "../properties/engine.js";
import { isTolerated } from "../reports/faults.js";
import type { ClauseResult, Finding, RunResult } from "../reports/model.js";
import { renderFinding } from "../reports/terminal.js";
import { checkFlags } from "./cli/engine-options.js";
import { configSchema } from "./config.js";
import { type AdapterHello, type AdapterSource, adapterEngine } from "./engines/adapter.js";
import { watchChildren } from "./engines/children.js";
import { declaring } from "./engines/declaring.js";
import { openEngine } from "./engines/open.js";
import { UsageError } from "./errors.js";
import { writeAtomically } from "./files/write.js";
import { loadRulebooks } from "./rulebook-file.js";
import { casesOf, readBaseline } from "./run/baseline.js";
import { check } from "./run/check.js";
import { conclude } from "./run/conclude.js";
import { DEFAULT_OUT, OutFolder } from "./run/out-folder.js";
import { anySeed, DEFAULT_SESSIONS, type Plan, scopesOf } from "./run/plan.js";
import { replayCommand, replayFlags } from "./run/replay-command.js";
import { withoutSecrets } from "./run/secrets.js";
import { inputsOf, testedWith } from "./run/tested.js";
import { didYouMean } from "./spelling.js";
import { complaint, firstComplaint } from "./wire/complaints.js";
import type { Declarations } from "./wire/hello.js";

/** Name the engine by `adapter` or by `engine`. The rest are as the flags of `bookcheck run`. */
export interface ConformanceOptions {
  /** An adapter, a function that makes one, or the path of a module that exports either. */
  readonly adapter?: AdapterSource | string;
  /** A shell command. */
  readonly engine?: string;
  /** Any of hello's fields, in place of the engine's own: the value of the config's key `declare`. */
  readonly declare?: Partial<AdapterHello>;
  readonly rulebooks?: readonly string[];
  readonly clauses?: readonly string[];
  readonly basis?: "all" | "filed";
  /** `defect` skips the tests of clauses that have only differences from our model. */
  readonly failOn?: "defect" | "difference";
  readonly seed?: number;
  readonly sessions?: number;
  readonly baseline?: string;
  readonly out?: string;
  readonly timeoutSeconds?: number;
}

const OPTIONS = "adapter engine declare rulebooks clauses basis failOn seed sessions baseline out timeoutSeconds".split(
  " ",
);

/** A test file may be plain JavaScript, where a misspelt option would quietly check something else. */
function requireSound(options: ConformanceOptions): void {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`describeConformance has no option ${JSON.stringify(unknown)}${didYouMean(unknown, OPTIONS)}`);
  const list = (["rulebooks", "clauses"] as const).find((name) => !Array.isArray(options[name] ?? []));
  if (list) throw new UsageError(`describeConformance takes ${list} as an array.`);
  const { seed, sessions, basis, failOn, timeoutSeconds: timeout } = options;
  checkFlags({ seed, sessions, basis, failOn, timeout });
}

function readDeclarations({ declare }: ConformanceOptions): Declarations | undefined {
  const parsed = configSchema.safeParse({ declare }, { error: complaint });
  if (!parsed.success) throw new UsageError(`describeConformance: ${firstComplaint(parsed.error.issues).cause}`);
  return parsed.data.declare;
}

function open({ adapter, engine, timeoutSeconds = 5 }: ConformanceOptions): Promise<Engine> {
  const timeoutMs = timeoutSeconds * 1000;
  if ((adapter === undefined) === (engine === undefined))
    throw new UsageError("Give describeConformance either `adapter` or `engine`.");
  watchChildren();
  if (engine !== undefined) return openEngine({ kind: "command", command: engine, timeoutMs });
  return typeof adapter === "string"
    ? openEngine({ kind: "module", path: adapter, timeoutMs })
    : adapterEngine(adapter as AdapterSource, { timeoutMs });
}

async function run(options: ConformanceOptions, out: string): Promise<RunResult> {
  const { rulebooks = [], clauses = [], basis = "all", seed = anySeed(), sessions = DEFAULT_SESSIONS } = options;
  const plan: Plan = { rulebooks, clauses, basis, seed, sessions, failOn: options.failOn };
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const named = await loadRulebooks(rulebooks);
  const adapter =
    typeof options.adapter === "object" || typeof options.adapter === "function"
      ? "YOUR-ADAPTER-MODULE"
      : options.adapter;
  const declarations = readDeclarations(options);
  // A case replays only under the same declarations, so the command that is printed is given them in a config.
  const config = declarations && join(out, "replay.config.json");
  const flags = replayFlags({ engine: options.engine, adapter, rulebook: [...rulebooks] }, config);
  const folder = new OutFolder(out, baseline && casesOf(baseline));
  folder.clear();
  if (config) writeAtomically(config, `${JSON.stringify({ declare: options.declare }, null, 2)}\n`);
  const engine = declaring(await open(options), declarations);
  try {
    const stored = flags.map((word) => withoutSecrets(word));
    const found = await check(plan, scopesOf(plan, named, engine.hello), engine, { baseline, replayFlags: stored });
    const inputs = inputsOf({ engine: options.engine, adapter, declare: declarations }, plan, baseline);
    const conclusion = conclude({ ...found, tested: testedWith(inputs, engine.hello) });
    folder.write(conclusion);
    const findings = conclusion.result.findings.map((each) => ({
      ...each,
      replay: replayCommand(flags, join(out, each.case)),
    }));
    return { ...conclusion.result, findings };
  } finally {
    await engine.close();
  }
}

function failWith(findings: readonly Finding[], seed: number): never {
  throw new Error(
    `Seed ${seed}\n\n${findings.map((finding) => renderFinding(finding, { color: false, width: 110 })).join("\n")}`,
  );
}

function testClause(
  clause: ClauseResult,
  findings: readonly Finding[],
  { waived, seed, scope, verdict }: RunResult,
): void {
  const { id, status, basis, rulebook } = clause;
  const concerns = (finding: Finding) =>
    finding.rulebook === rulebook && (finding.clause === id || finding.alsoBreaks.includes(id));
  test(`${id} (${basis})`, (context) => {
    if (clause.waived) context.skip(`waived: ${waived.find(({ finding }) => concerns(finding))?.reason}`);
    const own = findings.filter(concerns);
    if (status === "fail" && isTolerated(scope, own)) context.skip(`a difference: ${own[0]?.summary}`);
    if (status === "fail") failWith(own, seed);
    // A pass with such a clause is one whose sessions were lost to a failure that the user lets pass.
    if (status === "unexercised" && verdict === "pass") context.skip(`unexercised: ${clause.reason}`);
    if (status === "unexercised")
      throw new Error(clause.reason ?? `No session of seed ${seed} exercised ${id}, so there is no evidence for it.`);
    if (status !== "pass") context.skip(`${status}: ${clause.reason}`);
  });
}

/** Checks an engine, and gives a test for each clause of each rulebook. Await it at the top of a test file. */
export async function describeConformance(options: ConformanceOptions): Promise<void> {
  requireSound(options);
  const result = await run(options, options.out ?? DEFAULT_OUT);
  for (const rulebook of result.scope.rulebooks) {
    const findings = result.findings.filter((finding) => finding.rulebook === rulebook);
    describe(`${result.engine.name} under ${rulebook}`, () => {
      const clauses = result.clauses.filter((clause) => clause.rulebook === rulebook);
      for (const clause of clauses) testClause(clause, findings, result);
      for (const finding of findings.filter(({ clause }) => !clauses.some(({ id }) => id === clause))) {
        test(finding.clause, () => failWith([finding], result.seed));
      }
    });
  }
  // Every clause may have been skipped, or the run given up, and that is no pass.
  if (result.verdict === "inconclusive") {
    test("the run gives enough evidence for a verdict", () => {
      throw new Error(["The run is inconclusive.", ...result.qualifications].join(" "));
    });
  }
}
