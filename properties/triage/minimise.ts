import type { Session } from "../../oracles/market/events.js";
import { cutAt, lastEvent, type Trial } from "../blame/trial.js";
import type { Engine, Transcript } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import { type Failure, judgeSession } from "../judge/judge.js";
import { rejects } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { mapEvents, omit } from "../shrink/edits.js";
import { LONGEST_TO_SIMPLIFY, shrink } from "../shrink/shrink.js";
import { type Held, keeps } from "./failed-session.js";
import { shortcutsFor } from "./shortcuts.js";
import { traitsOfEvent } from "./traits.js";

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

export interface Minimised {
  readonly trial: Trial;
  /** A plainer case still, but one with a trait that `trial` lacks. It may be the same fault or another. */
  readonly slipped?: Trial;
}

/**
 * Shrinks a failure to its root. The symptom or the breach is held, so that it does not slip to a commoner fault. The
 * clause is not, so that a fault in the plain book is not told again for each order type that it spoils. A step that
 * brings in a trait, such as an IOC order in place of a market order, could set off another fault, so those come last.
 */
export async function minimise(scope: Scope, engine: Engine, first: Trial, held: Held): Promise<Minimised> {
  const start = (await soonerInDeepBook(scope, engine, first, anyFormOf(held))) ?? first;
  let hasHeldBack = false;
  const trial = await toRoot(scope, engine, start, held, (from, to) => {
    const isRisky = bringsInTrait(from, to, scope);
    hasHeldBack ||= isRisky;
    return !isRisky;
  });
  const plainest = hasHeldBack ? await toRoot(scope, engine, trial, held, () => true) : trial;
  return plainest !== trial && bringsInTrait(trial, plainest, scope)
    ? { trial, slipped: plainest }
    : { trial: plainest };
}

const anyFormOf = (held: Held): Test =>
  held.by === "breach" ? keeps(held) : ({ differences }) => differences.length > 0;

function bringsInTrait(from: Trial, to: Trial, scope: Scope): boolean {
  if (from.session.events.length > LONGEST_TO_SIMPLIFY) return false;
  const traitsIn = (trial: Trial) => {
    const last = lastEvent(trial);
    const isRefused = "id" in last && rejects(trial.expected.at(-1)?.answer.reports ?? [], last.id);
    const ids = trial.session.events.flatMap((event) => traitsOfEvent(event, scope).map(({ id }) => id));
    return isRefused ? [...ids, `rejected ${last.type}`] : ids;
  };
  const before = traitsIn(from);
  return traitsIn(to).some((id) => !before.includes(id));
}

type MayStep = (from: Trial, to: Trial) => boolean;

async function toRoot(scope: Scope, engine: Engine, first: Trial, held: Held, mayStep: MayStep): Promise<Trial> {
  let trial = first;
  const step = async (session: Session, test: Test, fits: (next: Trial) => boolean = () => true) => {
    const next = await attempt(scope, engine, session, test);
    if (!next || !fits(next) || !mayStep(trial, next)) return undefined;
    trial = next;
    return next;
  };
  for (let taken = 0; ; taken++) {
    const test = keeps(heldIn(trial, held));
    await shrink(scope, trial, (session) => step(session, test));
    if (taken === MOST_SHORTCUTS || trial.session.events.length > LONGEST_TO_SIMPLIFY) return trial;
    if (!(await shortcut(scope, trial, (session, fits) => step(session, anyFormOf(held), fits)))) return trial;
  }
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
async function shortcut(
  scope: Scope,
  trial: Trial,
  step: (session: Session, fits?: (next: Trial) => boolean) => Promise<Trial | undefined>,
): Promise<boolean> {
  const { session } = trial;
  const mayWatch = scope.hello.features.includes("book") && session.events.some(({ book }) => !book);
  if (mayWatch && (await step(watched(session)))) return true;
  const concerned = ordersIn(trial.failure);
  const fits = ({ failure }: Trial) => {
    const orders = ordersIn(failure);
    return concerned.length === 0 || orders.length === 0 || orders.some((id) => concerned.includes(id));
  };
  for (const candidate of shortcutsFor(trial, scope)) if (await step(candidate, fits)) return true;
  return false;
}
