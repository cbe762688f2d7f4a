import { existsSync } from "node:fs";
import { basename, dirname, extname, join, posix, resolve } from "node:path";
import { z } from "zod";
import type { Session } from "../../oracles/market/events.js";
import type { Case } from "../../properties/case.js";
import type { Engine } from "../../properties/engine.js";
import type { Scope } from "../../properties/scope.js";
import { breakdownTrigger } from "../../properties/triage/breakdowns.js";
import type { Counterexample } from "../../properties/triage/counterexample.js";
import { explain } from "../../properties/triage/explain.js";
import { heldAsShown } from "../../properties/triage/failed-session.js";
import { attempt } from "../../properties/triage/minimise.js";
import { replayCase } from "../../properties/triage/replay.js";
import { steeredEngine, steeredScope } from "../../properties/triage/steering.js";
import type { Stale } from "../../reports/model.js";
import { readCase } from "../files/case-file.js";
import { readJsonFile } from "../files/json.js";
import { writeAtomically } from "../files/write.js";
import type { Conclusion } from "./conclude.js";
import { draftOf } from "./draft.js";
import type { Known, Outcome } from "./outcome.js";
import { type Passed, passedSchema, recordPassed } from "./passed-sessions.js";

const text = z.string().regex(/\S/, "must not be blank");

export const entrySchema = z.strictObject({
  clause: text,
  rulebook: text,
  reason: text,
  /** What the entry waives: its trigger, in words and as traits, and its symptom. Version 0.1 stored none of them. */
  trigger: text.optional(),
  needs: z.array(text).optional(),
  symptom: text.optional(),
  /** Relative to the baseline. */
  case: text,
  fingerprints: z.array(text),
});

const baselineSchema = z.strictObject({
  format: z.literal(1),
  failures: z.array(entrySchema),
  passed: z.array(passedSchema).optional(),
});

type Entry = z.output<typeof entrySchema>;

export interface Baseline {
  readonly path: string;
  readonly entries: readonly (Entry & { readonly saved: Case })[];
  /** For each rulebook, how far the engine got in some sessions. Version 0.1 recorded none. */
  readonly passed?: readonly Passed[];
}

/** Reads a baseline and every case that it names. It may be missing only if this run is to write it. */
export function readBaseline(path: string, mayBeMissing = false): Baseline {
  const { failures = [], passed } = mayBeMissing && !existsSync(path) ? {} : readJsonFile(path, baselineSchema);
  return {
    path,
    passed,
    entries: failures.map((entry) => ({ ...entry, saved: readCase(resolve(dirname(path), entry.case)) })),
  };
}

/** The files of its saved cases. */
export const casesOf = ({ path, entries }: Baseline): string[] =>
  entries.map((entry) => resolve(dirname(path), entry.case));

/** What a baseline records under a rulebook, if it waives anything there and the run compares answers. */
export const passedUnder = ({ entries, passed }: Baseline, { rulebook: { id }, basis }: Scope): Passed | undefined =>
  basis === "all" && entries.some(({ rulebook }) => rulebook === id)
    ? passed?.find(({ rulebook, hundreds }) => rulebook === id && hundreds.length > 0)
    : undefined;

/** Replays each saved case. An entry whose case now passes is stale, and waives nothing. */
export async function replayBaseline(
  { entries }: Baseline,
  scopes: readonly Scope[],
  engine: Engine,
): Promise<Pick<Outcome, "known" | "stale">> {
  const known: Known[] = [];
  const stale: Stale[] = [];
  for (const entry of entries) {
    const { clause, rulebook, reason, fingerprints, needs, symptom } = entry;
    const scope = scopes.find((each) => each.rulebook.id === rulebook);
    const replayed = await replayCase(entry.saved, engine, () => scope);
    const listed = { reason, fingerprints, untriggered: symptom === undefined };
    if (replayed.status === "passed") {
      stale.push({ clause, rulebook, reason });
    } else if (replayed.status === "skipped") {
      const why = scope ? replayed.reason : "this run does not check that rulebook";
      const unreplayed = `The baseline's entry for ${clause} under ${rulebook} could not be replayed, since ${why}.`;
      known.push({ ...listed, unreplayed });
    } else {
      const now = await withTrigger(replayed.scope, engine, replayed.counterexample, entry.saved.assumes);
      const failsAsSaved = symptom === undefined ? now.clause === clause : now.symptom === symptom;
      // A second fault can make the saved case fail more widely, and the entry must not grow to cover it.
      const trigger = now.trigger && { ...now.trigger, needs: needs ?? now.trigger.needs };
      known.push({ ...listed, saved: failsAsSaved ? draftOf(replayed.scope, { ...now, trigger }, 0) : undefined });
    }
  }
  return { known, stale };
}

/** A saved case's trigger is found afresh, so that it is in the same terms as those of this run's failures. */
async function withTrigger(
  declared: Scope,
  direct: Engine,
  replayed: Counterexample,
  assumes: readonly string[] = [],
): Promise<Counterexample> {
  const [session, second] = replayed.sessions as [Session, Session?];
  if (replayed.breakdown) return { ...replayed, trigger: breakdownTrigger(declared, second ?? session) };
  if (second) return { ...replayed, severity: "defect", symptom: "inconsistent" };
  const taken = Object.entries(session.start.settings ?? {}).filter(([name]) => assumes.includes(name));
  const steering = taken.length > 0 ? { settings: Object.fromEntries(taken) } : {};
  const [scope, engine] = [steeredScope(declared, steering), steeredEngine(direct, declared, steering)];
  const trial = await attempt(scope, engine, session, ({ index }) => index === session.events.length - 1);
  if (!trial) return replayed;
  const held = heldAsShown(trial.failure, replayed.clause);
  return { ...(await explain(scope, engine, trial, held, async () => true)), ...(taken.length > 0 && { assumes }) };
}

/**
 * Adds a run's findings to a baseline, with their cases in a folder beside it. Entries that are there stay. A run that
 * has looked at every clause also records afresh what the engine passes.
 */
export async function addToBaseline(
  { path, entries, passed: earlier = [] }: Baseline,
  { result, cases, shown }: Conclusion,
  reason: string,
  { scopes, engine }: { readonly scopes: readonly Scope[]; readonly engine: Engine },
): Promise<void> {
  const folder = `${basename(path, extname(path))}-cases`;
  const failures: Entry[] = entries.map(({ saved: _, ...entry }) => entry);
  for (const { clause, rulebook, trigger, case: source, fingerprints } of result.findings) {
    const named = (number: number) =>
      posix.join(folder, `${basename(source, ".jsonl")}${number > 1 ? `-${number}` : ""}.jsonl`);
    let number = 1;
    while (existsSync(join(dirname(path), named(number)))) number++;
    writeAtomically(join(dirname(path), named(number)), cases.get(source) as string);
    failures.push({
      clause,
      rulebook,
      reason,
      trigger,
      needs: shown.get(source)?.needs.slice(),
      symptom: shown.get(source)?.symptom,
      case: named(number),
      fingerprints: [...fingerprints],
    });
  }
  const passed = new Map(earlier.map((each) => [each.rulebook, each]));
  const write = () =>
    writeAtomically(path, `${JSON.stringify({ format: 1, failures, passed: [...passed.values()] }, null, 2)}\n`);
  for (const { rulebook } of result.findings) passed.delete(rulebook);
  write();
  for (const scope of scopes.filter(({ wanted, basis }) => !wanted && basis === "all")) {
    const { id } = scope.rulebook;
    const clauses = failures.filter(({ rulebook }) => rulebook === id).map(({ clause }) => clause);
    if (clauses.length > 0)
      passed.set(
        id,
        await recordPassed(scope, engine, { seed: result.seed, sessions: result.scope.sessions }, clauses),
      );
  }
  write();
}
