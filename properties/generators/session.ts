import { hash } from "node:crypto";
import { Random } from "fast-check";
import { xorshift128plusFromState } from "pure-rand/generator/xorshift128plus";
import { familyOf } from "../../oracles/clause.js";
import type { Event, Session } from "../../oracles/market/events.js";
import { filingOf } from "../../oracles/rulebook.js";
import { CHECKS } from "../checks.js";
import type { Expected } from "../judge/expected.js";
import { missingFor, type Scope } from "../scope.js";
import { reached } from "../thrown.js";
import { playDeep, playVast } from "./deep.js";
import { mover } from "./moves.js";
import { sweepBook } from "./probes.js";
import { RandomSource } from "./random.js";
import type { Scenario } from "./scenario.js";
import { Script } from "./script.js";
import { chooseSetup } from "./setup.js";

/** A session, with the reference's answer to each event. */
export interface Generated {
  readonly session: Session;
  readonly expected: readonly Expected[];
}

/** Of every so many sessions, one is long and one is deep. */
const ENDURANCE_CYCLE = 200;
const LONG = [300, 600, 1_200, 300, 600, 300, 600, 4_400];
const DEEP = [160, 320, 600, 160, 320, 1_100];
/** One session in a thousand is vast, early enough that a run of a few hundred has one. */
const isVast = (index: number) => index % 1_000 === 259;

/** Whether the session with this number is long, deep or vast. */
export const isEndurance = (index: number): boolean => index % 100 === 99 || isVast(index);

/** The first hundred sessions and every eleventh ask for even a plain book at each event. */
const maySpareBook = (index: number) => index >= 100 && index % 11 !== 0;

/** A run of all clauses opens with brief sessions, so that a plain fault shows after few events. */
const BRIEF_SESSIONS = 40;

const aimed = new WeakMap<Scope, readonly Scenario[]>();

/** Restarts and depth are tried among the events of every scenario, so a run of those clauses alone aims at all. */
function aimOf({ rulebook, wanted = () => true }: Scope): (clause: string) => boolean {
  const named = [...rulebook.clauses.values()].filter(({ id }) => wanted(id));
  return named.length > 0 && named.every(({ optIn }) => optIn) ? () => true : wanted;
}

/**
 * The scenarios that aim at a clause in scope, the broadest first. Delicate ones come up more often, as do those of the rulebook's own
 * filing, and those of a family that was added to it by name, which no other rulebook of the run may have.
 */
function scenariosFor(scope: Scope): readonly Scenario[] {
  const { rulebook, hello } = scope;
  const known = aimed.get(scope);
  if (known) return known;
  const wanted = aimOf(scope);
  const clausesOf = ({ aims }: Scenario) =>
    aims
      .flatMap((id) => rulebook.clauses.get(id) ?? [])
      .filter((clause) => wanted(clause.id) && missingFor(clause, hello).length === 0);
  const all = CHECKS.flatMap((checks) => checks.scenarios ?? [])
    .filter((each) => clausesOf(each).some(({ id }) => !rulebook.added?.has(id)))
    .sort((a, b) => clausesOf(b).length - clausesOf(a).length);
  const own = (rulebook.checks ?? [])
    .flatMap((checks) => checks.scenarios ?? [])
    .filter((each) => clausesOf(each).length > 0);
  const filed = all.filter((each) =>
    clausesOf(each).some((clause) => clause.filedIn?.includes(filingOf(rulebook, clause))),
  );
  const mixedIn = rulebook.builtOn.split("+").slice(1);
  const added = all.filter((each) => clausesOf(each).some(({ id }) => mixedIn.includes(familyOf(id))));
  const first = [...new Set([...added, ...filed])];
  const rest = all.filter((each) => !first.includes(each));
  const delicate = all.filter((each) => each.delicate);
  const scenarios = interleaved([...first, ...first, ...rest, ...delicate, ...added], own);
  aimed.set(scope, scenarios);
  return scenarios;
}

/** A user's own scenarios are the point of the run, so they are played as often as all the others together. */
function interleaved(builtIn: readonly Scenario[], own: readonly Scenario[]): readonly Scenario[] {
  if (own.length === 0 || builtIn.length === 0) return [...builtIn, ...own];
  const weighted = [...own, ...own.filter(({ delicate }) => delicate)];
  return Array.from({ length: Math.max(builtIn.length, weighted.length) }).flatMap((_, place) =>
    [weighted, builtIn].map((each) => each[place % each.length] as Scenario),
  );
}

/** Whether the session with this number plays a scenario, and not random events alone. */
export const playsScenario = (index: number): boolean => index % 4 !== 3;

/**
 * Writes the session with this number. The number fixes its kind, so that any budget covers the scenarios evenly.
 * A brief session is its scenario alone, or else has few events.
 */
export function writeSession(
  scope: Scope,
  random: RandomSource,
  index: number,
  isBrief = index < BRIEF_SESSIONS && !scope.wanted,
): Generated {
  const scenarios = scenariosFor(scope);
  const round = Math.floor(index / ENDURANCE_CYCLE);
  const place = index % ENDURANCE_CYCLE;
  const scenario = playsScenario(index) ? scenarios[(index - Math.floor(index / 4)) % scenarios.length] : undefined;
  const endures = isEndurance(index);
  const script = new Script(
    scope,
    chooseSetup(scope, random, endures ? { nearBoundary: 0, anchors: ["ordinary"] } : scenario),
    random,
  );
  script.sparing = maySpareBook(index);
  if (isBrief && !scope.wanted) script.restartChance = 0;
  try {
    const move = mover(script);
    if (endures) {
      script.useDepth();
      script.useRestarts(40);
    }
    if (place === 99) {
      // For counters that wrap and tables that fill.
      for (let left = LONG[round % LONG.length] as number; left > 0; left--) move();
    } else if (place === 199) {
      playDeep(script, DEEP[round % DEEP.length] as number);
    } else if (isVast(index)) {
      playVast(script);
    } else if (scenario && isBrief) {
      scenario.play(script);
    } else if (scenario) {
      playScenario(script, scenario, move);
    } else {
      for (const family of script.families) family.opening?.(script);
      random.times(isBrief ? 4 : 8, isBrief ? 12 : 60, move);
    }
    return finish(script);
  } catch (error) {
    const { events, latest } = script;
    const tried = latest && latest !== events.at(-1) ? [...events, latest] : events;
    throw reached(error, scope.rulebook, { start: script.setup.start, events: tried });
  }
}

function playScenario(script: Script, scenario: Scenario, move: () => void): void {
  const { random, market } = script;
  const aside = (low: number, high: number) => {
    random.times(low, high, move);
    script.market = market;
  };
  if (random.percent(15)) aside(1, 6);
  const other = script.setup.start.securities[1];
  if (other && random.percent(60)) script.interlude = (sent) => random.percent(80) && echo(script, sent, other.symbol);
  else if (random.percent(20)) script.interlude = () => random.percent(25) && aside(1, 1);
  scenario.play(script);
  script.interlude = undefined;
  if (random.percent(25)) {
    script.market = random.pick([...script.exchange.markets.values()]);
    if (random.percent(50)) script.side = script.contra;
    (random.percent(50) ? scenario : random.pick(scenariosFor(script.scope))).play(script);
  }
  random.times(0, 10, move);
}

/** Sends a copy of an event to a second security. With a few copies left out, state shared between the two shows. */
function echo(script: Script, { time, book: _, depth: __, ...event }: Event, symbol: string): void {
  script.waitUntil(time);
  if ("symbols" in event) script.send({ ...event, symbols: [...new Set([...event.symbols, symbol])] });
  else script.send({ ...event, ...("symbol" in event && { symbol }), ...("id" in event && { id: `${event.id}2` }) });
}

/** Ends a session by making the engine show all that it holds. */
function finish(script: Script): Generated {
  script.stopSparing();
  const unwatched = !script.watching;
  script.watching = script.can("book");
  const restarts = script.restartChance > 0 && script.send({ type: "restart" });
  if (unwatched || restarts || script.events.length > 100 || script.random.percent(40)) sweepBook(script);
  return { session: { start: script.setup.start, events: script.events }, expected: script.expected };
}

/** Random numbers that depend on the seed, the rulebook and the session's number alone, so any worker draws the same. */
function randomFor(scope: Scope, seed: number, index: number | string): RandomSource {
  const digest = Buffer.from(hash("sha256", `${seed}/${scope.rulebook.builtOn}/${index}`), "hex");
  return new RandomSource(
    new Random(xorshift128plusFromState([0, 4, 8, 12].map((offset) => digest.readInt32LE(offset)))),
  );
}

export const generateAt = (scope: Scope, seed: number, index: number): Generated =>
  writeSession(scope, randomFor(scope, seed, index), index);

/** Another session of the same scenario. Every other draw is brief. */
export const redrawAt = (scope: Scope, seed: number, index: number, draw: number): Generated =>
  writeSession(scope, randomFor(scope, seed, `${index}.${draw}`), index, draw % 2 === 0);

/** The session as it would be if no session were brief. */
export const wholeSessionAt = (scope: Scope, seed: number, index: number): Session =>
  writeSession(scope, randomFor(scope, seed, index), index, false).session;

export const sessionAt = (scope: Scope, seed: number, index: number): Session => generateAt(scope, seed, index).session;
