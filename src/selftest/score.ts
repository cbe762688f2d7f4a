import type { Session } from "../../oracles/market/events.js";
import { basisIn, type Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { blame } from "../../properties/blame/blame.js";
import type { Engine } from "../../properties/engine.js";
import type { PlantedFault } from "../../properties/faults/fault.js";
import type { Failure } from "../../properties/judge/judge.js";
import type { Scope } from "../../properties/scope.js";
import { counts } from "../../properties/triage/failed-session.js";
import { attempt } from "../../properties/triage/minimise.js";
import type { Finding } from "../../reports/model.js";
import { check } from "../run/check.js";
import { conclude } from "../run/conclude.js";
import { type Plan, scopesOf } from "../run/plan.js";
import { eventSchema, startSchema } from "../wire/schemas.js";
import { helloWithout, plantedEngine } from "./engines.js";

export interface Conditions {
  readonly seed: number;
  readonly sessions: number;
  /** Features that the faulty engine does not declare. */
  readonly without: readonly string[];
  /** Judge by the fault's own clause's property, with the comparison off. */
  readonly propertyOnly: boolean;
  /** Play the whole budget, where otherwise the run stops soon after its first failure. */
  readonly full: boolean;
}

/** How the suite did against one planted fault. */
export interface Score {
  readonly fault: string;
  readonly clause: string;
  readonly seed: number;
  readonly caught: boolean;
  /** The clause of each finding, in the order told. */
  readonly blamed: readonly string[];
  /** The first finding blames the fault's clause, or one that its author held to be as fair. */
  readonly rightly: boolean;
  readonly firstSession?: number;
  /** The length of the first finding's case, and whether every event in it is needed. */
  readonly events?: number;
  readonly minimal?: boolean;
}

/** Enough to see a common fault from several sides, as a whole run would. */
const ENOUGH_SESSIONS = 300;

/** Whether a fault breaks filed text, so that a property must be able to catch it unaided. */
export function breaksFiledText({ rulebook: id, clause: name, breaksOnlyReading }: PlantedFault): boolean {
  const rulebook = rulebookNamed(id) as Rulebook;
  const clause = rulebook.clauses.get(name);
  return clause !== undefined && basisIn(rulebook, clause) === "filed" && !clause.permission && !breaksOnlyReading;
}

/** Runs an engine with one planted fault through the ordinary run. */
export async function score(
  fault: PlantedFault,
  { seed, sessions, without, propertyOnly, full }: Conditions,
): Promise<Score> {
  const rulebook = rulebookNamed(fault.rulebook) as Rulebook;
  const hello = helloWithout(rulebook, without);
  const engine = plantedEngine(rulebook, [fault], hello);
  const plan: Plan = {
    rulebooks: [],
    clauses: propertyOnly ? [fault.clause] : [],
    basis: propertyOnly ? "filed" : "all",
    seed,
    sessions,
  };
  const scopes = scopesOf(plan, [rulebook], hello);
  const { findings } = conclude(
    await check(plan, scopes, engine, { bailAfter: full ? undefined : ENOUGH_SESSIONS }),
  ).result;
  const [first] = findings;
  return {
    fault: fault.id,
    clause: fault.clause,
    seed,
    caught: first !== undefined,
    blamed: findings.map(({ clause }) => clause),
    rightly: first !== undefined && [fault.clause, ...(fault.alsoFair ?? [])].includes(first.clause),
    ...(first && {
      firstSession: Math.min(...findings.map(({ firstSession }) => firstSession)),
      events: first.events,
      minimal: await areMinimal(findings, scopes[0] as Scope, engine),
    }),
  };
}

/** Takes each event out of each case in turn, and looks in what is left for a failure under the same clause and basis. */
async function areMinimal(findings: readonly Finding[], scope: Scope, engine: Engine): Promise<boolean> {
  for (const finding of findings) {
    const sessions: Session[] = finding.sessions.map(({ start, steps }) => ({
      start: startSchema.parse(start),
      events: steps.map(({ event }) => eventSchema.parse(event)),
    }));
    for (const [place, { start, events }] of sessions.entries()) {
      for (const index of events.keys()) {
        const shorter = sessions.with(place, { start, events: events.toSpliced(index, 1) });
        await engine.restart();
        const { clause, basis } = finding;
        const test = (failure: Failure) =>
          basis === "filed" ? failure.breaches.some((breach) => breach.clause === clause) : counts(scope, failure);
        const trial = await attempt(scope, engine, shorter.pop() as Session, test, shorter);
        if (trial && (basis === "filed" || shorter.length > 0 || blame(trial, scope).clause === clause)) return false;
      }
    }
  }
  return true;
}
