import { Reference } from "../../../oracles/engine/reference.js";
import { referenceEngine } from "../../../properties/reference-engine.js";
import { diff } from "../../diff/diff.js";
import { packageFile } from "../../package.js";
import { loadRulebooks } from "../../rulebook-file.js";
import { check } from "../../run/check.js";
import { conclude } from "../../run/conclude.js";
import { scopesOf } from "../../run/plan.js";

export const fixture = (name) => packageFile("src/rulebook/testing", name);

export const loaded = async (name) => (await loadRulebooks([fixture(name)]))[0];

const planOf = (sessions, clauses = []) => ({ rulebooks: [], clauses, basis: "all", seed: 1, sessions });

/** An engine with a name of its own, which runs one rulebook whatever it is told. */
export function outsideEngine(rulebook, declared = rulebook.id) {
  const reference = new Reference([rulebook]);
  const { hello, restart, close } = referenceEngine([rulebook]);
  const play = async (sessions) =>
    sessions.map(({ start, events }) => {
      reference.start({ ...start, rulebook: rulebook.id });
      return { answers: events.map((event) => reference.apply(event)) };
    });
  return { hello: { ...hello, engine: "outside", rulebooks: [declared] }, play, restart, close };
}

/** A short run in this process, by default against the rulebook itself. */
export async function run(rulebook, { engine = referenceEngine([rulebook]), sessions = 90, clauses } = {}) {
  const plan = planOf(sessions, clauses);
  const { result, cases } = conclude(await check(plan, scopesOf(plan, [rulebook], engine.hello), engine));
  return { ...result, cases, clause: (id) => result.clauses.find((each) => each.id === id) };
}

export async function differences(a, b, { sessions = 60, clauses } = {}) {
  const { features } = referenceEngine([a, b]).hello;
  const parties = [a, b].map((rulebook) => {
    const engine = referenceEngine([rulebook]);
    return { name: rulebook.id, rulebook, engine: { ...engine, hello: { ...engine.hello, features } } };
  });
  return (await diff(parties, planOf(sessions, clauses))).result.differences;
}
