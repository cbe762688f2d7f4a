import { RULEBOOKS } from "../../oracles/rulebooks.js";
import type { Engine } from "../../properties/engine.js";
import type { Scope } from "../../properties/scope.js";
import { type Baseline, passedUnder, replayBaseline } from "./baseline.js";
import { Campaign, type CampaignOptions } from "./campaign.js";
import { conclude } from "./conclude.js";
import { oneOfEachKind } from "./findings.js";
import { featureCaveats } from "./idle-features.js";
import { clauseResults, engineFacts, type Outcome, type RulebookOutcome } from "./outcome.js";
import { type Plan, rangeOf } from "./plan.js";
import { type Rechecked, recheck } from "./regressions.js";
import { shared, type Worker } from "./worker.js";

export interface CheckOptions extends Pick<CampaignOptions, "bail" | "bailAfter" | "onProgress" | "onPlayed"> {
  readonly baseline?: Baseline;
  /** Workers beside the one in this thread. */
  readonly workers?: readonly Promise<Worker | undefined>[];
  /** Settles when the user wants the run to stop. What has been found so far is the outcome. */
  readonly interruption?: Promise<void>;
  readonly replayFlags?: readonly string[];
  /** Given the partial outcome each time that something new has been found. */
  readonly onFound?: (sofar: Outcome) => void;
}

/** The ordinary run, from an open engine to its outcome. The command line, vitest and `selftest` all come here. */
export async function check(
  plan: Plan,
  scopes: readonly Scope[],
  direct: Engine,
  options: CheckOptions = {},
): Promise<Outcome> {
  const startedAt = new Date();
  const engine = shared(direct);
  const { clauses, basis, sessions, shard, seed, failOn } = plan;
  let baseline: Pick<Outcome, "known" | "stale"> = { known: [], stale: [] };
  const rechecked = new Map<string, Rechecked>();
  const outcome = (interrupted: boolean): Outcome => ({
    command: "run",
    seed,
    engine: engineFacts(engine.hello),
    scope: {
      rulebooks: scopes.map(({ rulebook }) => rulebook.id),
      clauses,
      basis,
      sessions,
      ...(shard && { shard }),
      ...(failOn === "defect" && { failOn }),
    },
    interrupted,
    bailed: campaign.bailed,
    timings: { startedAt: startedAt.toISOString(), durationMs: Date.now() - startedAt.getTime() },
    replayFlags: options.replayFlags ?? [],
    rulebooks: campaign.outcomes().map((each) => withRechecked(each, rechecked.get(each.id))),
    caveats: [
      ...featureCaveats(scopes),
      ...(engine.caveats ?? []),
      ...[...rechecked.values()].flatMap(({ caveat }) => caveat ?? []),
    ],
    ...baseline,
  });
  const isEnough = () => options.bail === true && conclude(outcome(true)).result.verdict === "fail";
  const campaign: Campaign = new Campaign(scopes, engine, {
    ...options,
    seed,
    range: rangeOf(plan),
    isEnough,
    onFound: () => options.onFound?.(outcome(true)),
  });
  const work = async () => {
    const stored = options.baseline;
    if (stored) baseline = await replayBaseline(stored, scopes, engine);
    for (const scope of scopes) {
      const passed = stored && passedUnder(stored, scope);
      if (passed)
        rechecked.set(scope.rulebook.id, await recheck(scope, engine, plan, stored, passed, baseline.stale.length > 0));
    }
    // A regression may be enough already.
    if (rechecked.size > 0) campaign.bailed = isEnough();
    await campaign.run(options.workers ?? []);
    return false;
  };
  return outcome(
    await Promise.race([work(), ...(options.interruption ? [options.interruption.then(() => true)] : [])]),
  );
}

function withRechecked(outcome: RulebookOutcome, rechecked: Rechecked | undefined): RulebookOutcome {
  if (!rechecked) return outcome;
  const { regressions, isWhole } = rechecked;
  return { ...outcome, drafts: oneOfEachKind([...outcome.drafts, ...regressions]), isRechecked: isWhole };
}

/** Adds the clauses beyond `price-time` for a stock FIX gateway: it takes no market data, so none can be checked. */
export function withUnreachable(outcome: Outcome, plan: Plan, [scope]: readonly Scope[], isFix: boolean): Outcome {
  if (!isFix || plan.rulebooks.length > 0 || scope?.hello.rulebooks.join() !== "price-time") return outcome;
  return { ...outcome, rulebooks: [...outcome.rulebooks, ...beyondStockGateway(scope)] };
}

function beyondStockGateway(scope: Scope): RulebookOutcome[] {
  const reason = "A stock gateway takes no quotes, sales or clock.";
  return RULEBOOKS.filter(({ id }) => id !== scope.rulebook.id).map((rulebook) => ({
    id: rulebook.id,
    sessions: 0,
    events: 0,
    gaveUp: false,
    clauses: clauseResults({ ...scope, rulebook }, new Map()).map((clause) =>
      clause.status === "not-testable" ? clause : { ...clause, status: "unsupported", reason },
    ),
    drafts: [],
  }));
}
