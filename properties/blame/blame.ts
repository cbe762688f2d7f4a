import { match } from "ts-pattern";
import type { Basis } from "../../oracles/clause.js";
import type { Settings } from "../../oracles/market/settings.js";
import { basisIn } from "../../oracles/rulebook.js";
import { clauseNamed } from "../catalogue.js";
import type { Breach } from "../evidence/breach.js";
import { orderId } from "../generators/names.js";
import { covers } from "../judge/judge.js";
import { idsIn } from "../judge/relations.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { explainingSetting, oversight } from "./counterfactuals.js";
import { likeliest } from "./suspects.js";
import { lastEvent, type Trial } from "./trial.js";

export interface Blame {
  readonly clause: string;
  readonly setting?: { readonly name: string; readonly value: string };
  readonly hint?: string;
}

const isBase = ({ clause }: Breach) => clause.startsWith("book.");

/** A first guess, cheap enough to make for every failure of a run. */
export function suspect(trial: Trial, scope: Scope, overlooked?: string): string {
  const { differences, breaches } = trial.failure;
  const [difference] = differences;
  const inScope = breaches.filter(({ clause }) => covers(scope, clause));
  const named =
    inScope.find((breach) => !isBase(breach)) ?? inScope.find(({ clause }) => clause === "book.limit-price");
  if (named || !difference) return (named ?? inScope[0] ?? (breaches[0] as Breach)).clause;
  return breaches.find((breach) => !isBase(breach))?.clause ?? likeliest(trial, difference, scope.rulebook, overlooked);
}

/** The clause to blame for a shrunk failure. Everything left in the case is needed for it, so everything is a clue. */
export function blame(trial: Trial, scope: Scope): Blame {
  const setting =
    trial.failure.differences.length > 0 || scope.basis === "filed" ? explainingSetting(trial, scope) : undefined;
  const overlooked = setting || trial.failure.differences.length === 0 ? undefined : oversight(trial, scope);
  const named = trial.failure.breaches.some((breach) => !isBase(breach));
  const interference = interferenceIn(trial);
  const clause = suspect(trial, scope, overlooked?.field);
  if (setting) return { clause: named ? clause : clauseOfSetting(setting.name, scope), setting };
  if (overlooked?.field === "roundLot" && !named && covers(scope, "lot.size"))
    return { clause: "lot.size", hint: overlooked.hint };
  if (interference)
    return {
      clause: named || !covers(scope, interference.clause) ? clause : interference.clause,
      hint: interference.hint,
    };
  return { clause, hint: overlooked?.hint };
}

function clauseOfSetting(name: keyof Settings, { rulebook }: Scope): string {
  const owners = [...rulebook.clauses.values()].filter((clause) => clause.settings?.includes(name)).map(({ id }) => id);
  return (
    match(name)
      .with("fixedTerms", () => owners.find((id) => id === "replace.terms"))
      .otherwise(() => undefined) ?? (owners[0] as string)
  );
}

/** Something that should make no difference to any answer, and that the failure cannot do without. */
function interferenceIn(trial: Trial): { clause: string; hint: string } | undefined {
  const { session, expected, failure } = trial;
  const { events } = session;
  if (events.length > LONGEST_TO_SIMPLIFY) return undefined;
  if (idsIn(session).some((id, index) => id !== orderId(index))) {
    return { clause: "engine.renaming", hint: "The same session passes with other order ids." };
  }
  if (new Set(events.flatMap((event) => ("symbol" in event ? (event.symbol ?? []) : []))).size > 1) {
    return {
      clause: "engine.isolation",
      hint: "The failure needs two securities, so state may be shared between them.",
    };
  }
  const last = lastEvent(trial);
  const reused = last.type === "order" && failure.differences[0]?.symptom === "admitted";
  const isIdle = (index: number) =>
    events[index]?.type === "clock" || expected[index]?.answer.reports.some(({ type }) => type === "rejected");
  const idle = events.slice(0, -1).findIndex((_, index) => isIdle(index));
  if (idle < 0 || reused) return undefined;
  return { clause: "engine.idle", hint: `The failure needs event ${idle + 1}, which should change nothing.` };
}

/** A finding is filed only if a property, which demands no more than the text does, is broken under a filed clause. */
export function basisOfFinding(
  id: string,
  { session, failure }: Pick<Trial, "session" | "failure">,
  { rulebook }: Scope,
): Basis {
  const clause = clauseNamed(rulebook, id);
  const basis = clause ? basisIn(rulebook, clause) : "assumed";
  if (basis !== "filed") return basis;
  if (!failure.breaches.some((breach) => breach.clause === id)) return "assumed";
  const groups = clause?.filedFor;
  const inGroup =
    !groups || session.start.securities.some(({ pilotGroup }) => pilotGroup && groups.includes(pilotGroup));
  return inGroup ? "filed" : "published";
}
