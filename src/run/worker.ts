import { setImmediate as nextTurn } from "node:timers/promises";
import type { Engine } from "../../properties/engine.js";
import { generateAt, redrawAt } from "../../properties/generators/session.js";
import type { Scope } from "../../properties/scope.js";
import { type Numbered, type PlayOptions, playBlock } from "../../properties/triage/play.js";
import { type Steering, steeredScope } from "../../properties/triage/steering.js";
import type { PlayedBlock } from "../../properties/triage/tally.js";

/** Some sessions to play: from the first number, up to but not including the second. Plain data, for a thread. */
export interface Block {
  /** Its rulebook's place among the scopes. */
  readonly place: number;
  readonly from: number;
  readonly to: number;
  readonly steering: Steering;
}

/** One engine process, and what plays sessions against it. */
export interface Worker {
  /** How many blocks to give it at once, if not one. It plays them in turn. */
  readonly backlog?: number;
  play(block: Block): Promise<PlayedBlock>;
}

/**
 * The engine, for playing and triage to share: it takes their calls in turn. It also gives the event loop a turn now
 * and then, since an engine in this thread would otherwise never let Ctrl-C in.
 */
export function shared(engine: Engine): Engine {
  let last = performance.now();
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(call: () => Promise<T>) => {
    const result = queue.then(call);
    queue = result.catch(() => {});
    return result;
  };
  return {
    hello: engine.hello,
    caveats: engine.caveats,
    restart: () => inTurn(() => engine.restart()),
    close: () => engine.close(),
    play: async (sessions, rehearsal) => {
      const transcripts = await inTurn(() => engine.play(sessions, rehearsal));
      if (performance.now() - last > 20) {
        await nextTurn();
        last = performance.now();
      }
      return transcripts;
    },
  };
}

export function workerFor(
  scopes: readonly Scope[],
  seed: number,
  engine: Engine,
  onPlayed?: PlayOptions["onPlayed"],
): Worker {
  return {
    play: ({ place, from, to, steering }) => {
      const scope = steeredScope(scopes[place] as Scope, steering);
      function* sessions(): Iterable<Numbered> {
        for (let index = from; index < to; index++) yield { index, ...generateAt(scope, seed, index) };
      }
      const redraw = (index: number, draw: number) => redrawAt(scope, seed, index, draw);
      return playBlock(scope, engine, sessions(), { steering, onPlayed, redraw });
    },
  };
}
