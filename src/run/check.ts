import { RULEBOOKS } from "../../oracles/rulebooks.js";
import type { Tally } from "../../properties/campaign/tally.js";
import type { Engine } from "../../properties/engine.js";
import type { Scope } from "../../properties/scope.js";
import { type Baseline, replayBaseline } from "./baseline.js";
import { Campaign, type CampaignOptions } from "./campaign.js";
import { clauseResults, engineFacts, type Outcome, type RulebookOutcome } from "./outcome.js";
import { type Plan, rangeOf } from "./plan.js";
import { type Station, stationFor } from "./station.js";

export interface CheckOptions extends Omit<CampaignOptions, "range"> {
  readonly baseline?: Baseline;
  /** Stations beside the one in this thread. */
  readonly helpers?: readonly Promise<Station | undefined>[];
  /** Settles when the user wants the run to stop. What has been found so far is the outcome. */
  readonly interruption?: Promise<void>;
  readonly replayFlags?: readonly string[];
  readonly onPlayed?: Parameters<typeof stationFor>[3];
}

/** The ordinary run, from an open engine to its outcome. The command line, vitest and `selftest` all come here. */
export async function check(
  plan: Plan,
  scopes: readonly Scope[],
  engine: Engine,
  options: CheckOptions = {},
): Promise<Outcome> {
  const startedAt = new Date();
  const campaign = new Campaign(scopes, { ...options, range: rangeOf(plan) });
  let baseline: Pick<Outcome, "known" | "stale"> = { known: [], stale: [] };
  const work = async () => {
    if (options.baseline) baseline = await replayBaseline(options.baseline, scopes, engine);
    await campaign.run([stationFor(scopes, plan.seed, engine, options.onPlayed), ...(options.helpers ?? [])]);
    return false;
  };
  const interrupted = await Promise.race([
    work(),
    ...(options.interruption ? [options.interruption.then(() => true)] : []),
  ]);
  const { clauses, basis, sessions, shard, seed } = plan;
  return {
    command: "run",
    seed,
    engine: engineFacts(engine.hello),
    scope: { rulebooks: scopes.map(({ rulebook }) => rulebook.id), clauses, basis, sessions, ...(shard && { shard }) },
    interrupted,
    timings: { startedAt: startedAt.toISOString(), durationMs: Date.now() - startedAt.getTime() },
    replayFlags: options.replayFlags ?? [],
    rulebooks: scopes.map((scope, place) => {
      const { sessions: played, events, hits } = campaign.tallies[place] as Tally;
      return {
        id: scope.rulebook.id,
        sessions: played,
        events,
        gaveUp: campaign.gaveUp(place),
        clauses: clauseResults(scope, hits),
        specimens: campaign.specimens(place),
      };
    }),
    ...baseline,
  };
}

/** The clauses beyond `price-time`, for a stock FIX gateway: it takes no market data, so none can be checked. */
export function beyondStockGateway(scope: Scope): RulebookOutcome[] {
  const reason = "A stock gateway takes no quotes, sales or clock.";
  return RULEBOOKS.filter(({ id }) => id !== scope.rulebook.id).map((rulebook) => ({
    id: rulebook.id,
    sessions: 0,
    events: 0,
    gaveUp: false,
    clauses: clauseResults({ ...scope, rulebook }, new Map()).map((clause) =>
      clause.status === "not-testable" ? clause : { ...clause, status: "unsupported", reason },
    ),
    specimens: [],
  }));
}
