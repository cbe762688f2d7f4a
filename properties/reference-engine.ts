import { Reference } from "../oracles/engine/reference.js";
import type { Settings } from "../oracles/market/settings.js";
import type { Rulebook } from "../oracles/rulebook.js";
import { rulebookAmong } from "../oracles/rulebooks.js";
import type { Engine, Hello, Transcript } from "./engine.js";
import type { CheckableRulebook, Scope } from "./scope.js";

const REFERENCE = "bookcheck reference";

/** Whether the engine is a user's rulebook itself, run in this process or by `serve`. */
export const isOwnEngine = ({ rulebook, hello }: Scope): boolean =>
  rulebook.changes !== undefined && hello.engine === REFERENCE && hello.rulebooks.includes(rulebook.id);

/** The reference has every feature of the rulebooks that it is given. */
export function referenceHello(rulebooks: readonly Rulebook[], settings: Partial<Settings> = {}): Hello {
  return {
    engine: REFERENCE,
    version: "1",
    rulebooks: rulebooks.map(({ id }) => id),
    features: [...new Set(rulebooks.flatMap(({ features }) => [...features]))],
    settings,
  };
}

/** Leaves out the features that only an engine's own word turns on, where sessions are made with no engine at hand. */
export function withoutOptIns(hello: Hello, rulebooks: readonly Rulebook[]): Hello {
  const clauses = rulebooks.flatMap(({ clauses }) => [...clauses.values()]);
  const optIns = clauses.flatMap(({ optIn, needs = [] }) => (optIn ? needs.flat() : []));
  return { ...hello, features: hello.features.filter((feature) => !optIns.includes(feature)) };
}

/** The reference as an engine under test, with no wire between. */
export function referenceEngine(rulebooks: readonly Rulebook[], settings: Partial<Settings> = {}): Engine {
  return rulebookEngine(() => rulebooks, referenceHello(rulebooks, settings));
}

/**
 * The reference, for a run that names no engine. It has played each session once already, while the session was being
 * written, and gives those answers. A user's rulebook is played again all the same, since its hooks may keep state.
 */
export function selfCheckEngine(rulebooks: readonly CheckableRulebook[]): Engine {
  const engine = referenceEngine(rulebooks);
  return {
    ...engine,
    play: async (sessions, rehearsal) => {
      const transcripts: Transcript[] = [];
      for (const session of sessions) {
        const rulebook: CheckableRulebook | undefined = rulebookAmong(rulebooks, session.start.rulebook);
        const answers = rulebook === rehearsal?.rulebook && !rulebook?.changes && rehearsal?.answersTo(session);
        transcripts.push(...(answers ? [{ answers }] : await engine.play([session])));
      }
      return transcripts;
    },
  };
}

/** An engine that runs some rulebooks. A restart makes them anew, which clears any state that they hold. */
export function rulebookEngine(make: () => readonly Rulebook[], hello: Hello): Engine {
  let reference = new Reference(make(), hello.settings);
  return {
    hello,
    play: async (sessions) =>
      sessions.map(({ start, events }) => {
        reference.start(start);
        return { answers: events.map((event) => reference.apply(event)) };
      }),
    restart: async () => {
      reference = new Reference(make(), hello.settings);
    },
    close: async () => {},
  };
}
