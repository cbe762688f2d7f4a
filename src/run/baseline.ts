import { existsSync } from "node:fs";
import { basename, dirname, extname, join, posix, resolve } from "node:path";
import { z } from "zod";
import { replayCase } from "../../properties/campaign/replay.js";
import type { Case } from "../../properties/case.js";
import type { Engine } from "../../properties/engine.js";
import type { Scope } from "../../properties/scope.js";
import type { Stale } from "../../reports/model.js";
import { readCase } from "../files/case-file.js";
import { readJsonFile } from "../files/json.js";
import { writeAtomically } from "../files/write.js";
import type { Conclusion } from "./conclude.js";
import type { Known, Outcome } from "./outcome.js";
import { tell } from "./told.js";

const text = z.string().regex(/\S/, "must not be blank");

const baselineSchema = z.strictObject({
  format: z.literal(1),
  failures: z.array(
    z.strictObject({
      clause: text,
      rulebook: text,
      reason: text,
      /** Relative to the baseline. */
      case: text,
      fingerprints: z.array(text),
    }),
  ),
});

type Entry = z.output<typeof baselineSchema>["failures"][number];

export interface Baseline {
  readonly path: string;
  readonly entries: readonly (Entry & { readonly saved: Case })[];
}

/** Reads a baseline and every case that it names. It may be missing only if this run is to write it. */
export function readBaseline(path: string, mayBeMissing = false): Baseline {
  const failures = mayBeMissing && !existsSync(path) ? [] : readJsonFile(path, baselineSchema).failures;
  return {
    path,
    entries: failures.map((entry) => ({ ...entry, saved: readCase(resolve(dirname(path), entry.case)) })),
  };
}

/** Replays each saved case. An entry whose case now passes is stale, and waives nothing. */
export async function replayBaseline(
  { entries }: Baseline,
  scopes: readonly Scope[],
  engine: Engine,
): Promise<Pick<Outcome, "known" | "stale">> {
  const known: Known[] = [];
  const stale: Stale[] = [];
  for (const { clause, rulebook, reason, fingerprints, saved } of entries) {
    const scope = scopes.find((each) => each.rulebook.id === rulebook);
    const replayed = await replayCase(saved, engine, () => scope);
    if (replayed.status === "passed") {
      stale.push({ clause, rulebook, reason });
    } else {
      const failsAsSaved = replayed.status === "failed" && replayed.specimen.clause === clause;
      known.push({ reason, fingerprints, told: failsAsSaved ? tell(replayed.scope, replayed.specimen, 0) : undefined });
    }
  }
  return { known, stale };
}

/** Adds a run's findings to a baseline, with their cases in a folder beside it. Entries that are there stay. */
export function addToBaseline({ path, entries }: Baseline, { result, cases }: Conclusion, reason: string): void {
  const folder = `${basename(path, extname(path))}-cases`;
  const failures: Entry[] = entries.map(({ saved: _, ...entry }) => entry);
  for (const { clause, rulebook, case: source, fingerprints } of result.findings) {
    const named = (number: number) =>
      posix.join(folder, `${basename(source, ".jsonl")}${number > 1 ? `-${number}` : ""}.jsonl`);
    let number = 1;
    while (existsSync(join(dirname(path), named(number)))) number++;
    writeAtomically(join(dirname(path), named(number)), cases.get(source) as string);
    failures.push({ clause, rulebook, reason, case: named(number), fingerprints: [...fingerprints] });
  }
  writeAtomically(path, `${JSON.stringify({ format: 1, failures }, null, 2)}\n`);
}
