import type { Command } from "commander";
import picomatch from "picomatch";
import { FEATURES } from "../../oracles/vocabulary.js";
import type { PlantedFault } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { EXIT, UsageError } from "../errors.js";
import { anySeed, DEFAULT_SESSIONS } from "../run/plan.js";
import { type MixtureScore, mixtureAt, mixtureLine, mixtureSummary, scoreMixture } from "../selftest/mixture.js";
import { breaksFiledText, type Conditions, type Score, score } from "../selftest/score.js";
import { cellsOf, HEADINGS, summaryOf } from "../selftest/table.js";
import { didYouMean } from "../spelling.js";
import { progressLine, say } from "../terminal.js";
import { checkFlags, collect } from "./engine-options.js";

interface Flags {
  readonly seeds?: string;
  readonly together?: string;
  readonly fault?: readonly string[];
  readonly without?: readonly string[];
  readonly propertyOnly?: boolean;
  readonly full?: boolean;
  readonly json?: boolean;
}

const MIXTURES = 10;
const WIDTHS = [42, 25, 7, 25, 11, 0];

export function define(command: Command): void {
  command
    .option("--seed <n>", "the first seed (default: a new one each time)")
    .option("--seeds <n>", `how many seeds in a row to try (default: 1, or ${MIXTURES} with --together)`)
    .option("--together <n>", "for each seed, mix so many faults of one rulebook with up to two honest variants")
    .option("--sessions <n>", `the budget for each fault (default: ${DEFAULT_SESSIONS})`)
    .option("--fault <glob>", "only the faults whose id or clause matches; repeatable", collect)
    .option("--without <feature>", "the faulty engines do not declare this feature; repeatable", collect)
    .option("--property-only", "only faults in filed text, each judged by its own clause's property alone")
    .option("--full", "play the whole budget, and do not stop soon after the first failure")
    .option("--json", "print each score as a line of JSON")
    .action(selftest);
}

function faultsFor({ fault: globs = ["*"], propertyOnly }: Flags) {
  const matches = picomatch([...globs]);
  const faults = FAULTS.filter(
    (fault) => (matches(fault.id) || matches(fault.clause)) && (!propertyOnly || breaksFiledText(fault)),
  );
  if (faults.length === 0) throw new UsageError(`--fault ${globs.join(", ")} matches no planted fault.`);
  return faults;
}

async function selftest(flags: Flags): Promise<void> {
  const { seed = anySeed(), sessions = DEFAULT_SESSIONS } = checkFlags(flags);
  const { without = [], propertyOnly = false, full = false, json } = flags;
  const seeds = wholeNumber("seeds", flags.seeds ?? String(flags.together === undefined ? 1 : MIXTURES));
  if (propertyOnly && flags.together !== undefined)
    throw new UsageError("--property-only judges one fault, so it cannot go with --together.");
  const unknown = without.find((name) => !FEATURES.some((feature) => feature === name));
  if (unknown !== undefined)
    throw new UsageError(`--without ${unknown}: there is no such feature${didYouMean(unknown, FEATURES)}`);
  const faults = faultsFor(flags);
  const conditions = { seed, sessions, without, propertyOnly, full };
  if (flags.together !== undefined)
    return together(faults, wholeNumber("together", flags.together), seeds, conditions, json);
  const row = (cells: readonly string[]) =>
    say(
      cells
        .map((cell, column) => cell.padEnd(WIDTHS[column] ?? 0))
        .join(" ")
        .trimEnd(),
    );
  if (!json) {
    say(`Seed ${seed}`);
    row(HEADINGS);
  }
  const all: Score[] = [];
  for (const fault of faults) {
    progressLine(`Trying ${fault.id}`);
    const scores: Score[] = [];
    for (let offset = 0; offset < seeds; offset++) {
      scores.push(await score(fault, { ...conditions, seed: seed + offset }));
    }
    progressLine("");
    if (json) for (const each of scores) say(JSON.stringify(each));
    else row(cellsOf(scores as [Score]));
    all.push(...scores);
  }
  if (!json) for (const line of ["", ...summaryOf(all)]) say(line);
  process.exitCode = all.every(({ caught }) => caught) ? EXIT.pass : EXIT.fail;
}

function wholeNumber(flag: string, text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new UsageError(`--${flag} ${text}: must be a whole number from 1 to 9999`);
  return Number(text);
}

/** Some faults of a mixture go untold now and then, which is measured. A mixture that passes is a failure. */
async function together(
  pool: readonly PlantedFault[],
  size: number,
  seeds: number,
  conditions: Conditions,
  json?: boolean,
): Promise<void> {
  const scores: MixtureScore[] = [];
  for (let seed = conditions.seed; seed < conditions.seed + seeds; seed++) {
    const mixed = await scoreMixture(mixtureAt(pool, size, seed), { ...conditions, seed });
    say(json ? JSON.stringify(mixed) : mixtureLine(mixed));
    scores.push(mixed);
  }
  if (!json) for (const line of ["", ...mixtureSummary(scores)]) say(line);
  process.exitCode = scores.every(({ findings }) => findings > 0) ? EXIT.pass : EXIT.fail;
}
