import type { Session } from "../../oracles/market/events.js";
import { blame, suspect } from "../blame/blame.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import { expectedFor } from "../judge/expected.js";
import { type Failure, judgeSession } from "../judge/judge.js";
import { firstBreak, RELATIONS, type Relation } from "../judge/relations.js";
import type { Scope } from "../scope.js";
import { shrink } from "../shrink/shrink.js";
import { counts, twinFor } from "./explore.js";
import { explainLeak } from "./leaks.js";
import { attempt, reduce, showing } from "./reduce.js";
import { bareSpecimen, breakdownSpecimen, type Specimen, specimenOf } from "./specimen.js";
import type { Lead } from "./tally.js";

export interface Followed {
  readonly lead: Lead;
  readonly specimen: Specimen;
}

const UNREPEATABLE = "It did not happen again when the session was played again, so this case may pass.";

/** Each candidate that still breaks down costs a restart, or a whole timeout, so few are allowed. */
async function followBreakdown(scope: Scope, engine: Engine, lead: Lead): Promise<Specimen> {
  const seen = lead.transcript;
  const clause = seen.breakdown?.clause as string;
  const again = async (session: Session) => {
    if (!rehearse(scope, session)) return undefined;
    const [transcript] = (await engine.play([session])) as [Transcript];
    if (transcript.breakdown?.clause !== clause) return undefined;
    return { session: { ...session, events: session.events.slice(0, transcript.answers.length + 1) }, transcript };
  };
  const repeated = await again(lead.session);
  const failures = clause === "engine.timeout" ? 3 : 16;
  const { session, transcript } = repeated
    ? await shrink(scope, repeated, again, { failures })
    : { session: lead.session, transcript: seen };
  return { ...breakdownSpecimen(scope, session, transcript), hint: repeated ? undefined : UNREPEATABLE };
}

/** Shrinks a session together with its twin. If one of the two then fails by itself, that one is the plainer case. */
async function followRelation(
  scope: Scope,
  engine: Engine,
  lead: Lead,
  relation: Relation,
): Promise<Specimen | undefined> {
  const again = async (session: Session) => {
    const expected = rehearse(scope, session);
    const twin = expected && twinFor(scope, relation, { session, expected });
    if (!twin) return undefined;
    const [first, second] = (await engine.play([session, twin.session])) as [Transcript, Transcript];
    const broken = firstBreak(twin, { first: first.answers, twin: second.answers }, scope);
    return broken && { session, twin, first, second, ...broken };
  };
  const repeated = await again(lead.session);
  if (!repeated) return undefined;
  const { session, twin, first, second, index, differences } = await shrink(scope, repeated, again);
  // What the first session left behind may be all that sets the twin apart, and that is a leak.
  await engine.restart();
  const [apart] = (await engine.play([twin.session])) as [Transcript];
  await engine.restart();
  const [firstApart] = (await engine.play([session])) as [Transcript];
  if (!firstBreak(twin, { first: firstApart.answers, twin: apart.answers }, scope)) return undefined;
  const failing = (each: Session) => attempt(scope, engine, each, (failure) => counts(scope, failure));
  const [one, other] = [await failing(session), await failing(twin.session)];
  const alone = one && other ? undefined : (one ?? other);
  if (alone) {
    const trial = await reduce(scope, engine, alone);
    return specimenOf(trial, blame(trial, scope), scope);
  }
  return {
    ...bareSpecimen(scope, relation.id, session, first.answers),
    hint: "The expected answer is the one that the engine itself gave in the first session.",
    sessions: [session, { ...twin.session, events: twin.session.events.slice(0, index + 1) }],
    answers: [first.answers, second.answers.slice(0, index + 1)],
    differences,
    symptom: differences[0]?.symptom ?? "",
  };
}

async function follow(scope: Scope, engine: Engine, lead: Lead): Promise<Specimen | undefined> {
  const { held } = lead;
  if (held.by === "breakdown") return followBreakdown(scope, engine, lead);
  if (held.by === "relation") {
    const relation = RELATIONS.find(({ id }) => id === held.clause) as Relation;
    return relation.id === "engine.repeat" ? undefined : followRelation(scope, engine, lead, relation);
  }
  const first = await attempt(scope, engine, lead.session, showing(held.symptom));
  const trial = first && (await reduce(scope, engine, first));
  return trial && specimenOf(trial, blame(trial, scope), scope);
}

/** Whether a new process fails a specimen's case too, as it must for the case file to be of any use. */
async function standsAlone(scope: Scope, engine: Engine, { sessions, breakdown, symptom }: Specimen): Promise<boolean> {
  if (breakdown || sessions.length > 1) return true;
  await engine.restart();
  return (await attempt(scope, engine, sessions[0] as Session, showing(symptom))) !== undefined;
}

/** A lead as it stands, for a run that has no time left to shrink it. */
export function unshrunk(scope: Scope, { session, transcript, held }: Lead): Specimen {
  const hint = "The run was cut short before this case was shrunk.";
  if (held.by === "breakdown") return { ...breakdownSpecimen(scope, session, transcript), hint };
  const { answers } = transcript;
  if (held.by === "relation") return { ...bareSpecimen(scope, held.clause, session, answers), hint };
  const expected = expectedFor(scope.rulebook, session);
  const failure = judgeSession(scope, session, expected, answers).failures.at(-1) as Failure;
  const trial = { session, expected, answers, failure };
  return specimenOf(trial, { clause: suspect(trial, scope), hint }, scope);
}

const MOST_LEAK_SEARCHES = 3;
const MOST_CONFIRMATIONS = 12;

/**
 * Turns one rulebook's leads into specimens, shortest lead first. They are shrunk in one process, since a restart
 * is slow, and then one of each clause is tried in a new process. Only an engine that fails that is tried on more.
 * `historyOf` gives the sessions that were played before a lead's.
 */
export async function investigate(
  scope: Scope,
  engine: Engine,
  leads: readonly Lead[],
  historyOf: (lead: Lead) => readonly Session[],
): Promise<Followed[]> {
  const sound: Followed[] = [];
  const doubtful: Lead[] = [];
  const confirmed = new Set<string>();
  let confirmations = 0;
  await engine.restart();
  for (const lead of leads) {
    const specimen = await follow(scope, engine, lead);
    const trusted = specimen && doubtful.length === 0 && confirmed.has(specimen.clause);
    const affordable = doubtful.length === 0 || confirmations++ < MOST_CONFIRMATIONS;
    if (specimen && (trusted || (affordable && (await standsAlone(scope, engine, specimen))))) {
      confirmed.add(specimen.clause);
      sound.push({ lead, specimen });
    } else {
      doubtful.push(lead);
    }
  }
  const [firstDoubt] = doubtful;
  if (!firstDoubt) return sound;
  for (const lead of doubtful.slice(0, MOST_LEAK_SEARCHES)) {
    const specimen = await explainLeak(scope, engine, lead.session, historyOf(lead));
    if (specimen) return [...sound, { lead, specimen }];
  }
  const bare = bareSpecimen(scope, "engine.repeat", firstDoubt.session, firstDoubt.transcript.answers);
  return [...sound, { lead: firstDoubt, specimen: { ...bare, hint: UNREPEATABLE } }];
}
