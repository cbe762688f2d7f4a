import fc from "fast-check";
import type { Answer } from "../../oracles/market/answers.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import type { Case } from "../../properties/case.js";
import type { Engine, Transcript } from "../../properties/engine.js";
import type { PlantedFault } from "../../properties/faults/fault.js";
import { HONEST_VARIANTS } from "../../properties/faults/honest-variants.js";
import { generateAt } from "../../properties/generators/session.js";
import { judgeSession } from "../../properties/judge/judge.js";
import type { Scope } from "../../properties/scope.js";
import { replayCase } from "../../properties/triage/replay.js";
import { count } from "../../reports/phrases.js";
import { parseCase } from "../files/case-file.js";
import { check } from "../run/check.js";
import { conclude } from "../run/conclude.js";
import type { Outcome } from "../run/outcome.js";
import { type Plan, scopesOf } from "../run/plan.js";
import { helloWithout, plantedEngine } from "./engines.js";
import type { Conditions } from "./score.js";

const MOST_VARIANTS = 2;

/** Several planted faults of one rulebook in one engine, with some honest variants. */
export interface Mixture {
  readonly rulebook: string;
  readonly faults: readonly PlantedFault[];
  readonly variants: readonly (typeof HONEST_VARIANTS)[number][];
}

export interface MixtureScore {
  readonly seed: number;
  readonly rulebook: string;
  readonly variants: readonly string[];
  /** The faults that alone fail some finding's case, those that do not, and those that the others hide: see `visibilityOf`. */
  readonly told: readonly string[];
  readonly missed: readonly string[];
  readonly shadowed: readonly string[];
  readonly masked: readonly string[];
  readonly findings: number;
}

const familyOf = ({ clause }: PlantedFault) => clause.split(".")[0];

/** A mixture such as `price-time+stop` has the faults of its base, and of the smaller mixtures within it. */
const isPartOf = (rulebook: string, part: string) =>
  part.split("+").every((name) => rulebook.split("+").includes(name));

/** Related faults are the hardest to tell apart, so the second is of the first one's family wherever there is another. */
export function mixtureAt(pool: readonly PlantedFault[], size: number, seed: number): Mixture {
  const shuffled = <T>(items: readonly T[]) => fc.shuffledSubarray([...items], { minLength: items.length });
  const draws = fc.tuple(shuffled(pool), shuffled(HONEST_VARIANTS), fc.nat(MOST_VARIANTS));
  const [all, anyVariants, variantCount] = fc.sample(fc.noBias(draws), { seed, numRuns: 1 })[0] ?? [[], [], 0];
  const [first, ...rest] = all as [PlantedFault, ...PlantedFault[]];
  const { rulebook } = first;
  const others = rest.filter((fault) => isPartOf(rulebook, fault.rulebook));
  const related = others.filter((fault) => familyOf(fault) === familyOf(first)).slice(0, 1);
  const faults = [...new Set([first, ...related, ...others])].slice(0, size);
  const variants = anyVariants.filter(
    ({ id, rulebooks }) => rulebooks.includes(rulebook) && !faults.some((each) => each.id === id),
  );
  return { rulebook, faults, variants: variants.slice(0, variantCount) };
}

export async function runMixture(mixture: Mixture, { seed, sessions, without }: Conditions): Promise<[Scope, Outcome]> {
  const rulebook = rulebookNamed(mixture.rulebook) as Rulebook;
  const hello = helloWithout(rulebook, without);
  const plan: Plan = { rulebooks: [], clauses: [], basis: "all", seed, sessions };
  const scopes = scopesOf(plan, [rulebook], hello);
  const engine = plantedEngine(rulebook, [...mixture.variants, ...mixture.faults], hello);
  return [scopes[0] as Scope, await check(plan, scopes, engine)];
}

export async function failsAlone(fault: Pick<PlantedFault, "plant">, saved: Case, scope: Scope): Promise<boolean> {
  const replayed = await replayCase(saved, plantedEngine(scope.rulebook, [fault], scope.hello), () => scope);
  return replayed.status === "failed";
}

/**
 * How far a fault shows through the others, in the run's sessions. It is `masked` if taking it out of the mixture changes
 * no answer. It is `shadowed` if it changes only answers that come after a wrong one, or that it alone would get right,
 * so that none of those sessions holds a case that it alone fails.
 */
export async function visibilityOf(
  fault: PlantedFault,
  mixture: Mixture,
  scope: Scope,
  conditions: Conditions,
): Promise<"visible" | "shadowed" | "masked"> {
  // These show in a session's twin, which is not played here.
  if (familyOf(fault) === "engine" && fault.clause !== "engine.restart") return "visible";
  const all = [...mixture.variants, ...mixture.faults];
  const [whole, without, alone] = [all, all.filter((each) => each !== fault), [fault]].map((each) =>
    plantedEngine(scope.rulebook, each, scope.hello),
  ) as [Engine, Engine, Engine];
  let changesAnswers = false;
  for (let index = 0; index < conditions.sessions; index++) {
    const { session, expected } = generateAt(scope, conditions.seed, index);
    const answersOf = async (engine: Engine) => ((await engine.play([session])) as [Transcript])[0].answers;
    const [given, otherwise] = [await answersOf(whole), await answersOf(without)];
    if (JSON.stringify(given) === JSON.stringify(otherwise)) continue;
    changesAnswers = true;
    const wrongIn = (answers: readonly Answer[]) =>
      judgeSession(scope, session, expected, answers).failures.map((failure) => failure.index);
    const [first = given.length] = wrongIn(given);
    const isItsDoing = JSON.stringify(given[first]) !== JSON.stringify(otherwise[first]);
    if (isItsDoing && wrongIn(await answersOf(alone)).includes(first)) return "visible";
  }
  return changesAnswers ? "shadowed" : "masked";
}

/** Puts a mixture through the ordinary run, and replays each finding's case against each of its faults alone. */
export async function scoreMixture(mixture: Mixture, conditions: Conditions): Promise<MixtureScore> {
  const [scope, outcome] = await runMixture(mixture, conditions);
  const { result, cases } = conclude(outcome);
  const saved = result.findings.map(({ case: path }) => parseCase(path, cases.get(path) as string));
  const sorted = { told: [] as string[], missed: [] as string[], shadowed: [] as string[], masked: [] as string[] };
  for (const fault of mixture.faults) {
    const isTold = (await Promise.all(saved.map((each) => failsAlone(fault, each, scope)))).includes(true);
    const visibility = isTold ? undefined : await visibilityOf(fault, mixture, scope, conditions);
    sorted[visibility === "visible" ? "missed" : (visibility ?? "told")].push(fault.id);
  }
  const variants = mixture.variants.map(({ id }) => id);
  return { seed: conditions.seed, rulebook: mixture.rulebook, variants, ...sorted, findings: result.findings.length };
}

export function mixtureLine(score: MixtureScore): string {
  const { seed, rulebook, variants, told, missed, shadowed, masked, findings } = score;
  const notes = [
    missed.length > 0 && `; missed ${missed.join(", ")}`,
    shadowed.length > 0 && `; shadowed ${shadowed.join(", ")}`,
    masked.length > 0 && `; masked ${masked.join(", ")}`,
  ];
  const mixed = `${count(told.length + missed.length + shadowed.length + masked.length, "fault")} and ${count(variants.length, "variant")}`;
  return `Seed ${seed}, ${rulebook}: ${count(findings, "finding")} for ${mixed}${notes.filter(Boolean).join("")}`;
}

export function mixtureSummary(scores: readonly MixtureScore[]): string[] {
  const sum = (of: (score: MixtureScore) => number) => scores.reduce((total, score) => total + of(score), 0);
  const total = (field: "told" | "missed" | "shadowed" | "masked" | "variants") => sum((score) => score[field].length);
  const [told, visible] = [total("told"), total("told") + total("missed")];
  const perChange =
    sum(({ findings }) => findings) / (visible + total("shadowed") + total("masked") + total("variants"));
  return [
    `Told ${told} of the ${count(visible, "fault")} that could be seen (${((100 * told) / Math.max(1, visible)).toFixed(1)}%), in ${count(scores.length, "mixture")}. Others shadowed ${total("shadowed")} and masked ${total("masked")}.`,
    `Findings for each fault or variant: ${perChange.toFixed(2)}.`,
  ];
}
