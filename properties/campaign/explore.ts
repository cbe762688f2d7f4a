import type { Session } from "../../oracles/market/events.js";
import { suspect } from "../blame/blame.js";
import { cutAt, lastEvent, sideAtFault, symptomOf, type Trial } from "../blame/trial.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import type { Generated } from "../generators/session.js";
import { covers, type Failure, judgeSession } from "../judge/judge.js";
import { firstBreak, RELATIONS, type Relation, type Twin } from "../judge/relations.js";
import { hasOddBand } from "../quoting/blame.js";
import type { Scope } from "../scope.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { addLead, emptyTally, isBrokenDown, type Tally } from "./tally.js";

/** A session to play, under its number. */
export interface Numbered extends Generated {
  readonly index: number;
}

interface Played extends Numbered {
  readonly check?: { readonly relation: Relation; readonly twin: Twin };
}

/** One session in so many is also played as its twin, under each relation in turn. */
const TWIN_EVERY = 9;
/** Sending ahead saves round trips. A batch starts small, so that an engine that hangs is given up on soon. */
const LARGEST_BATCH = 16;
const MOST_LEADS_A_SESSION = 3;

/** The engines that have answered a full batch without breaking down. */
const proven = new WeakSet<Engine>();

interface Answered {
  readonly batch: readonly Played[];
  readonly transcripts: readonly Transcript[];
}

/**
 * Plays sessions, judges the answers and keeps the evidence. `onPlayed` sees every transcript, for recording.
 * While the engine answers one batch, the one before is judged and the next is made.
 */
export async function explore(
  scope: Scope,
  engine: Engine,
  sessions: Iterable<Numbered>,
  onPlayed?: (session: Session, transcript: Transcript) => void,
): Promise<Tally> {
  const tally = emptyTally();
  const source = sessions[Symbol.iterator]();
  const ready: Played[] = [];
  let size = proven.has(engine) ? LARGEST_BATCH : 1;
  let unjudged: Answered | undefined;

  function prepare(): void {
    while (ready.length < size) {
      const { done, value } = source.next();
      if (done) return;
      ready.push({ ...value, check: checkFor(scope, value) });
    }
  }

  function judge(): void {
    const { batch = [], transcripts = [] } = unjudged ?? {};
    unjudged = undefined;
    let next = 0;
    for (const played of batch) {
      const transcript = transcripts[next++] as Transcript;
      const twin = played.check && transcripts[next++];
      if (isBrokenDown(tally)) return;
      onPlayed?.(played.session, transcript);
      weigh(scope, played, transcript, tally);
      if (twin) weighTwin(scope, played, transcript, twin, tally);
    }
  }

  for (prepare(); ready.length > 0 && !isBrokenDown(tally); prepare()) {
    const batch = ready.splice(0, size);
    const playing = engine.play(
      batch.flatMap(({ session, check }) => (check ? [session, check.twin.session] : [session])),
    );
    // The failure of either must not leave the other's unhandled.
    const [transcripts] = await Promise.all([playing, Promise.resolve().then(judge).then(prepare)]);
    unjudged = { batch, transcripts };
    const clauses = transcripts.flatMap(({ breakdown }) => breakdown?.clause ?? []);
    // A breakdown is counted at once, since it may end the run.
    if (clauses.length > 0) judge();
    if (clauses.includes("engine.timeout")) size = 1;
    else size = clauses.length > 0 ? Math.ceil(size / 2) : Math.min(LARGEST_BATCH, size * 2);
    if (size === LARGEST_BATCH) proven.add(engine);
    else proven.delete(engine);
  }
  judge();
  return tally;
}

/** The twin of a session, if the relation holds for the reference: otherwise it says nothing of the engine. */
export function twinFor(scope: Scope, relation: Relation, { session, expected }: Generated): Twin | undefined {
  const twin = relation.twinOf(session);
  const rehearsed = twin && rehearse(scope, twin.session);
  if (!twin || !rehearsed) return undefined;
  const answers = { first: expected.map(({ answer }) => answer), twin: rehearsed.map(({ answer }) => answer) };
  return firstBreak(twin, answers, scope) ? undefined : twin;
}

function checkFor(scope: Scope, numbered: Numbered): Played["check"] {
  const { index, session } = numbered;
  if (session.events.length > 100) return undefined;
  const turn = index % TWIN_EVERY === 0 ? RELATIONS[(index / TWIN_EVERY) % RELATIONS.length] : undefined;
  // Few sessions have two securities, so each that does is worth its twin more often.
  const relation = turn ?? (session.start.securities.length > 1 && index % 5 === 1 ? RELATIONS.at(-1) : undefined);
  const twin = relation && covers(scope, relation.id) ? twinFor(scope, relation, numbered) : undefined;
  return relation && twin && { relation, twin };
}

function weighBreakdown(
  index: number,
  { start, events }: Session,
  { answers, breakdown }: Transcript,
  tally: Tally,
): void {
  if (!breakdown) return;
  tally[breakdown.clause === "engine.timeout" ? "timeouts" : "breakdowns"]++;
  const session = { start, events: events.slice(0, answers.length + 1) };
  addLead(tally, {
    signature: `breakdown ${breakdown.message}`,
    index,
    session,
    transcript: { answers, breakdown },
    held: { by: "breakdown" },
  });
}

/** Whether a failure is one that a run in this scope reports. */
export const counts = (scope: Scope, { differences, breaches }: Failure): boolean =>
  differences.length > 0 || breaches.some(({ clause }) => covers(scope, clause));

function weigh(scope: Scope, { index, session, expected }: Played, transcript: Transcript, tally: Tally): void {
  const { answers } = transcript;
  const { failures, hits } = judgeSession(scope, session, expected, answers);
  tally.sessions++;
  tally.events += answers.length;
  hits.addTo(tally.hits);
  weighBreakdown(index, session, transcript, tally);
  const seen = new Set<string>();
  for (const failure of failures) {
    const symptom = symptomOf(failure);
    if (!counts(scope, failure) || seen.has(symptom) || seen.add(symptom).size > MOST_LEADS_A_SESSION) continue;
    const trial = cutAt({ session, expected, answers }, failure);
    addLead(tally, {
      signature: signatureOf(trial, scope),
      index,
      session: trial.session,
      transcript: { answers: trial.answers },
      held: { by: "failure", symptom },
    });
  }
}

/** Fine enough that a rare fault is not lost behind a common one, and coarse enough that few leads need shrinking. */
function signatureOf(trial: Trial, scope: Scope): string {
  const symptom = symptomOf(trial.failure);
  if (trial.session.events.length > 2 * LONGEST_TO_SIMPLIFY) return `long ${symptom}`;
  const clause = suspect(trial, scope);
  const traded = trial.answers.at(-1)?.reports.some(({ type }) => type === "trade");
  const detail = trial.failure.differences.length > 0 ? `${lastEvent(trial).type} ${traded}` : "";
  const band = hasOddBand(trial.session, scope.rulebook) && /^(quoting|mmpeg)\./.test(clause) ? " band" : "";
  return `${clause}${band} ${symptom} ${sideAtFault(trial)} ${detail}`;
}

function weighTwin(
  scope: Scope,
  { index, session, check }: Played,
  first: Transcript,
  second: Transcript,
  tally: Tally,
): void {
  if (!check) return;
  const clause = check.relation.id;
  weighBreakdown(index, check.twin.session, second, tally);
  if (first.breakdown || second.breakdown) return;
  if (firstBreak(check.twin, { first: first.answers, twin: second.answers }, scope)) {
    addLead(tally, {
      signature: clause,
      index,
      session,
      transcript: clause === "engine.repeat" ? second : first,
      held: { by: "relation", clause },
    });
  } else if (first.answers.some(({ reports }) => reports.some(({ type }) => type === "accepted"))) {
    tally.hits.set(clause, (tally.hits.get(clause) ?? 0) + 1);
  }
}
