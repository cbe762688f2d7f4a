import picomatch from "picomatch";
import type { Security } from "../../oracles/market/events.js";
import { withDeclaredTick } from "../../oracles/rulebook.js";
import { BUILT_IN_IDS, declaredAs, rulebookNamed, rulebooksNamed, whyNotComposed } from "../../oracles/rulebooks.js";
import { clausesOf } from "../../properties/catalogue.js";
import type { Hello } from "../../properties/engine.js";
import { covers } from "../../properties/judge/judge.js";
import type { CheckableRulebook, Scope } from "../../properties/scope.js";
import { UsageError } from "../errors.js";
import { ownSettingsProblem } from "../rulebook/own-settings.js";
import { didYouMean } from "../spelling.js";

/** The sessions for each rulebook in a default run. */
export const DEFAULT_SESSIONS = 4_000;

/** What a run is asked to do. Plain data: with the engine's `hello`, it fixes every session that is played. */
export interface Plan {
  /** Ids or files. Empty for all that the engine declares. */
  readonly rulebooks: readonly string[];
  readonly clauses: readonly string[];
  readonly basis: "all" | "filed";
  readonly seed: number;
  readonly sessions: number;
  readonly shard?: { readonly index: number; readonly of: number };
  readonly securities?: readonly Security[];
  /** The least severity that fails the run. By default any finding does. */
  readonly failOn?: "defect" | "difference";
}

export const anySeed = (): number => Math.floor(Math.random() * 2 ** 31);

/** The numbers of the sessions that this run or shard plays: from the first, up to but not including the second. */
export function rangeOf({ sessions, shard = { index: 1, of: 1 } }: Plan): [number, number] {
  return [Math.floor(((shard.index - 1) * sessions) / shard.of), Math.floor((shard.index * sessions) / shard.of)];
}

/** The rulebooks to check: those named, or else all that the engine declares. */
function rulebooksFor(named: readonly CheckableRulebook[], { rulebooks }: Hello): readonly CheckableRulebook[] {
  const declared = `The engine declares ${rulebooks.join(", ") || "no rulebook"}.`;
  const undeclared = named.find((rulebook) => declaredAs(rulebook, rulebooks) === undefined);
  if (undeclared) throw new UsageError(`The engine does not declare the rulebook ${undeclared.id}. ${declared}`);
  if (named.length > 0) return named;
  const unknown = rulebooks.find((id) => !rulebookNamed(id));
  const refusal = unknown && whyNotComposed(unknown);
  if (refusal) throw new UsageError(`${declared} ${refusal}.`);
  if (unknown !== undefined || rulebooks.length === 0) {
    const hint = unknown === undefined ? "" : didYouMean(unknown, BUILT_IN_IDS);
    const problem = unknown === undefined ? "" : ` ${JSON.stringify(unknown)} is not built in${hint || "."}`;
    throw new UsageError(`${declared}${problem} Name the rulebooks to check, or their files, with --rulebook.`);
  }
  return rulebooksNamed(rulebooks);
}

/** The test for `--clause`, or undefined for all clauses. A glob that matches nothing is a mistake. */
export function clauseFilter(globs: readonly string[], rulebooks: readonly CheckableRulebook[]): Scope["wanted"] {
  const ids = rulebooks.flatMap(clausesOf).map(({ id }) => id);
  const idle = globs.find((glob) => !ids.some((id) => picomatch.isMatch(id, glob)));
  if (idle !== undefined) {
    const where = rulebooks.map(({ id }) => id).join(", ");
    throw new UsageError(
      `--clause ${JSON.stringify(idle)} matches no clause of ${where}${didYouMean(idle, ids) || "."}`,
    );
  }
  const matches = globs.length > 0 ? picomatch([...globs]) : undefined;
  return matches && ((id: string) => matches(id));
}

/** One scope for each rulebook that has a clause to check. */
export function scopesOf(
  plan: Pick<Plan, "clauses" | "basis" | "securities">,
  named: readonly CheckableRulebook[],
  hello: Hello,
): Scope[] {
  const rulebooks = rulebooksFor(named, hello);
  // A setting may belong to a rulebook of the engine's that this run was not given.
  const knowsAll = hello.rulebooks.every((id) => rulebookNamed(id) || named.some((each) => each.id === id));
  const isJudged = ([name]: [string, unknown]) =>
    named.some(({ changes, vocabulary }) => vocabulary.settings.has(name) || (changes && knowsAll));
  const problem = ownSettingsProblem(Object.fromEntries(Object.entries(hello.settings).filter(isJudged)), named);
  if (problem) throw new UsageError(`In what the engine declares, ${problem}`);
  const wanted = clauseFilter(plan.clauses, rulebooks);
  const scopes = rulebooks
    .map((rulebook) => ({
      rulebook: withDeclaredTick(rulebook, hello.tick),
      hello,
      wanted,
      basis: plan.basis,
      securities: plan.securities,
    }))
    .filter((scope) => clausesOf(scope.rulebook).some(({ id }) => covers(scope, id)));
  if (scopes.length === 0) throw new UsageError("--basis filed leaves nothing to check: no clause in scope is filed.");
  return scopes;
}
