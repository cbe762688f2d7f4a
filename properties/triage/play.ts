import type { Session } from "../../oracles/market/events.js";
import type { Engine, Rehearsal, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import type { Generated } from "../generators/session.js";
import type { Hits } from "../judge/hits.js";
import { covers, judgeSession } from "../judge/judge.js";
import { firstBreak, RELATIONS, RESTARTING, type Relation, type Twin } from "../judge/relations.js";
import { offers, type Scope } from "../scope.js";
import { addFollowUp, addSession } from "./answer-digest.js";
import { brokenSession, failedSessions } from "./failed-session.js";
import { redrawsFor } from "./redraws.js";
import { aroundCrashes, type Steering, steeredEngine } from "./steering.js";
import { emptyTally, evidenceFor, isBrokenDown, type PlayedBlock } from "./tally.js";
import { twinFor } from "./twins.js";

/** A session to play, under its number. */
export interface Numbered extends Generated {
  readonly index: number;
}

interface Planned extends Numbered {
  /** The session as it was generated, if events have since been left out. */
  readonly original?: Generated;
  /** How often it has been played before, each time up to a failure that is now left out. */
  readonly replays?: number;
  /** It is another draw of a scenario that failed, and is played only for the failures that it may give. */
  readonly isRedrawn?: boolean;
  readonly check?: { readonly relation: Relation; readonly twin: Twin };
}

export interface PlayOptions {
  readonly steering?: Steering;
  /** Writes another session of the scenario that the session with this number played. */
  readonly redraw?: (index: number, draw: number) => Generated;
  /** Sees every session's first transcript, for recording. */
  readonly onPlayed?: (session: Session, transcript: Transcript) => void;
}

/** One session in so many is also played as its twin, under each relation in turn. */
const TWIN_EVERY = 9;
const RESTART_TWIN_EVERY = 23;
/**
 * Sending ahead saves round trips, and keeping to one stage for a while suits the processor's caches. A batch starts
 * small, so that an engine that hangs is given up on soon.
 */
const LARGEST_BATCH = 16;
const LONGEST_TO_REPEAT = 100;
/** Playing on round a failure is bounded for each session, and for each session that is played. */
const MOST_REPLAYS = 4;
const REPLAYS_A_SESSION = 0.6;

/** The engines that have answered a full batch without breaking down. */
const proven = new WeakSet<Engine>();

/**
 * Plays sessions, judges the answers and keeps the evidence. The comparison ends at a session's first failure, so such
 * a session is played again without the event that failed, and a common fault does not hide what would come after it.
 * Scenarios that failed are then drawn again.
 */
export async function playBlock(
  scope: Scope,
  engine: Engine,
  sessions: Iterable<Numbered>,
  options: PlayOptions = {},
): Promise<PlayedBlock> {
  const block = new Block(scope, engine, options);
  await block.play(block.planned(sessions));
  let allowance = Math.ceil(block.tally.sessions * REPLAYS_A_SESSION);
  while (block.spoilt.length > 0 && allowance > 0 && !isBrokenDown(block.tally)) {
    const again = block.spoilt.splice(0, allowance);
    allowance -= again.length;
    await block.play(again.map(({ next }) => next));
  }
  for (const { next, hits } of block.spoilt) block.credit(hits, next.original);
  await block.play(block.redrawn());
  return block.tally;
}

class Block {
  readonly tally: PlayedBlock = { ...emptyTally(), failures: [] };
  /** Sessions to play again, each with the evidence that stands if it is not. */
  readonly spoilt: { readonly next: Planned; readonly hits: Hits }[] = [];
  private readonly steered: Engine;

  constructor(
    private readonly scope: Scope,
    private readonly engine: Engine,
    private readonly options: PlayOptions,
  ) {
    this.steered = steeredEngine(engine, scope, options.steering ?? {});
  }

  *planned(sessions: Iterable<Numbered>): Iterable<Planned> {
    for (const whole of sessions) {
      const safe = aroundCrashes(this.scope, this.options.steering ?? {}, whole);
      if (safe === whole) yield { check: checkFor(this.scope, whole), ...whole };
      else if (safe) yield { ...safe, index: whole.index, original: whole };
      else this.credit(undefined, whole);
    }
  }

  *redrawn(): Iterable<Planned> {
    const { redraw, steering = {} } = this.options;
    if (!redraw) return;
    for (const [index, draw] of redrawsFor(this.tally.failures, this.tally.sessions)) {
      const safe = aroundCrashes(this.scope, steering, redraw(index, draw));
      if (safe) yield { ...safe, index, isRedrawn: true };
    }
  }

  /** While the engine answers one batch, the one before is judged and the next is made. */
  async play(sessions: Iterable<Planned>): Promise<void> {
    const { engine, tally } = this;
    const source = sessions[Symbol.iterator]();
    const ready: Planned[] = [];
    let size = proven.has(engine) ? LARGEST_BATCH : 1;
    let unjudged: [readonly Planned[], Transcript[]] = [[], []];
    const prepare = () => {
      while (ready.length < size) {
        const { done, value } = source.next();
        if (done) return;
        ready.push(value);
      }
    };
    const judge = () => {
      const [batch, transcripts] = unjudged;
      unjudged = [[], []];
      for (const planned of batch) {
        const [transcript, twin] = transcripts.splice(0, planned.check ? 2 : 1) as [Transcript, Transcript?];
        if (isBrokenDown(tally)) return;
        this.judge(planned, transcript);
        if (twin) this.judgeTwin(planned, transcript, twin);
      }
    };
    for (prepare(); ready.length > 0 && !isBrokenDown(tally); prepare()) {
      const batch = ready.splice(0, size);
      const playing = this.steered.play(
        batch.flatMap(({ session, check }) => (check ? [session, check.twin.session] : [session])),
        rehearsalOf(this.scope, batch),
      );
      // The failure of either must not leave the other's unhandled.
      const [transcripts] = await Promise.all([playing, Promise.resolve().then(judge).then(prepare)]);
      unjudged = [batch, transcripts];
      const clauses = transcripts.flatMap(({ breakdown }) => breakdown?.clause ?? []);
      // A breakdown is counted at once, since it may end the run.
      if (clauses.length > 0) judge();
      if (clauses.includes("engine.timeout")) size = 1;
      else size = clauses.length > 0 ? Math.ceil(size / 2) : Math.min(LARGEST_BATCH, size * 2);
      if (size === LARGEST_BATCH) proven.add(engine);
      else proven.delete(engine);
    }
    judge();
  }

  /** Counts a session's hits. If it was cut short, the clauses that it was written to reach and did not have lost it. */
  credit(hits: Hits | undefined, cutShort?: Generated): void {
    const counts = hits?.byClause;
    for (const [clause, count] of counts ?? []) {
      const evidence = evidenceFor(this.tally, clause);
      evidence.hits += count;
      evidence.checked++;
    }
    if (!cutShort) return;
    const reached = new Set(cutShort.expected.flatMap(({ notes }) => notes.map(({ clause }) => clause)));
    for (const clause of reached) if (!counts?.has(clause)) evidenceFor(this.tally, clause).lost++;
  }

  private judge(planned: Planned, transcript: Transcript): void {
    const { scope, tally } = this;
    const { index, session, expected, original, replays = 0, isRedrawn } = planned;
    const { answers, breakdown } = transcript;
    const { failures, hits } = judgeSession(scope, session, expected, answers);
    if (replays === 0 && !isRedrawn) {
      this.options.onPlayed?.(session, transcript);
      tally.sessions++;
      tally.events += answers.length;
      addSession(tally.answers, index, transcript);
    } else addFollowUp(tally.answers, index, transcript);
    if (failures.length === 0 && !breakdown) {
      if (!isRedrawn) this.credit(hits, original);
      return;
    }
    this.noteBreakdown(index, session, transcript);
    tally.failures.push(...failedSessions(scope, planned, answers, failures));
    for (const clause of new Set(failures.flatMap(({ breaches }) => breaches.map((breach) => breach.clause))))
      evidenceFor(tally, clause).broken++;
    if (isRedrawn) return;
    const wrong = failures.filter(({ differences }) => differences.length > 0).map((failure) => failure.index);
    const mayReplay = !breakdown && replays < MOST_REPLAYS && session.events.length <= LONGEST_TO_REPEAT;
    const rest = { start: session.start, events: session.events.filter((_, at) => !wrong.includes(at)) };
    const rehearsed = mayReplay && (wrong[0] ?? Infinity) < rest.events.length && rehearse(scope, rest);
    const whole = original ?? planned;
    if (!rehearsed) this.credit(hits, whole);
    else
      this.spoilt.push({
        next: { index, session: rest, expected: rehearsed, original: whole, replays: replays + 1 },
        hits,
      });
  }

  private noteBreakdown(index: number, session: Session, transcript: Transcript): void {
    const { breakdown } = transcript;
    if (!breakdown) return;
    this.tally[breakdown.clause === "engine.timeout" ? "timeouts" : "breakdowns"]++;
    this.tally.failures.push(brokenSession(index, session, transcript));
  }

  private judgeTwin({ index, session, check }: Planned, first: Transcript, second: Transcript): void {
    if (!check) return;
    const clause = check.relation.id;
    addSession(this.tally.answers, index, second, true);
    this.noteBreakdown(index, check.twin.session, second);
    if (first.breakdown || second.breakdown) return;
    if (firstBreak(check.twin, { first: first.answers, twin: second.answers }, this.scope)) {
      const transcript = clause === "engine.repeat" ? second : first;
      const held = { by: "relation", clause } as const;
      this.tally.failures.push({ index, session, transcript, held, looks: [clause], breaks: [] });
    } else if (first.answers.some(({ reports }) => reports.some(({ type }) => type === "accepted"))) {
      evidenceFor(this.tally, clause).hits++;
    }
  }
}

/** A session that has a twin is left out, so that a relation always compares two playings by the engine. */
const rehearsalOf = ({ rulebook }: Scope, batch: readonly Planned[]): Rehearsal => ({
  rulebook,
  answersTo: (session) =>
    batch.find((planned) => planned.session === session && !planned.check)?.expected.map(({ answer }) => answer),
});

function checkFor(scope: Scope, numbered: Numbered): Planned["check"] {
  const { index, session } = numbered;
  if (session.events.length > LONGEST_TO_REPEAT) return undefined;
  const turn = index % TWIN_EVERY === 0 ? RELATIONS[(index / TWIN_EVERY) % RELATIONS.length] : undefined;
  // Few sessions have two securities, so each that does is worth its twin more often.
  const isolation = session.start.securities.length > 1 && index % 5 === 1 ? RELATIONS.at(-1) : undefined;
  const restarting = index % RESTART_TWIN_EVERY === 2 && offers(scope, "restart") ? RESTARTING : undefined;
  const relation = turn ?? isolation ?? restarting;
  const twin = relation && covers(scope, relation.id) ? twinFor(scope, relation, numbered) : undefined;
  return relation && twin && { relation, twin };
}
