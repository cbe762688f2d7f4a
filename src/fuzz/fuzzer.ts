import { join } from "node:path";
import type { Engine } from "../../properties/engine.js";
import { generateAt } from "../../properties/generators/session.js";
import type { Scope } from "../../properties/scope.js";
import { type Numbered, playBlock } from "../../properties/triage/play.js";
import { steeredScope } from "../../properties/triage/steering.js";
import type { PlayedBlock } from "../../properties/triage/tally.js";
import type { RulebookOutcome } from "../run/outcome.js";
import { RulebookProgress } from "../run/rulebook-progress.js";
import type { Worker } from "../run/worker.js";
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
  readonly progress: RulebookProgress;
  private readonly corpus: Corpus;
  private readonly stored: Numbered[];
  private readonly seed: number;
  /** New sessions are numbered on from the stored ones. */
  private nextIndex: number;
  /** Blocks are triaged one after another, whoever played them. */
  private triaged: Promise<unknown> = Promise.resolve();

  /** `place` is this rulebook's place among the scopes. */
  constructor(
    scopes: readonly Scope[],
    private readonly place: number,
    private readonly engine: Engine,
    { seed, corpus, warn }: FuzzOptions,
  ) {
    const scope = scopes[place] as Scope;
    this.seed = seed;
    this.progress = new RulebookProgress(scope, engine, seed);
    this.corpus = new Corpus(scope, join(corpus, scope.rulebook.id));
    this.stored = Array.from(this.corpus.resume(warn), (generated, index) => ({ ...generated, index }));
    this.nextIndex = this.stored.length;
  }

  get gaveUp(): boolean {
    return this.progress.isBrokenDown;
  }

  /** Plays some sessions, here or at a worker, and triages their failures. True if that gave a new kind of case. */
  async turn(worker?: Worker): Promise<boolean> {
    const { triage, scope } = this.progress;
    const { steering } = triage;
    const steered = steeredScope(scope, steering);
    const block = await (worker
      ? worker.play({ place: this.place, ...this.claim(), steering })
      : playBlock(steered, this.engine, this.batch(steered), { steering }));
    const taken = this.triaged.then(() => steering === triage.steering && this.take(block));
    this.triaged = taken;
    return taken;
  }

  outcome(): RulebookOutcome {
    return this.progress.outcome();
  }

  private async take(block: PlayedBlock): Promise<boolean> {
    const { triage } = this.progress;
    const { kinds } = triage;
    await this.progress.take(block);
    for (const { counterexample } of triage.found().slice(kinds)) {
      for (const session of counterexample.sessions) this.corpus.keep(session);
    }
    return triage.kinds > kinds;
  }

  private claim(): { from: number; to: number } {
    this.nextIndex += SESSIONS_A_TURN;
    return { from: this.nextIndex - SESSIONS_A_TURN, to: this.nextIndex };
  }

  /** The stored sessions were rehearsed under the declared settings, so they are left once another is taken on. */
  private *batch(scope: Scope): Iterable<Numbered> {
    if (this.stored.length > 0 && scope === this.progress.scope) return yield* this.stored.splice(0, SESSIONS_A_TURN);
    const { from, to } = this.claim();
    for (let index = from; index < to; index++) {
      const generated = generateAt(scope, this.seed, index);
      this.corpus.offer(generated);
      yield { ...generated, index };
    }
  }
}
