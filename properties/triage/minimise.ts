import type { Session } from "../../oracles/market/events.js";
import { cutAt, type Trial } from "../blame/trial.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import { type Failure, judgeSession } from "../judge/judge.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit } from "../shrink/edits.js";
import { LONGEST_TO_SIMPLIFY, shrink } from "../shrink/shrink.js";
import { type Held, keeps } from "./failed-session.js";
import { shortcutsFor } from "./shortcuts.js";

export type Test = (failure: Failure) => boolean;

/** Plays a session, after any others, and gives it back cut off at the first failure that passes the test. */
export async function attempt(
  scope: Scope,
  engine: Engine,
  session: Session,
  test: Test,
  before: readonly Session[] = [],
): Promise<Trial | undefined> {
  const expected = rehearse(scope, session);
  if (!expected || session.events.length === 0) return undefined;
  const { answers } = (await engine.play([...before, session])).at(-1) as Transcript;
  const failure = judgeSession(scope, session, expected, answers).failures.find(test);
  return failure && cutAt({ session, expected, answers }, failure);
}

/** What a trial shows now: the breach that was held, or else its own first difference. */
export function heldIn({ failure }: Trial, held: Held): Held {
  const [difference] = failure.differences;
  return held.by === "difference" && difference ? { by: "difference", symptom: difference.symptom } : held;
}

const MOST_SHORTCUTS = 8;
const LONGEST_TO_WATCH = 700;

/**
 * Shrinks a failure to its root. The symptom or the breach is held, so that it does not slip to a commoner fault. The
 * clause is not, so that a fault in the plain book is not told again for each order type that it spoils.
 */
export async function minimise(scope: Scope, engine: Engine, first: Trial, held: Held): Promise<Trial> {
  const shrunk = (trial: Trial) => {
    const test = keeps(heldIn(trial, held));
    return shrink(scope, trial, (session) => attempt(scope, engine, session, test));
  };
  const anyForm: Test = held.by === "breach" ? keeps(held) : ({ differences }) => differences.length > 0;
  let trial = await shrunk((await soonerInDeepBook(scope, engine, first, anyForm)) ?? first);
  for (let taken = 0; taken < MOST_SHORTCUTS && trial.session.events.length <= LONGEST_TO_SIMPLIFY; taken++) {
    const plainer = await shortcut(scope, engine, trial, anyForm);
    if (!plainer) break;
    trial = await shrunk(plainer);
  }
  return trial;
}

const watched = (session: Session) => mapEvents(session, (event) => ({ ...event, book: true }));

/** A deep book is asked for seldom, so its trouble may have begun long before it showed. */
async function soonerInDeepBook(scope: Scope, engine: Engine, { session }: Trial, test: Test) {
  const { length } = session.events;
  if (!scope.hello.features.includes("book") || length <= LONGEST_TO_SIMPLIFY || length > LONGEST_TO_WATCH)
    return undefined;
  const sooner = await attempt(scope, engine, watched(session), test);
  if (!sooner || sooner.failure.index === length - 1) return undefined;
  const atLast = mapEvents(sooner.session, (event, index) =>
    index === sooner.failure.index ? event : omit(event, "book"),
  );
  return attempt(scope, engine, atLast, test);
}

const ordersIn = ({ differences }: Failure) => differences.flatMap(({ orders }) => orders);

/**
 * A plainer failure in a shrunk session, with any symptom. The book may show the trouble sooner than the trades did,
 * and an event may be needed for one symptom but not for another. It must still concern one of the same orders.
 */
async function shortcut(scope: Scope, engine: Engine, trial: Trial, test: Test): Promise<Trial | undefined> {
  const { session } = trial;
  if (scope.hello.features.includes("book") && session.events.some(({ book }) => !book)) {
    const sooner = await attempt(scope, engine, watched(session), test);
    if (sooner) return sooner;
  }
  const concerned = ordersIn(trial.failure);
  for (const candidate of shortcutsFor(trial, scope)) {
    const other = await attempt(scope, engine, candidate, test);
    const orders = other ? ordersIn(other.failure) : [];
    if (other && (concerned.length === 0 || orders.length === 0 || orders.some((id) => concerned.includes(id))))
      return other;
  }
  return undefined;
}
