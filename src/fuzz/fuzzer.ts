import { join } from "node:path";
import { explore, type Numbered } from "../../properties/campaign/explore.js";
import { addTally, choose, emptyTally, isBrokenDown, rankOf } from "../../properties/campaign/tally.js";
import type { Engine } from "../../properties/engine.js";
import { generateAt } from "../../properties/generators/session.js";
import type { Scope } from "../../properties/scope.js";
import { clauseResults, type RulebookOutcome } from "../run/outcome.js";
import { type Kept, type Station, stationFor } from "../run/station.js";
import { Corpus } from "./corpus.js";

const SESSIONS_A_TURN = 100;

export interface FuzzOptions {
  readonly seed: number;
  /** The folder that holds each rulebook's corpus. */
  readonly corpus: string;
  readonly warn: (message: string) => void;
}

/** Fuzzes under one rulebook, a turn at a time: first the stored corpus, then new sessions without end. */
export class Fuzzer {
  readonly tally = emptyTally();
  private readonly scope: Scope;
  private readonly specimens: Kept[] = [];
  private readonly followed = new Set<string>();
  private readonly corpus: Corpus;
  private readonly stored: Numbered[];
  private readonly own: Station;
  private readonly seed: number;
  /** New sessions are numbered on from the stored ones. */
  private nextIndex: number;

  /** `place` is this rulebook's place among the scopes. */
  constructor(
    scopes: readonly Scope[],
    private readonly place: number,
    private readonly engine: Engine,
    { seed, corpus, warn }: FuzzOptions,
  ) {
    this.scope = scopes[place] as Scope;
    this.seed = seed;
    this.corpus = new Corpus(this.scope, join(corpus, this.scope.rulebook.id));
    this.stored = Array.from(this.corpus.resume(warn), (generated, index) => ({ ...generated, index }));
    this.nextIndex = this.stored.length;
    this.own = stationFor(scopes, seed, engine);
  }

  get gaveUp(): boolean {
    return isBrokenDown(this.tally);
  }

  /** Plays some sessions, here or at a worker, and shrinks any new kind of failure. True if that gave a specimen. */
  async turn(worker?: Station): Promise<boolean> {
    const part = await (worker
      ? worker.explore(this.place, ...this.claim())
      : explore(this.scope, this.engine, this.batch()));
    addTally(this.tally, part);
    const leads = choose([...part.leads.values()], rankOf).filter(({ signature }) => !this.followed.has(signature));
    if (leads.length === 0) return false;
    for (const { signature, session } of leads) {
      this.followed.add(signature);
      this.corpus.keep(session);
    }
    this.specimens.push(...(await (worker ?? this.own).investigate(this.place, leads)));
    return true;
  }

  outcome(): RulebookOutcome {
    const { scope, tally, specimens, gaveUp } = this;
    return {
      id: scope.rulebook.id,
      sessions: tally.sessions,
      events: tally.events,
      gaveUp,
      clauses: clauseResults(scope, tally.hits),
      specimens,
    };
  }

  private claim(): [from: number, to: number] {
    this.nextIndex += SESSIONS_A_TURN;
    return [this.nextIndex - SESSIONS_A_TURN, this.nextIndex];
  }

  private *batch(): Iterable<Numbered> {
    if (this.stored.length > 0) return yield* this.stored.splice(0, SESSIONS_A_TURN);
    const [from, to] = this.claim();
    for (let index = from; index < to; index++) {
      const generated = generateAt(this.scope, this.seed, index);
      this.corpus.offer(generated);
      yield { ...generated, index };
    }
  }
}
