import type { Answer } from "../../oracles/market/answers.js";
import type { Session } from "../../oracles/market/events.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { Engine } from "../engine.js";
import { rehearse } from "../generators/sendable.js";
import type { Generated } from "../generators/session.js";
import type { Expected } from "../judge/expected.js";
import type { Scope } from "../scope.js";
import { omit, withStart } from "../shrink/edits.js";
import { traitsMet } from "./traits.js";

/** What triage has learnt of an engine, so that the rest of a run can go round it. Plain data, for the workers. */
export interface Steering {
  /** Settings that the engine follows and does not declare. */
  readonly settings?: Partial<Settings>;
  /** Something outlives `start`, so no id or symbol is used twice in one process. */
  readonly freshNames?: boolean;
  /** An event that has all of one list's traits crashes the engine, and so does a session that is too long. */
  readonly fatal?: readonly (readonly string[])[];
  readonly longest?: number;
}

const scopes = new WeakMap<Scope, Map<string, Scope>>();

/** The scope with those settings taken on. Much is cached by scope, so equal steering gives the same object. */
export function steeredScope(scope: Scope, { settings }: Steering): Scope {
  if (!settings) return scope;
  const known = scopes.get(scope) ?? new Map<string, Scope>();
  const key = JSON.stringify(settings);
  const steered = known.get(key) ?? {
    ...scope,
    hello: { ...scope.hello, settings: { ...scope.hello.settings, ...settings } },
  };
  scopes.set(scope, known.set(key, steered));
  return steered;
}

/** The session without the events that would crash the engine. Undefined if nothing of it can be played. */
export function aroundCrashes(
  scope: Scope,
  { fatal = [], longest }: Steering,
  whole: Generated,
): Generated | undefined {
  const { start, events } = whole.session;
  if (longest !== undefined && events.length > longest) return undefined;
  if (fatal.length === 0) return whole;
  const safe = events.filter((event, index) => {
    const traits = traitsMet(event, whole.expected[index] as Expected, scope);
    return !fatal.some((needs) => needs.every((trait) => traits.includes(trait)));
  });
  if (safe.length === events.length) return whole;
  const session = { start, events: safe };
  const expected = rehearse(scope, session);
  // Leaving an event out changes what the later ones meet.
  return expected && aroundCrashes(scope, { fatal }, { session, expected });
}

/** An engine is never told a setting that it did not declare. */
export function withoutSettings(session: Session, names: readonly string[]): Session {
  if (names.length === 0) return session;
  const settings = omit(session.start.settings ?? {}, ...names);
  return Object.keys(settings).length > 0
    ? withStart(session, { settings })
    : { ...session, start: omit(session.start, "settings") };
}

export function steeredEngine(engine: Engine, scope: Scope, { settings, freshNames }: Steering): Engine {
  if (!settings && !freshNames) return engine;
  return {
    hello: engine.hello,
    restart: () => engine.restart(),
    close: () => engine.close(),
    play: async (sessions) => {
      const own = sessions.map((session) => withoutSettings(session, Object.keys(settings ?? {})));
      if (!freshNames) return engine.play(own);
      const renamings = own.map((session) => renaming(session, !scope.securities));
      const transcripts = await engine.play(renamings.map(({ session }) => session));
      return transcripts.map((each, place) => ({ ...each, answers: renamings[place]?.restore(each.answers) ?? [] }));
    },
  };
}

let sessionsRenamed = 0;

function renaming(session: Session, withSymbols: boolean) {
  const number = sessionsRenamed++;
  const originals = new Map<string, string>();
  const fresh = (name: string, field: string) => {
    const place = session.start.securities.findIndex(({ symbol }) => symbol === name);
    const symbol = withSymbols && place >= 0 ? lettersOf(number * 8 + place) : name;
    // An engine may treat an id that is an integer apart, so that stays one.
    const id = /^[1-9]\d{0,3}$/.test(name) ? String((number + 1) * 10_000 + Number(name)) : `${name}n${number}`;
    const made = field.startsWith("symbol") ? symbol : id;
    originals.set(made, name);
    return made;
  };
  return {
    session: renamed(session, fresh),
    restore: (answers: readonly Answer[]) => renamed(answers, (name) => originals.get(name) ?? name),
  };
}

const lettersOf = (number: number) =>
  (number + 26 ** 4).toString(26).replace(/./g, (digit) => String.fromCharCode(65 + Number.parseInt(digit, 26)));

const NAMES = ["id", "maker", "taker", "symbol", "symbols"];

function renamed<T>(value: T, rename: (name: string, field: string) => string, field = ""): T {
  if (typeof value === "string") return (NAMES.includes(field) ? rename(value, field) : value) as T;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((each) => renamed(each, rename, field)) as T;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, renamed(each, rename, name)])) as T;
}
