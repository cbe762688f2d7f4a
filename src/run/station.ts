import { setImmediate as nextTurn } from "node:timers/promises";
import type { Session } from "../../oracles/market/events.js";
import { explore, type Numbered } from "../../properties/campaign/explore.js";
import { investigate } from "../../properties/campaign/investigate.js";
import { type Lead, type Ranked, rankOf, type Tally } from "../../properties/campaign/tally.js";
import type { Engine, Transcript } from "../../properties/engine.js";
import { generateAt, sessionAt } from "../../properties/generators/session.js";
import type { Scope } from "../../properties/scope.js";
import { type Told, tell } from "./told.js";

/** A specimen with the rank of its lead, so that merged shards can choose as one run would have. */
export type Kept = Told & { readonly lead: Ranked };

/** One engine process and the work that can be done with it. `place` is a rulebook's place among the scopes. */
export interface Station {
  /** How many blocks to give it at once, if not one. It plays them in turn. */
  readonly backlog?: number;
  explore(place: number, from: number, to: number): Promise<Tally>;
  investigate(place: number, leads: readonly Lead[]): Promise<Kept[]>;
}

/** How far back to look for the session that left something behind. */
const HISTORY = 64;

/** The engine, giving the event loop a turn now and then. One in this thread would otherwise never let Ctrl-C in. */
function yielding(engine: Engine): Engine {
  let last = performance.now();
  return {
    hello: engine.hello,
    restart: () => engine.restart(),
    close: () => engine.close(),
    play: async (sessions) => {
      const transcripts = await engine.play(sessions);
      if (performance.now() - last > 20) {
        await nextTurn();
        last = performance.now();
      }
      return transcripts;
    },
  };
}

export function stationFor(
  scopes: readonly Scope[],
  seed: number,
  direct: Engine,
  onPlayed?: (session: Session, transcript: Transcript) => void,
): Station {
  const engine = yielding(direct);
  return {
    explore: (place, from, to) => {
      const scope = scopes[place] as Scope;
      function* sessions(): Iterable<Numbered> {
        for (let index = from; index < to; index++) yield { index, ...generateAt(scope, seed, index) };
      }
      return explore(scope, engine, sessions(), onPlayed);
    },
    investigate: async (place, leads) => {
      const scope = scopes[place] as Scope;
      const historyOf = ({ index }: Lead) => {
        const first = Math.max(0, index - HISTORY);
        return Array.from({ length: index - first + 1 }, (_, offset) => sessionAt(scope, seed, first + offset));
      };
      const followed = await investigate(scope, engine, leads, historyOf);
      return followed.map(({ lead, specimen }) => ({ ...tell(scope, specimen, lead.index), lead: rankOf(lead) }));
    },
  };
}
