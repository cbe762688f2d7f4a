import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { Command } from "commander";
import { calibrate } from "../../properties/calibration/calibrate.js";
import { count } from "../../reports/phrases.js";
import { conclusionLines } from "../calibrate/print.js";
import { writeDeclarations } from "../calibrate/write.js";
import { CONFIG_FILE, type Config, isRulebookFile, readConfig } from "../config.js";
import { watchChildren } from "../engines/children.js";
import { asDeclared, openUndeclared } from "../engines/open.js";
import { EXIT } from "../errors.js";
import { requireWritable } from "../files/write.js";
import { loadRulebooks } from "../rulebook-file.js";
import { scopesOf } from "../run/plan.js";
import { exitNow, interruption, say } from "../terminal.js";
import { overlaid } from "../wire/declarations.js";
import { type Declarations, printDeclarations } from "../wire/hello.js";
import { addEngineOptions, collect, namesEngine, requireEngine, resolveOptions } from "./engine-options.js";
import { planFrom } from "./plan-options.js";

interface Flags {
  readonly config?: string;
  readonly write?: string | true;
  readonly suggest: boolean;
}

export function define(command: Command): void {
  addEngineOptions(command)
    .option("--write [file]", `add what is found to this config, under "declare" (default: the config in use)`)
    .option(
      "--rulebook <id|file>",
      "ask under this rulebook; repeatable (default: all that the engine declares)",
      collect,
    )
    .option("--securities <file>", "trade the first of these securities, and invent none")
    .option("--no-suggest", "do not try the features that the engine does not declare")
    .addHelpText("after", "\nExit codes: 0 all is explained, 1 some answers fit no declaration, 2 could not run.")
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const target = flags.write === true ? (flags.config ?? CONFIG_FILE) : flags.write;
  const stored = target !== undefined && existsSync(target) ? readConfig(target) : undefined;
  // The file to be written is the one that later runs will read, so it serves as the config if it names an engine.
  const serves = stored && (namesEngine(stored) || !existsSync(CONFIG_FILE));
  const isNew = target !== undefined && !stored && flags.config === target;
  const options = resolveOptions({
    ...flags,
    config: isNew ? undefined : (flags.config ?? (serves ? target : undefined)),
  });
  const declared = overlaid(options.declare ?? {}, stored?.declare);
  const spec = { ...requireEngine(options), declare: declared };
  const plan = { ...(await planFrom(options)), clauses: [], basis: "all" as const };
  const named = await loadRulebooks(plan.rulebooks);
  if (target !== undefined) requireWritable(dirname(target));

  watchChildren();
  interruption().then(() => exitNow(EXIT.inconclusive));
  const undeclared = await openUndeclared(spec, { seeksLimits: true });
  const engine = asDeclared(undeclared, spec);
  const { declarations, conclusions, questions } = await (async () => {
    try {
      const claimed = Object.entries(undeclared.hello.settings).filter(
        ([name]) => !(name in (declared.settings ?? {})),
      );
      return await calibrate(engine, scopesOf(plan, named, engine.hello), {
        claimed: Object.fromEntries(claimed),
        suggests: flags.suggest,
      });
    } finally {
      await engine.close();
    }
  })();

  for (const line of conclusionLines(conclusions)) say(line);
  const total = (outcome: string) => conclusions.filter((each) => each.outcome === outcome).length;
  const name = `${engine.hello.engine} ${engine.hello.version}`.trim();
  const found = `${total("declared")} to declare, ${total("suggested")} suggested, ${total("unexplained")} unexplained`;
  say(`Asked ${name} ${count(questions, "question")}: ${found}.`);
  if (total("declared") > 0) say(`  "declare": ${JSON.stringify(printDeclarations(declarations))}`);
  if (target !== undefined) {
    // Whatever another config declared was taken as given, so the written one needs it too.
    const inherited = Object.entries(declared).filter(
      ([field]) => field === "settings" || !(field in (stored?.declare ?? {})),
    );
    writeDeclarations(
      target,
      overlaid<Declarations>(Object.fromEntries(inherited), declarations),
      wayIn(options, target),
    );
    const flag = resolve(target) === resolve(CONFIG_FILE) ? "" : " with --config and that file";
    say(
      `${total("declared") > 0 ? "Wrote that to" : "There is nothing to add to"} ${target}. Next, use \`bookcheck run\`${flag}.`,
    );
  } else if (total("declared") > 0) {
    say("Check that each is meant. Then use --write to put them in the config.");
  }
  process.exitCode = total("unexplained") > 0 ? EXIT.fail : EXIT.pass;
}

/** What a new config needs in order to reach the same engine. Its paths are relative to itself. */
function wayIn({ engine, adapter, fix, fixSession, timeout, rulebook, securities }: Config, target: string): object {
  const beside = (path: string | undefined) => path && relative(dirname(target), path).replace(/^(?!\.\.\/)/, "./");
  return {
    engine,
    adapter: beside(adapter),
    fix,
    fixSession,
    timeout,
    rulebook: rulebook?.map((name) => (isRulebookFile(name) ? beside(name) : name)),
    securities: beside(securities),
  };
}
