import { Arbitrary, type Random, Stream, Value } from "fast-check";
import type { OrderEvent, QuoteEvent, Session } from "../oracles/market/events.js";
import type { Feature } from "../oracles/market/features.js";
import type { Settings } from "../oracles/market/settings.js";
import { anyOrder } from "./generators/moves.js";
import { RandomSource } from "./generators/random.js";
import { Script } from "./generators/script.js";
import { rehearse } from "./generators/sendable.js";
import { writeSession } from "./generators/session.js";
import { chooseSetup } from "./generators/setup.js";
import { anyQuote } from "./nms/generating.js";
import { referenceHello, withoutOptIns } from "./reference-engine.js";
import type { CheckableRulebook, Scope } from "./scope.js";
import { passesFor } from "./shrink/shrink.js";

export interface GeneratorOptions {
  /** Generate only what an engine with these features may be sent. By default, all but `restart` and `depth`. */
  readonly features?: readonly Feature[];
  readonly settings?: Partial<Settings>;
}

function scopeOf(rulebook: CheckableRulebook, { features, settings }: GeneratorOptions): Scope {
  const hello = withoutOptIns(referenceHello([rulebook], settings), [rulebook]);
  return { rulebook, hello: { ...hello, features: features ?? hello.features } };
}

/** A script as a fast-check arbitrary, which shrinks as the suite's own failures do. */
class Scripted extends Arbitrary<Session> {
  constructor(
    private readonly scope: Scope,
    private readonly write: (random: RandomSource) => Session,
  ) {
    super();
  }

  generate(random: Random): Value<Session> {
    return new Value(this.write(new RandomSource(random)), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Session {
    return false;
  }

  /** The context holds the sessions on the way here, since two simplifications could otherwise undo each other. */
  shrink(session: Session, context: unknown): Stream<Value<Session>> {
    const { scope } = this;
    const path = new Set([...((context as Set<string> | undefined) ?? []), JSON.stringify(session)]);
    function* candidates() {
      for (const pass of passesFor(scope, () => session.events.length)) {
        for (const candidate of pass(session)) {
          const isNew = candidate.events.length > 0 && !path.has(JSON.stringify(candidate));
          if (isNew && rehearse(scope, candidate)) yield new Value(candidate, path);
        }
      }
    }
    return new Stream(candidates());
  }
}

/** Whole sessions, aimed at the boundaries of the rulebook's clauses. */
export function sessions(rulebook: CheckableRulebook, options: GeneratorOptions = {}): Arbitrary<Session> {
  const scope = scopeOf(rulebook, options);
  return new Scripted(scope, (random) => writeSession(scope, random, random.between(0, 999_999)).session);
}

/** One event of a type, drawn by a move of the suite's on an empty book. */
function single<E>(scope: Scope, type: string, move: (script: Script) => void): Arbitrary<E> {
  const write = (random: RandomSource) => {
    const script = new Script(scope, chooseSetup(scope, random), random);
    move(script);
    return { start: script.setup.start, events: script.events };
  };
  return new Scripted(scope, write)
    .filter(({ events }) => events[0]?.type === type)
    .map(({ events }) => events[0] as E);
}

/** Well-formed orders of every kind that the features allow. */
export function orders(rulebook: CheckableRulebook, options: GeneratorOptions = {}): Arbitrary<OrderEvent> {
  const scope = scopeOf(rulebook, options);
  const palette = new Set(scope.hello.features.filter((feature) => rulebook.features.has(feature)));
  return single(scope, "order", (script) => anyOrder(script, palette));
}

/** Away quotes: mostly a few ticks wide, and sometimes one-sided, locked or crossed. */
export function nbbos(rulebook: CheckableRulebook): Arbitrary<QuoteEvent> {
  if (!rulebook.clauses.has("nms.close")) throw new RangeError(`${rulebook.id} has no away market`);
  return single(scopeOf(rulebook, {}), "quote", anyQuote);
}
