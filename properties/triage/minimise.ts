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
import { maySlip, seemsToHaveSlipped } from "./slips.js";

export type Test = (failure: Failure) => boolean;

async function judged(scope: Scope, engine: Engine, session: Session, before: readonly Session[] = []) {
  const expected = rehearse(scope, session);
  if (!expected || session.events.length === 0) return undefined;
  const { answers } = (await engine.play([...before, session])).at(-1) as Transcript;
  return { session, expected, answers, failures: judgeSession(scope, session, expected, answers).failures };
}

function firstFailing(played: Awaited<ReturnType<typeof judged>>, test: Test): Trial | undefined {
  const failure = played?.failures.find(test);
  return played && failure && cutAt(played, failure);
}

/** Plays a session, after any others, and gives it back cut off at the first failure that passes the test. */
export const attempt = async (
  scope: Scope,
  engine: Engine,
  session: Session,
  test: Test,
  before: readonly Session[] = [],
): Promise<Trial | undefined> => firstFailing(await judged(scope, engine, session, before), test);

type Attempt = (session: Session, test: Test) => Promise<Trial | undefined>;

/** The stages of shrinking come to the same short sessions again and again, and each need be played only once. */
function remembering(scope: Scope, engine: Engine): Attempt {
  const played = new Map<string, Awaited<ReturnType<typeof judged>>>();
  return async (session, test) => {
    if (session.events.length > LONGEST_TO_SIMPLIFY) return attempt(scope, engine, session, test);
    const key = JSON.stringify(session);
    if (!played.has(key)) played.set(key, await judged(scope, engine, session));
    return firstFailing(played.get(key), test);
  };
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
  /** A plainer case still, which may be of the same fault or of another. */
  readonly slipped?: Trial;
}

/**
 * Shrinks a failure to its root. The symptom or the breach is held, so that it does not slip to a commoner fault. The
 * clause is not, so that a fault in the plain book is not told again for each order type that it spoils. The steps that
 * could set off another fault come last, and if they seem to have, both cases are given.
 */
export async function minimise(scope: Scope, engine: Engine, first: Trial, held: Held): Promise<Minimised> {
  const start = (await soonerInDeepBook(scope, engine, first, anyFormOf(held))) ?? first;
  const tryOut = remembering(scope, engine);
  let hasHeldBack = false;
  const trial = await toRoot(scope, tryOut, start, held, (from, to) => {
    const isRisky = maySlip(from, to, scope);
    hasHeldBack ||= isRisky;
    return !isRisky;
  });
  const plainest = hasHeldBack ? await toRoot(scope, tryOut, trial, held, () => true) : trial;
  return seemsToHaveSlipped(trial, plainest, scope) ? { trial, slipped: plainest } : { trial: plainest };
}

const anyFormOf = (held: Held): Test =>
  held.by === "breach" ? keeps(held) : ({ differences }) => differences.length > 0;

type MayStep = (from: Trial, to: Trial) => boolean;

async function toRoot(scope: Scope, tryOut: Attempt, first: Trial, held: Held, mayStep: MayStep): Promise<Trial> {
  let trial = first;
  const step = async (session: Session, test: Test, fits: (next: Trial) => boolean = () => true) => {
    const next = await tryOut(session, test);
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
