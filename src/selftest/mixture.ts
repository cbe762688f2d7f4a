import fc from "fast-check";
import type { Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import type { Case } from "../../properties/case.js";
import type { Transcript } from "../../properties/engine.js";
import type { PlantedFault } from "../../properties/faults/fault.js";
import { HONEST_VARIANTS } from "../../properties/faults/honest-variants.js";
import { sessionAt } from "../../properties/generators/session.js";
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
  /** The faults that alone fail some finding's case, those that do not, and those that the others mask altogether. */
  readonly told: readonly string[];
  readonly missed: readonly string[];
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

/** Whether taking a fault out of the mixture changes any answer to the run's sessions. */
export async function canBeSeen(
  fault: PlantedFault,
  mixture: Mixture,
  scope: Scope,
  conditions: Conditions,
): Promise<boolean> {
  // These show in a session's twin, which is not played here.
  if (familyOf(fault) === "engine") return true;
  const all = [...mixture.variants, ...mixture.faults];
  const engines = [all, all.filter((each) => each !== fault)].map((each) =>
    plantedEngine(scope.rulebook, each, scope.hello),
  );
  for (let index = 0; index < conditions.sessions; index++) {
    const session = sessionAt(scope, conditions.seed, index);
    const [whole, without] = (await Promise.all(engines.map((engine) => engine.play([session])))) as Transcript[][];
    if (JSON.stringify(whole) !== JSON.stringify(without)) return true;
  }
  return false;
}

/** Puts a mixture through the ordinary run, and replays each finding's case against each of its faults alone. */
export async function scoreMixture(mixture: Mixture, conditions: Conditions): Promise<MixtureScore> {
  const [scope, outcome] = await runMixture(mixture, conditions);
  const { result, cases } = conclude(outcome);
  const saved = [...cases].map(([path, text]) => parseCase(path, text));
  const sorted = { told: [] as string[], missed: [] as string[], masked: [] as string[] };
  for (const fault of mixture.faults) {
    const isTold = (await Promise.all(saved.map((each) => failsAlone(fault, each, scope)))).includes(true);
    sorted[isTold ? "told" : (await canBeSeen(fault, mixture, scope, conditions)) ? "missed" : "masked"].push(fault.id);
  }
  const variants = mixture.variants.map(({ id }) => id);
  return { seed: conditions.seed, rulebook: mixture.rulebook, variants, ...sorted, findings: result.findings.length };
}

export function mixtureLine({ seed, rulebook, variants, told, missed, masked, findings }: MixtureScore): string {
  const notes = [
    missed.length > 0 && `; missed ${missed.join(", ")}`,
    masked.length > 0 && `; masked ${masked.join(", ")}`,
  ];
  const mixed = `${count(told.length + missed.length + masked.length, "fault")} and ${count(variants.length, "variant")}`;
  return `Seed ${seed}, ${rulebook}: ${count(findings, "finding")} for ${mixed}${notes.filter(Boolean).join("")}`;
}

export function mixtureSummary(scores: readonly MixtureScore[]): string[] {
  const sum = (of: (score: MixtureScore) => number) => scores.reduce((total, score) => total + of(score), 0);
  const total = (field: "told" | "missed" | "masked" | "variants") => sum((score) => score[field].length);
  const [told, visible] = [total("told"), total("told") + total("missed")];
  const perChange = sum(({ findings }) => findings) / (visible + total("masked") + total("variants"));
  return [
    `Told ${told} of the ${count(visible, "fault")} that could be seen (${((100 * told) / Math.max(1, visible)).toFixed(1)}%), in ${count(scores.length, "mixture")}. Others masked ${total("masked")}.`,
    `Findings for each fault or variant: ${perChange.toFixed(2)}.`,
  ];
}
