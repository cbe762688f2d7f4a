// Does mutating sessions that reached new combinations of clauses find faults sooner than new sessions do?
// Usage: npx tsx bench/guidance.js [seeds]
import { rulebookNamed } from "../oracles/rulebooks.js";
import { plantedRulebook } from "../properties/faults/fault.js";
import { FAULTS } from "../properties/faults/index.js";
import { mover } from "../properties/generators/moves.js";
import { Script } from "../properties/generators/script.js";
import { finish, generateAt, randomFor } from "../properties/generators/session.js";
import { judgeSession } from "../properties/judge/judge.js";
import { referenceEngine, referenceHello } from "../properties/reference-engine.js";
import { pricesIn } from "../properties/shrink/edits.js";
import { reachesFurther } from "../src/fuzz/corpus.js";

const MOST_EVENTS = 60_000;

/** Plays most of a kept session again, and goes on from there at random. */
function mutated(scope, { start, events }, random) {
  const anchor = pricesIn({ events }).find((price) => price > 0) ?? 10_000_000;
  const script = new Script(scope, { start, anchor, time: 0 }, random);
  for (const event of events.slice(0, random.between(events.length >> 1, events.length))) script.record(event);
  random.times(4, 16, mover(script));
  return finish(script);
}

async function eventsToFailure(fault, seed, guided) {
  const rulebook = rulebookNamed(fault.rulebook);
  const scope = { rulebook, hello: referenceHello([rulebook]) };
  const engine = referenceEngine([plantedRulebook(fault)]);
  const [known, kept] = [new Set(), []];
  let events = 0;
  for (let turn = 0, fresh = 0; events < MOST_EVENTS; turn++) {
    const random = randomFor(scope, seed, -1 - turn);
    const mutates = guided && turn % 2 === 1 && kept.length > 0;
    const generated = mutates ? mutated(scope, random.pick(kept), random) : generateAt(scope, seed, fresh++);
    const { session, expected } = generated;
    if (guided && session.events.length <= 100 && reachesFurther(generated, known)) kept.push(session);
    const [{ answers }] = await engine.play([session]);
    events += answers.length;
    if (judgeSession(scope, session, expected, answers).failures.length > 0) break;
  }
  return events;
}

const pairs = [];
for (let seed = 1; seed <= Number(process.argv[2] ?? 1); seed++) {
  // The faults that only a relation shows are never met here, by either side.
  for (const fault of FAULTS.filter(({ clause }) => clause !== "engine.renaming")) {
    pairs.push([await eventsToFailure(fault, seed, false), await eventsToFailure(fault, seed, true)]);
  }
}
for (const [side, name] of ["plain", "guided"].entries()) {
  const events = pairs.map((pair) => pair[side]).sort((a, b) => a - b);
  const at = (share) => events[Math.floor(share * events.length)];
  const sooner = pairs.filter((pair) => pair[side] < pair[1 - side]).length;
  console.log(`${name}: median ${at(0.5)} events, 90th percentile ${at(0.9)}, sooner on ${sooner} of ${pairs.length}`);
}
