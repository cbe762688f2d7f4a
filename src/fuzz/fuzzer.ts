import { join } from "node:path";
import { explore } from "../../properties/campaign/explore.js";
import { addTally, choose, emptyTally, isBrokenDown, rankOf } from "../../properties/campaign/tally.js";
import type { Engine } from "../../properties/engine.js";
import { type Generated, generateAt } from "../../properties/generators/session.js";
import type { Scope } from "../../properties/scope.js";
import { clauseResults, type RulebookOutcome } from "../run/outcome.js";
import { type Kept, type Station, stationFor } from "../run/station.js";
import { Corpus } from "./corpus.js";

const SESSIONS_A_TURN = 100;

/** Fuzzes under one rulebook, a turn at a time: first the stored corpus, then new sessions without end. */
export class Fuzzer {
  readonly tally = emptyTally();
  private readonly specimens: Kept[] = [];
  private readonly followed = new Set<string>();
  private readonly corpus: Corpus;
  private readonly source: Iterator<Generated>;
  private readonly station: Station;
  private index = 0;

  constructor(
    private readonly scope: Scope,
    private readonly engine: Engine,
    { seed, corpus, warn }: { seed: number; corpus: string; warn(message: string): void },
  ) {
    this.corpus = new Corpus(scope, join(corpus, scope.rulebook.id));
    this.station = stationFor([scope], seed, engine);
    this.source = this.sessions(seed, warn);
  }

  get gaveUp(): boolean {
    return isBrokenDown(this.tally);
  }

  /** Plays some sessions and shrinks any new kind of failure. True if that gave a specimen. */
  async turn(): Promise<boolean> {
    const batch = Array.from({ length: SESSIONS_A_TURN }, () => ({
      ...(this.source.next().value as Generated),
      index: this.index++,
    }));
    const part = await explore(this.scope, this.engine, batch);
    addTally(this.tally, part);
    const leads = choose([...part.leads.values()], rankOf).filter(({ signature }) => !this.followed.has(signature));
    if (leads.length === 0) return false;
    for (const { signature, session } of leads) {
      this.followed.add(signature);
      this.corpus.keep(session);
    }
    this.specimens.push(...(await this.station.investigate(0, leads)));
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

  private *sessions(seed: number, warn: (message: string) => void): Iterator<Generated> {
    yield* this.corpus.resume(warn);
    for (let number = 0; ; number++) {
      const generated = generateAt(this.scope, seed, number);
      this.corpus.offer(generated);
      yield generated;
    }
  }
}
