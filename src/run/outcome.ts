import type { Clause } from "../../oracles/clause.js";
import type { Settings } from "../../oracles/market/settings.js";
import { basisIn, citationIn } from "../../oracles/rulebook.js";
import { defaultsUnder } from "../../oracles/rulebooks.js";
import { clausesOf } from "../../properties/catalogue.js";
import type { Hello } from "../../properties/engine.js";
import { covers } from "../../properties/judge/judge.js";
import { isOwnEngine } from "../../properties/reference-engine.js";
import { isOwnClause, missingFor, type Scope } from "../../properties/scope.js";
import type { Evidence, Tally } from "../../properties/triage/tally.js";
import type { Triage } from "../../properties/triage/triage.js";
import type { ClauseResult, EngineFacts, RunResult, Stale } from "../../reports/model.js";
import { printDeclarations } from "../wire/hello.js";
import { type StoredSums, storedSums } from "./answers.js";
import { type Draft, draftsOf } from "./draft.js";

/** All that a run found, before it is judged as a whole. Plain JSON: a shard stores it, and a merge adds them up. */
export interface Outcome
  extends Pick<RunResult, "command" | "seed" | "engine" | "scope" | "interrupted" | "timings" | "tested"> {
  /** The flags that name the engine and any rulebook files, for the replay command. */
  readonly replayFlags: readonly string[];
  readonly rulebooks: readonly RulebookOutcome[];
  /** The baseline's entries that still fail, and those that no longer do. */
  readonly known: readonly Known[];
  readonly stale: readonly Stale[];
  /** No engine was named, so the reference was checked against itself. This says so, and what to do. */
  readonly selfCheck?: string;
  /** `--bail` stopped it at a finding. */
  readonly bailed?: boolean;
  /** Qualifications that were known before anything was played, such as a feature that no rulebook uses. */
  readonly caveats?: readonly string[];
}

export interface RulebookOutcome {
  readonly id: string;
  readonly sessions: number;
  readonly events: number;
  /** The engine broke down so often that the rest of the budget was given up. */
  readonly gaveUp: boolean;
  /** Each clause in scope with its hits. One that the evidence will decide is `unexercised` for now. */
  readonly clauses: readonly ClauseResult[];
  readonly drafts: readonly Draft[];
  /** The sessions that were to be played, where there is a budget. */
  readonly planned?: number;
  /** By clause, how many sessions checked it, lost it and broke it. */
  readonly evidence?: readonly (readonly [string, Evidence])[];
  /** The settings that were taken on, though the engine does not declare them. */
  readonly takenOn?: Partial<Settings>;
  /** The sessions that the baseline records under it were played again. */
  readonly isRechecked?: boolean;
  /** Absent where nothing was played, as in an audit. */
  readonly answers?: StoredSums;
}

export interface Known {
  readonly reason: string;
  readonly fingerprints: readonly string[];
  /** It was written before entries had a trigger, so its fingerprints are of another form. */
  readonly untriggered?: boolean;
  /** Why its saved case could not be replayed, as a qualification. */
  readonly unreplayed?: string;
  /** Its saved case as it fails now. Absent if it cannot be replayed, or now fails in another way. */
  readonly saved?: Draft;
}

export const engineFacts = ({ engine, version, features, settings, rulebooks, ...rest }: Hello): EngineFacts => ({
  name: engine,
  version,
  features,
  settings: { ...defaultsUnder(rulebooks), ...settings },
  declared: Object.keys(settings),
  ...printDeclarations(rest),
});

const UNCHECKED =
  "The engine is the rulebook itself, and no property checks what it wrote here. Add one to its `properties`, as property({ clause, title, on, judge }), or name another engine with --engine.";
const UNNOTED =
  'Nothing showed it deciding an outcome. Have its property give "held", or its logic call market.decided(clause, order), and aim a scenario at it.';

function standing(clause: Clause, scope: Scope): Pick<ClauseResult, "status" | "reason"> {
  const { rulebook, hello } = scope;
  if (clause.notTestable) return { status: "not-testable", reason: clause.notTestable };
  const missing = missingFor(clause, hello);
  if (missing.length > 0)
    return { status: "unsupported", reason: `The engine does not declare the feature ${missing.join(", nor ")}.` };
  const departure = Object.entries(clause.contradictedBy ?? {}).find(
    ([name, value]) => hello.settings[name as keyof Settings] === value,
  );
  if (departure)
    return {
      status: "departs",
      reason: `The engine declares ${departure.join("=")}, which the filed text does not allow.`,
    };
  if (!isOwnClause(rulebook, clause.id)) return { status: "unexercised" };
  const hasProperty = rulebook.properties?.some((each) => each.clause === clause.id);
  if (isOwnEngine(scope) && !hasProperty) return { status: "unchecked", reason: UNCHECKED };
  return { status: "unexercised", ...((hasProperty || rulebook.added?.has(clause.id)) && { reason: UNNOTED }) };
}

export function clauseResults(scope: Scope, hits: ReadonlyMap<string, number>): ClauseResult[] {
  const { rulebook } = scope;
  return clausesOf(rulebook)
    .filter(({ id }) => covers(scope, id))
    .filter((clause) => !clause.optIn || scope.wanted || missingFor(clause, scope.hello).length === 0)
    .map((clause) => {
      const { status, reason } = standing(clause, scope);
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

/** What a run or a fuzzer has seen under one rulebook so far. */
export function rulebookOutcome(scope: Scope, tally: Tally, triage: Triage, gaveUp: boolean): RulebookOutcome {
  const evidence = [...tally.evidence].sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    id: scope.rulebook.id,
    sessions: tally.sessions,
    events: tally.events,
    gaveUp,
    clauses: clauseResults(scope, new Map(evidence.map(([clause, { hits }]) => [clause, hits]))),
    drafts: draftsOf(scope, triage.found()),
    evidence,
    takenOn: triage.steering.settings,
    answers: storedSums(tally.answers),
  };
}
