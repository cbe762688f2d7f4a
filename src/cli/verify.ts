import { existsSync, realpathSync } from "node:fs";
import { dirname, sep } from "node:path";
import type { Command } from "commander";
import { count } from "../../reports/phrases.js";
import { bold, joined, Layout, type Style } from "../../reports/terminal/layout.js";
import { engineName, given } from "../../reports/tested.js";
import { triedPhrase, verdictOf } from "../../reports/verdict.js";
import { CONFIG_FILE } from "../config.js";
import { watchChildren } from "../engines/children.js";
import { EXIT, UsageError } from "../errors.js";
import { reportIn } from "../files/report-file.js";
import { exitNow, interruption, progressLine, say, terminalOptions } from "../terminal.js";
import { readVerifiable, type Verifiable, type Verification, verify } from "../verify/verify.js";
import { addBuildOption, addEngineOptions, collect, engineSpec, resolveOptions } from "./engine-options.js";

export function define(command: Command): void {
  addBuildOption(addEngineOptions(command))
    .argument("<dir>", "a report's folder")
    .option("--rulebook <file>", "a rulebook file that the run used; repeatable", collect)
    .option("--workers <n>", "engine processes to use (default: one for each core)")
    .addHelpText("after", "\nExit codes: 0 verified, 1 the answers or the reports differ, 2 cannot tell.")
    .action(async (folder: string, flags: { config?: string }) => {
      try {
        await run(folder, flags);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        throw new UsageError(`cannot verify ${folder}: ${error.message}`, { cause: error.cause });
      } finally {
        progressLine("");
      }
    });
}

async function run(folder: string, flags: { config?: string }): Promise<void> {
  const path = reportIn(folder);
  const stored = readVerifiable(path);
  // A config names commands, and one that came with the report is the report's word and not the user's.
  const isInside = (realpathSync(".") + sep).startsWith(realpathSync(dirname(path)) + sep);
  if (flags.config === undefined && isInside && existsSync(CONFIG_FILE))
    throw new UsageError(`${CONFIG_FILE} lies in the report's own folder. If you trust it, name it with --config.`);
  const options = resolveOptions(flags);
  const spec = engineSpec(options);
  if (spec.kind === "reference" && !stored.selfCheck)
    throw new UsageError("name the engine with --engine, --adapter or --fix. A command in a report is never run.");
  const { build = [], rulebook: rulebookFiles = [], workers } = options;
  const { sessions, rulebooks } = stored.scope;
  say(
    `Playing seed ${stored.seed} again: ${count(sessions, "session")} for each of ${count(rulebooks.length, "rulebook")}.`,
  );
  watchChildren();
  const onProgress = (share: number) => progressLine(`Verifying: ${Math.floor(100 * share)}%`);
  const verification = await Promise.race([
    verify(path, stored, { spec, build, rulebookFiles, workers, onProgress }),
    interruption().then(() => exitNow(EXIT.cannotRun)),
  ]);
  progressLine("");
  process.stdout.write(`\n${told(verification, stored, build.length > 0)}`);
  const { discrepancies, doubt } = verification;
  process.exitCode = doubt ? EXIT.cannotRun : discrepancies.length > 0 ? EXIT.fail : EXIT.pass;
}

function buildPhrase({ tested }: Verifiable, isGiven: boolean): string {
  if (tested.build.length === 0) return "Not compared, since the report identifies none.";
  return isGiven ? "Its digests are those in the report." : "Not compared. Name its files with --build.";
}

function told({ discrepancies, doubt }: Verification, stored: Verifiable, hasBuild: boolean): string {
  const layout = new Layout(terminalOptions());
  const heading = (word: string, style: Style, sentence: string) =>
    layout.table([[{ text: word, style }, bold(sentence)]], { indent: 0, wrap: [1] });
  if (discrepancies.length > 0) {
    const head = doubt
      ? heading("CANNOT TELL", "yellow", `This run differs from the report, but ${doubt}`)
      : heading("NOT VERIFIED", "alarm", "The report does not hold for this engine and these files.");
    return joined([
      [
        ...head,
        ...layout.table(
          discrepancies.map((each) => ["-", each]),
          { gap: 1, wrap: [1] },
        ),
      ],
    ]);
  }
  const { word, sentence, qualifications } = verdictOf(stored);
  const facts = given([
    ["Engine", engineName(stored)],
    ["Verdict", `${word}: ${sentence}`],
    ...qualifications.map((text) => ["Note", text] as const),
    ["Build", !stored.selfCheck && buildPhrase(stored, hasBuild)],
    ["Unproven", "Who ran it, when and by what command; and how the engine answers any other session."],
  ]);
  const claim = `The engine gives the recorded answers to ${triedPhrase(stored.totals)}, and the stored reports and cases follow from them.`;
  return joined([[...heading("VERIFIED", "green", claim), ...layout.facts(facts)]]);
}
