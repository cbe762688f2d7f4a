import { join } from "node:path";
import { rulebookNamed } from "../../../oracles/rulebooks.js";
import { FAULTS } from "../../../properties/faults/index.js";
import { helloWithout, plantedEngine } from "../../selftest/engines.js";
import { scratch } from "../../testing/cli.js";
import { addToBaseline, readBaseline } from "../baseline.js";
import { check } from "../check.js";
import { conclude } from "../conclude.js";
import { scopesOf } from "../plan.js";

/** The reference with some changes in it, each a planted fault's id or a `{ plant }`. It is told no settings. */
export function engineWith(id, changes, without = []) {
  const rulebook = rulebookNamed(id);
  const plants = changes.map((each) => FAULTS.find((fault) => fault.id === each) ?? each);
  return plantedEngine(rulebook, plants, helloWithout(rulebook, ["settings", ...without]));
}

/** An ordinary run in this process. The options are those of a plan and of `check`. */
export async function runOn(engine, options = {}) {
  const plan = { rulebooks: [], clauses: [], basis: "all", seed: 1, sessions: 200, ...options };
  const scopes = scopesOf(plan, [], engine.hello);
  const outcome = await check(plan, scopes, engine, options);
  const conclusion = conclude(outcome);
  const statusOf = (id) => conclusion.result.clauses.find((clause) => clause.id === id).status;
  return { ...conclusion.result, conclusion, scope: scopes[0], statusOf };
}

/** Runs an engine, and waives all that is found. */
export async function baselineOf(engine, options = {}) {
  const path = join(scratch(), "known.json");
  const { conclusion, scope } = await runOn(engine, options);
  await addToBaseline(readBaseline(path, true), conclusion, "known", { scopes: [scope], engine });
  return readBaseline(path);
}
