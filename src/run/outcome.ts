import type { Clause } from "../../oracles/clause.js";
import type { Settings } from "../../oracles/market/settings.js";
import { basisIn, citationIn } from "../../oracles/rulebook.js";
import { DEFAULT_SETTINGS } from "../../oracles/vocabulary.js";
import { clausesOf } from "../../properties/catalogue.js";
import type { Hello } from "../../properties/engine.js";
import { covers } from "../../properties/judge/judge.js";
import { missingFor, type Scope } from "../../properties/scope.js";
import type { ClauseResult, EngineFacts, RunResult, Stale } from "../../reports/model.js";
import type { Kept } from "./station.js";
import type { Told } from "./told.js";

/** All that a run found, before it is judged as a whole. Plain JSON: a shard stores it, and a merge adds them up. */
export interface Outcome extends Pick<RunResult, "command" | "seed" | "engine" | "scope" | "interrupted" | "timings"> {
  /** The flags that name the engine and any rulebook files, for the replay command. */
  readonly replayFlags: readonly string[];
  readonly rulebooks: readonly RulebookOutcome[];
  /** The baseline's entries that still fail, and those that no longer do. */
  readonly known: readonly Known[];
  readonly stale: readonly Stale[];
}

export interface RulebookOutcome {
  readonly id: string;
  readonly sessions: number;
  readonly events: number;
  /** The engine broke down so often that the rest of the budget was given up. */
  readonly gaveUp: boolean;
  /** Each clause in scope with its hits. One that the evidence will decide is `unexercised` for now. */
  readonly clauses: readonly ClauseResult[];
  readonly specimens: readonly Kept[];
}

export interface Known {
  readonly reason: string;
  readonly fingerprints: readonly string[];
  /** Its saved case as it fails now. Absent if this engine cannot be sent it. */
  readonly told?: Told;
}

export const engineFacts = ({ engine, version, features, settings }: Hello): EngineFacts => ({
  name: engine,
  version,
  features,
  settings: { ...DEFAULT_SETTINGS, ...settings },
  declared: Object.keys(settings),
});

function standing(clause: Clause, hello: Hello): Pick<ClauseResult, "status" | "reason"> {
  if (clause.notTestable) return { status: "not-testable", reason: clause.notTestable };
  const missing = missingFor(clause, hello);
  if (missing.length > 0) return { status: "unsupported", reason: `It needs the feature ${missing.join(", and ")}.` };
  const departure = Object.entries(clause.contradictedBy ?? {}).find(
    ([name, value]) => hello.settings[name as keyof Settings] === value,
  );
  if (departure)
    return {
      status: "departs",
      reason: `The engine declares ${departure.join("=")}, which the filed text does not allow.`,
    };
  return { status: "unexercised" };
}

export function clauseResults(scope: Scope, hits: ReadonlyMap<string, number>): ClauseResult[] {
  const { rulebook, hello } = scope;
  return clausesOf(rulebook)
    .filter(({ id }) => covers(scope, id))
    .map((clause) => {
      const { status, reason } = standing(clause, hello);
      return {
        id: clause.id,
        rulebook: rulebook.id,
        basis: basisIn(rulebook, clause),
        status,
        hits: status === "unexercised" ? (hits.get(clause.id) ?? 0) : 0,
        citation: citationIn(rulebook, clause),
        rule: clause.rule,
        ...(reason && { reason }),
      };
    });
}
