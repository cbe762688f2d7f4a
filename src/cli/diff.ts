import { join } from "node:path";
import type { Command } from "commander";
import { declaredAs, rulebooksNamed } from "../../oracles/rulebooks.js";
import type { Engine } from "../../properties/engine.js";
import { referenceEngine, referenceHello, withoutOptIns } from "../../properties/reference-engine.js";
import type { CheckableRulebook } from "../../properties/scope.js";
import { renderDiffHtml } from "../../reports/html.js";
import { renderDiff } from "../../reports/terminal.js";
import { diff } from "../diff/diff.js";
import type { Parties } from "../diff/parting.js";
import { watchChildren } from "../engines/children.js";
import { openEngine } from "../engines/open.js";
import { EXIT, UsageError } from "../errors.js";
import { requireWritable, writeAtomically } from "../files/write.js";
import { loadRulebooks } from "../rulebook-file.js";
import { type Plan, scopesOf } from "../run/plan.js";
import { say, terminalOptions } from "../terminal.js";
import { checkFlags, engineSpec } from "./engine-options.js";
import { addPlanOptions, planFrom } from "./plan-options.js";

interface Flags {
  readonly engines?: boolean;
  readonly adapters?: boolean;
  readonly out: string;
}

export function define(command: Command): void {
  addPlanOptions(command)
    .argument("<a>", "a rulebook's id or file; with --engines a command, and with --adapters a module")
    .argument("<b>", "the other side")
    .option("--engines", "compare two engine commands, under --rulebook or else the last rulebook that both declare")
    .option("--adapters", "compare two adapter modules, likewise")
    .option("--sessions <n>", "sessions generated for each side", "1500")
    .option("--timeout <seconds>", "how long to wait for each reply (default: 5)")
    .option("--out <dir>", "where the reports go", "bookcheck-diff")
    .addHelpText("after", "\nExit codes: 0 no difference, 1 they differ, 2 could not run, 3 nothing was tried.")
    .action(run);
}

async function rulebookParties(names: readonly [string, string]): Promise<Parties> {
  const rulebooks = (await Promise.all(names.map((name) => loadRulebooks([name])))).flat();
  const { features } = withoutOptIns(referenceHello(rulebooks), rulebooks);
  const party = (place: 0 | 1) => {
    const rulebook = rulebooks[place] as CheckableRulebook;
    const engine = referenceEngine([rulebook]);
    return { name: names[place], rulebook, engine: { ...engine, hello: { ...engine.hello, features } } };
  };
  return [party(0), party(1)];
}

async function engineParties(
  names: readonly [string, string],
  [a, b]: readonly Engine[],
  plan: Plan,
): Promise<Parties> {
  if (!a || !b || plan.rulebooks.length > 1) throw new UsageError("Two engines are compared under one --rulebook.");
  const common = rulebooksNamed(a.hello.rulebooks).filter((each) => declaredAs(each, b.hello.rulebooks));
  const rulebook = (await loadRulebooks(plan.rulebooks))[0] ?? common.at(-1);
  if (!rulebook) throw new UsageError("The two engines declare no rulebook in common.");
  for (const { hello } of [a, b]) scopesOf(plan, [rulebook], hello);
  return [
    { name: names[0], engine: a, rulebook },
    { name: names[1], engine: b, rulebook },
  ];
}

async function run(a: string, b: string, flags: Flags): Promise<void> {
  const options = checkFlags(flags);
  const plan = await planFrom(options);
  if (flags.engines && flags.adapters) throw new UsageError("--engines and --adapters cannot go together.");
  const way = flags.engines ? "engine" : flags.adapters ? "adapter" : undefined;
  if (!way && plan.rulebooks.length > 0) throw new UsageError("--rulebook goes with --engines or --adapters.");
  requireWritable(flags.out);
  say(`Seed ${plan.seed}`);
  const engines: Engine[] = [];
  try {
    if (way) {
      watchChildren();
      for (const name of [a, b]) engines.push(await openEngine(engineSpec({ [way]: name, timeout: options.timeout })));
    }
    const parties = await (way ? engineParties([a, b], engines, plan) : rulebookParties([a, b]));
    const { result, cases } = await diff(parties, plan);
    process.stdout.write(`\n${renderDiff(result, terminalOptions())}`);
    const files = [
      ...cases,
      ["diff.html", renderDiffHtml(result)],
      ["diff.json", `${JSON.stringify(result, null, 1)}\n`],
    ] as const;
    for (const [path, text] of files) writeAtomically(join(flags.out, path), text);
    say(`Reports: ${join(flags.out, "diff.html")}, with diff.json and the cases beside it.`);
    process.exitCode =
      result.differences.length > 0 ? EXIT.fail : result.totals.events > 0 ? EXIT.pass : EXIT.inconclusive;
  } finally {
    await Promise.all(engines.map((engine) => engine.close()));
  }
}
