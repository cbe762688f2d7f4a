import { z } from "zod";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import type { Hello } from "../../properties/engine.js";
import type { RunResult, Tested } from "../../reports/model.js";
import { type EngineSpec, openEngine } from "../engines/open.js";
import { UsageError } from "../errors.js";
import { parseCase } from "../files/case-file.js";
import { fixSessionSchema } from "../fix/config.js";
import { loadRulebooks } from "../rulebook-file.js";
import { type Baseline, entrySchema } from "../run/baseline.js";
import { check, withUnreachable } from "../run/check.js";
import type { Outcome } from "../run/outcome.js";
import { passedSchema } from "../run/passed-sessions.js";
import { type Plan, rangeOf, scopesOf } from "../run/plan.js";
import { mergeOutcomes } from "../run/shards.js";
import { digestOfPath, FIX_KEYS } from "../run/tested.js";
import { closeThreads, startThreads } from "../run/threads.js";
import { complaint, firstComplaint } from "../wire/complaints.js";
import { declarationsSchema } from "../wire/declarations.js";
import { securitySchema } from "../wire/schemas.js";

// A report comes from someone else, so only data is taken from it. Whatever runs or connects is named by the user.

/** All that it takes to play a report's run again. */
export interface Rerun {
  readonly spec: EngineSpec;
  /** One for each shard. */
  readonly plans: readonly Plan[];
  readonly isMerged: boolean;
  readonly baseline?: Baseline;
  readonly bail?: boolean;
}

const MOST_SHARDS = 9_999;

const inputsSchema = z.object({
  declare: declarationsSchema.optional(),
  fixSession: fixSessionSchema
    .refine(
      (session) => Object.keys(session).every((key) => FIX_KEYS.includes(key)),
      `may hold only ${FIX_KEYS.join(", ")}`,
    )
    .optional(),
  securities: z.array(securitySchema).min(1).optional(),
  baseline: z.array(entrySchema.extend({ caseText: z.string() })).optional(),
  baselinePassed: z.array(passedSchema).optional(),
});

/** A rulebook file is a program, so the user must name it. It is known by its digest, wherever it now lies. */
function rulebooksFor({ rulebooks }: Tested, named: readonly string[]): string[] {
  const files = named.filter((name) => !rulebookNamed(name)).map((name) => digestOfPath(name));
  return rulebooks.map((each) => {
    if (typeof each === "string") {
      if (rulebookNamed(each)) return each;
      throw new UsageError(`the report names the rulebook ${JSON.stringify(each)}, which is not built in.`);
    }
    const file = files.find(({ sha256 }) => sha256 === each.sha256);
    if (file) return file.path;
    const others = files.length > 0 ? ` That is not the digest of ${files.map(({ path }) => path).join(" or ")}.` : "";
    throw new UsageError(
      `the run used the rulebook file ${JSON.stringify(each.path)}, with SHA-256 ${each.sha256}.${others} A rulebook file is a program, so name a copy that you trust with --rulebook.`,
    );
  });
}

/** `spec` and `rulebookFiles` are the user's. The declarations are the report's, in place of those of any config. */
export function rerunOf(stored: RunResult, tested: Tested, spec: EngineSpec, rulebookFiles: readonly string[]): Rerun {
  const inputs = inputsSchema.safeParse(tested, { error: complaint });
  if (!inputs.success) throw new UsageError(`in the report's "tested", ${firstComplaint(inputs.error.issues).cause}`);
  const { declare, fixSession, securities, baseline, baselinePassed } = inputs.data;
  const { clauses, basis, sessions, shard, failOn } = stored.scope;
  const { shards } = stored.timings;
  if (shards !== undefined && (shards < 1 || shards > MOST_SHARDS))
    throw new UsageError(`no run has ${shards} shards, as the report says that this one had.`);
  const rulebooks = rulebooksFor(tested, rulebookFiles);
  const plan: Plan = { rulebooks, clauses, basis, seed: stored.seed, sessions, shard, failOn, securities };
  const entries = baseline?.map(({ caseText, ...entry }) => ({ ...entry, saved: parseCase(entry.case, caseText) }));
  return {
    spec: {
      ...spec,
      declare,
      ...(spec.kind === "reference" && { rulebooks }),
      ...(spec.kind === "fix" && {
        session: { ...spec.session, ...(securities && { isolation: "cancel-all" }), ...fixSession },
      }),
    } as EngineSpec,
    plans: shards
      ? Array.from({ length: shards }, (_, place) => ({ ...plan, shard: { index: place + 1, of: shards } }))
      : [plan],
    isMerged: shards !== undefined,
    baseline: entries && { path: "", entries, passed: baselinePassed },
    bail: tested.bail,
  };
}

interface Conduct {
  readonly workers?: number;
  /** Whether this is the engine that the report speaks of. If it is not, nothing is played. */
  accepts(hello: Hello): boolean;
  onProgress(share: number): void;
}

/** Plays the run as it was played: each shard with an engine of its own. Undefined if the engine was not accepted. */
export async function playAgain(rerun: Rerun, { workers, accepts, onProgress }: Conduct): Promise<Outcome | undefined> {
  const { spec, plans, baseline, bail } = rerun;
  const outcomes: Outcome[] = [];
  for (const plan of plans) {
    const named = await loadRulebooks(plan.rulebooks);
    const engine = await openEngine(spec, (workers ?? 1) > 1 ? 0 : undefined);
    let threads: ReturnType<typeof startThreads> = [];
    try {
      const { hello } = engine;
      if (!accepts(hello)) return undefined;
      const scopes = scopesOf(plan, named, hello);
      const [from, to] = rangeOf(plan);
      const total = (to - from) * scopes.length;
      threads = startThreads({ spec, plan, hello, workers, sessions: total });
      const found = await check(plan, scopes, engine, {
        baseline,
        bail,
        workers: threads,
        onProgress: ({ sessions }) => onProgress((outcomes.length + sessions / total) / plans.length),
      });
      outcomes.push(withUnreachable(found, plan, scopes, spec.kind === "fix"));
    } finally {
      await Promise.all([engine.close(), closeThreads(threads)]);
    }
  }
  // A shard's outcome reaches a merge as JSON.
  return rerun.isMerged ? mergeOutcomes(JSON.parse(JSON.stringify(outcomes))) : outcomes[0];
}
