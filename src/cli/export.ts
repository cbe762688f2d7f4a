import { join } from "node:path";
import type { Command } from "commander";
import { isOwnName } from "../../oracles/market/own-names.js";
import type { Settings } from "../../oracles/market/settings.js";
import { RULEBOOKS } from "../../oracles/rulebooks.js";
import { DEFAULT_SETTINGS } from "../../oracles/vocabulary.js";
import type { Hello } from "../../properties/engine.js";
import { generateAt } from "../../properties/generators/session.js";
import { expectationOf } from "../../properties/judge/expectation.js";
import type { Expected } from "../../properties/judge/expected.js";
import { referenceHello, withoutOptIns } from "../../properties/reference-engine.js";
import type { Scope } from "../../properties/scope.js";
import { count } from "../../reports/phrases.js";
import { watchChildren } from "../engines/children.js";
import { openEngine } from "../engines/open.js";
import { UsageError } from "../errors.js";
import { formatCase } from "../files/case-file.js";
import { writeAtomically } from "../files/write.js";
import { loadRulebooks } from "../rulebook-file.js";
import { scopesOf } from "../run/plan.js";
import { didYouMean } from "../spelling.js";
import { say } from "../terminal.js";
import { overlaid } from "../wire/declarations.js";
import { settingsSchema } from "../wire/schemas.js";
import { addEngineOptions, collect, engineSpec, type Options, resolveOptions } from "./engine-options.js";
import { addPlanOptions, planFrom } from "./plan-options.js";

interface Flags {
  readonly config?: string;
  readonly feature?: readonly string[];
  readonly setting?: readonly string[];
  readonly sessions: string;
  readonly out: string;
}

export function define(command: Command): void {
  addPlanOptions(addEngineOptions(command))
    .option("--sessions <n>", "sessions for each rulebook", "100")
    .option(
      "--feature <names>",
      "use only these features, separated by commas (default: the engine's, or all but restart and depth)",
      collect,
    )
    .option("--setting <name=value>", "a setting that the engine follows; repeatable", collect)
    .option("--out <dir>", "where the case files go", "bookcheck-cases")
    .action(exportCases);
}

/** What to generate for: the engine that is named, or else the reference with the default settings throughout. */
async function helloFor(
  options: Options,
  named: Awaited<ReturnType<typeof loadRulebooks>>,
  listsFeatures: boolean,
): Promise<Hello> {
  const spec = engineSpec(options);
  if (spec.kind === "reference") {
    const rulebooks = named.length > 0 ? named : RULEBOOKS;
    const hello = listsFeatures ? referenceHello(rulebooks) : withoutOptIns(referenceHello(rulebooks), rulebooks);
    return overlaid({ ...hello, features: hello.features.filter((feature) => feature !== "settings") }, spec.declare);
  }
  watchChildren();
  const engine = await openEngine(spec);
  await engine.close();
  return engine.hello;
}

function settingOf(pair: string): Partial<Settings> {
  const [name = "", ...value] = pair.split("=");
  const names = Object.keys(DEFAULT_SETTINGS);
  if (!names.includes(name) && !isOwnName(name))
    throw new UsageError(`--setting ${pair}: there is no such setting${didYouMean(name, names)}`);
  const parsed = settingsSchema.safeParse({ [name]: value.join("=") });
  if (!parsed.success) throw new UsageError(`--setting ${pair}: ${parsed.error.issues[0]?.message}`);
  return parsed.data;
}

/** Every event carries the reference's whole answer, and rules out each type of report that the answer lacks. */
function caseText(scope: Scope, seed: number, index: number): string {
  const { session, expected } = generateAt(scope, seed, index);
  const { features } = scope.hello;
  const types = [
    "cancelled",
    "routed",
    "rejected",
    ...(features.includes("quoting") ? ["obligation" as const] : []),
    ...(features.includes("registration") ? ["standing" as const] : []),
  ] as const;
  const steps = session.events.map((event, place) => {
    const { answer } = expected[place] as Expected;
    const absent = types
      .filter((type) => !answer.reports.some((report) => report.type === type))
      .map((type) => ({ type }));
    return { event, expect: { ...expectationOf(event, answer, answer, scope), absent } };
  });
  return formatCase({ title: `Session ${index + 1} of seed ${seed}.`, sessions: [{ start: session.start, steps }] });
}

async function exportCases(flags: Flags): Promise<void> {
  const options = resolveOptions(flags);
  const plan = await planFrom({ ...options, shard: undefined, basis: undefined });
  const named = await loadRulebooks(plan.rulebooks);
  const whole = await helloFor(options, named, flags.feature !== undefined);
  const features = flags.feature?.flatMap((list) => list.split(",")).filter((name) => name !== "");
  const unknown = features?.find((name) => !whole.features.includes(name) && name !== "settings");
  if (unknown !== undefined)
    throw new UsageError(`--feature ${unknown}: there is no such feature here${didYouMean(unknown, whole.features)}`);
  const settings = Object.assign({}, whole.settings, ...(flags.setting ?? []).map(settingOf));
  const scopes = scopesOf(plan, named, { ...whole, features: features ?? whole.features, settings });
  say(`Seed ${plan.seed}`);
  for (const scope of scopes) {
    for (let index = 0; index < plan.sessions; index++) {
      const name = `${String(index + 1).padStart(5, "0")}.jsonl`;
      writeAtomically(join(flags.out, scope.rulebook.id, name), caseText(scope, plan.seed, index));
    }
  }
  say(`Wrote ${count(plan.sessions * scopes.length, "case file")} to ${flags.out}.`);
}
