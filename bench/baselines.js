// Measures baselines on the planted faults: `node bench/baselines.js SESSIONS SEED [ID ...]`, after a build.
// A baseline is written on the seed, and used on the next five. On the first of those it is also used with each second
// fault of the same clause and rulebook added to the engine.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { rulebookNamed } from "../dist/oracles/rulebooks.js";
import { FAULTS } from "../dist/properties/faults/index.js";
import { addToBaseline, readBaseline } from "../dist/src/run/baseline.js";
import { check } from "../dist/src/run/check.js";
import { conclude } from "../dist/src/run/conclude.js";
import { scopesOf } from "../dist/src/run/plan.js";
import { helloWithout, plantedEngine } from "../dist/src/selftest/engines.js";
import { visibilityOf } from "../dist/src/selftest/mixture.js";

const [sessions, seed] = process.argv.slice(2, 4).map(Number);
const ids = process.argv.slice(4);
const pool = FAULTS.filter(({ id }) => ids.length === 0 || ids.includes(id));

async function run(faults, seed, baseline) {
  const rulebook = rulebookNamed(faults[0].rulebook);
  const engine = plantedEngine(rulebook, faults, helloWithout(rulebook, []));
  const plan = { rulebooks: [], clauses: [], basis: "all", seed, sessions };
  const scopes = scopesOf(plan, [rulebook], engine.hello);
  return { engine, scopes, conclusion: conclude(await check(plan, scopes, engine, { baseline })) };
}

for (const fault of pool.toSorted((a, b) => a.rulebook.localeCompare(b.rulebook))) {
  const folder = mkdtempSync(join(tmpdir(), "bookcheck-baseline-"));
  const path = join(folder, "known.json");
  const first = await run([fault], seed);
  await addToBaseline(readBaseline(path, true), first.conclusion, "planted", first);
  const baseline = readBaseline(path);
  const findingsOf = async (faults, seed) => (await run(faults, seed, baseline)).conclusion.result.findings;
  const row = { fault: fault.id, entries: baseline.entries.length, new: [], told: [], hidden: [], masked: [] };
  for (let later = seed + 1; later <= seed + 5; later++)
    row.new.push(...(await findingsOf([fault], later)).map(({ fingerprints }) => `${later}: ${fingerprints[0]}`));
  for (const second of pool) {
    if (second === fault || second.clause !== fault.clause || second.rulebook !== fault.rulebook) continue;
    const faults = [fault, second];
    const visibility = () =>
      visibilityOf(second, { faults, variants: [] }, first.scopes[0], { seed: seed + 1, sessions });
    const isTold = (await findingsOf(faults, seed + 1)).length > 0;
    row[isTold ? "told" : (await visibility()) === "masked" ? "masked" : "hidden"].push(second.id);
  }
  console.log(JSON.stringify(row));
  rmSync(folder, { recursive: true });
}
