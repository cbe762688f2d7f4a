import { createHash } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { addEvidence, emptyTally, evidenceFor } from "../../properties/triage/tally.js";
import { UsageError } from "../errors.js";
import { readJsonFile } from "../files/json.js";
import { MEGABYTE } from "../files/text.js";
import { writeAtomically } from "../files/write.js";
import { VERSION } from "../package.js";
import { addedSums } from "./answers.js";
import { oneOfEachKind } from "./findings.js";
import type { Outcome, RulebookOutcome } from "./outcome.js";
import type { Plan } from "./plan.js";
import { fromFormat1 } from "./shard-migration.js";

const FILE = "shard.json";

const digest = (value: unknown) => createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** The outcome is this program's own state. Its digest shows that it is whole, which spares a schema for it. */
const shardSchema = z.strictObject({
  format: z.literal([1, 2]),
  bookcheck: z.string(),
  securities: z.string(),
  digest: z.string(),
  outcome: z.custom<Outcome>((value) => typeof value === "object" && value !== null),
});

type Shard = z.output<typeof shardSchema> & { readonly folder: string };

/** Removes what an earlier shard left in a folder, so that a run which is killed cannot be merged as if it had ended. */
export const removeShard = (out: string): void => rmSync(join(out, FILE), { force: true });

/** Stores a shard's outcome for `merge`. */
export function storeShard(out: string, outcome: Outcome, plan: Plan): void {
  const shard = {
    format: 2,
    bookcheck: VERSION,
    securities: digest(plan.securities ?? null),
    digest: digest(outcome),
    outcome,
  };
  writeAtomically(join(out, FILE), `${JSON.stringify(shard)}\n`);
}

function readShard(folder: string): Shard {
  const path = join(folder, FILE);
  if (!existsSync(path))
    throw new UsageError(`${folder} holds no ${FILE}. Give the --out folders of runs made with --shard.`);
  const shard = readJsonFile(path, shardSchema, { maxBytes: 256 * MEGABYTE });
  if (digest(shard.outcome) !== shard.digest)
    throw new UsageError(`${path} has been changed or damaged since it was written.`);
  return { ...shard, outcome: shard.format === 1 ? fromFormat1(shard.outcome) : shard.outcome, folder };
}

/** What every shard of one run has in common. */
const SHARED: Readonly<Record<string, (shard: Shard) => unknown>> = {
  "version of bookcheck": ({ bookcheck, format }) => `${bookcheck}, shard format ${format}`,
  seed: ({ outcome }) => outcome.seed,
  "number of shards": ({ outcome }) => outcome.scope.shard?.of,
  engine: ({ outcome }) => outcome.engine,
  "--sessions": ({ outcome }) => outcome.scope.sessions,
  rulebooks: ({ outcome }) => outcome.scope.rulebooks,
  "--clause": ({ outcome }) => outcome.scope.clauses,
  "--basis": ({ outcome }) => outcome.scope.basis,
  "--fail-on": ({ outcome }) => outcome.scope.failOn,
  "--build": ({ outcome }) => outcome.tested?.build.map(({ sha256 }) => sha256).sort(),
  "--bail": ({ outcome }) => outcome.tested?.bail ?? false,
  "rulebook files": ({ outcome }) =>
    outcome.tested?.rulebooks.flatMap((each) => (typeof each === "string" ? [] : each.sha256)),
  "--securities": ({ securities }) => securities,
  clauses: ({ outcome }) => outcome.rulebooks.map(({ clauses }) => clauses.map(({ id, rule }) => [id, rule])),
  baseline: ({ outcome }) => [outcome.stale, outcome.known.map(({ reason, fingerprints }) => [reason, fingerprints])],
};

function requireOneRun(shards: readonly [Shard, ...Shard[]]): void {
  const [first] = shards;
  for (const [name, partOf] of Object.entries(SHARED)) {
    const other = shards.find((shard) => digest(partOf(shard) ?? null) !== digest(partOf(first) ?? null));
    if (!other) continue;
    const values = [first, other].map(partOf);
    const shown =
      values.every((value) => typeof value !== "object") && name !== "--securities" ? ` (${values.join(" and ")})` : "";
    throw new UsageError(
      `${first.folder} and ${other.folder} are not shards of one run: they differ in ${name}${shown}.`,
    );
  }
  const of = first.outcome.scope.shard?.of ?? 0;
  const holders = Array.from({ length: of }, (_, place) =>
    shards.filter(({ outcome }) => outcome.scope.shard?.index === place + 1),
  );
  const repeated = holders.findIndex((each) => each.length > 1);
  if (repeated >= 0) {
    throw new UsageError(
      `Shard ${repeated + 1}/${of} is repeated, in ${holders[repeated]?.map(({ folder }) => folder).join(" and ")}.`,
    );
  }
  const missing = holders.flatMap((each, place) => (each.length === 0 ? `${place + 1}/${of}` : []));
  if (missing.length > 0)
    throw new UsageError(`Shard ${missing.join(", ")} ${missing.length > 1 ? "are" : "is"} missing.`);
}

function added(parts: readonly RulebookOutcome[]): RulebookOutcome {
  const [first] = parts as [RulebookOutcome];
  const sum = (of: (part: RulebookOutcome) => number) => parts.reduce((total, part) => total + of(part), 0);
  const total = emptyTally();
  for (const [clause, part] of parts.flatMap(({ evidence = [] }) => evidence))
    addEvidence(evidenceFor(total, clause), part);
  return {
    id: first.id,
    sessions: sum(({ sessions }) => sessions),
    events: sum(({ events }) => events),
    gaveUp: parts.some(({ gaveUp }) => gaveUp),
    clauses: first.clauses.map((clause, place) => ({
      ...clause,
      hits: sum(({ clauses }) => clauses[place]?.hits ?? 0),
    })),
    drafts: oneOfEachKind(parts.flatMap(({ drafts }) => drafts)),
    isRechecked: parts.every(({ isRechecked }) => isRechecked) || undefined,
    planned: first.planned === undefined ? undefined : sum(({ planned = 0 }) => planned),
    evidence: [...total.evidence],
    answers: first.answers && addedSums(parts.flatMap(({ answers }) => answers ?? [])),
    takenOn: parts.some(({ takenOn }) => takenOn)
      ? Object.assign({}, ...parts.map(({ takenOn }) => takenOn))
      : undefined,
  };
}

/** The outcome that one run would have had. Refuses a set of shards with one missing, repeated or from another run. */
export function mergeShards(folders: readonly [string, ...string[]]): Outcome {
  const shards = folders.map(readShard) as [Shard, ...Shard[]];
  requireOneRun(shards);
  return mergeOutcomes(shards.map(({ outcome }) => outcome));
}

/** Adds up the outcomes of all of one run's shards. */
export function mergeOutcomes(shards: readonly Outcome[]): Outcome {
  const outcomes = shards.toSorted((a, b) => (a.scope.shard?.index ?? 0) - (b.scope.shard?.index ?? 0));
  const [first] = outcomes as [Outcome];
  const { shard: _, ...scope } = first.scope;
  return {
    ...first,
    scope,
    interrupted: outcomes.some(({ interrupted }) => interrupted),
    bailed: outcomes.some(({ bailed }) => bailed),
    caveats: [...new Set(outcomes.flatMap(({ caveats = [] }) => caveats))],
    timings: {
      startedAt: outcomes.map(({ timings }) => timings.startedAt).sort()[0] as string,
      durationMs: outcomes.reduce((total, { timings }) => total + timings.durationMs, 0),
      shards: outcomes.length,
    },
    rulebooks: first.rulebooks.map((_, place) =>
      added(outcomes.map(({ rulebooks }) => rulebooks[place] as RulebookOutcome)),
    ),
  };
}
