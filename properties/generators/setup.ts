import type { Security, Start } from "../../oracles/market/events.js";
import { memoized } from "../../oracles/market/memoized.js";
import { CENT, DOLLAR, dollars, PRICE_CEILING, type Price } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { HOUR, MINUTE, SECOND, type Time, USUAL_CLOSE } from "../../oracles/market/time.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { declaredAs } from "../../oracles/rulebooks.js";
import { checksOf, topAnswer } from "../checks.js";
import { offers, type Scope } from "../scope.js";
import { omit } from "../shrink/edits.js";
import { hooksOf } from "./hooks.js";
import { SYMBOLS } from "./names.js";
import type { RandomSource } from "./random.js";

/** Where a session is played: its `start`, the price around which it trades, and when it begins. */
export interface Setup {
  readonly start: Start;
  readonly anchor: Price;
  readonly time: Time;
}

/** What a scenario needs of its setup. Each list is chosen from. A family may add hints of its own. */
export interface SetupHints {
  /** The clauses that it is after. Their settings are varied more often. */
  readonly aims?: readonly string[];

  readonly anchors?: readonly (keyof typeof ANCHORS)[];

  /** The chance, in percent, of beginning near one of the day's boundaries. */
  readonly nearBoundary?: number;
}

/** Prices that overflow 32 bits as micro-dollars, as hundredths of a cent and as cents times a size, and the largest. */
const HIGH = ["2147.50", "4294.95", "21474.85", "214748.35", "429496.75", "750000"].map(dollars);

const ANCHORS = {
  ordinary: (random: RandomSource) => random.between(100, 4_000) * 5 * CENT,
  /** Every percentage in the rules gives a whole number of ticks, so a boundary can be met exactly. */
  round: (random: RandomSource) => random.between(1, 20) * 10 * DOLLAR,
  low: (random: RandomSource) => random.between(30, 200) * 5 * CENT,
  dollar: () => DOLLAR,
  subDollar: (random: RandomSource) => random.between(2, 8) * 10 * CENT,
  high: (random: RandomSource) => random.pick(HIGH),
};

const USUAL_ANCHORS = [...Array(8).fill("ordinary"), "round", "round", "low", "dollar", "subDollar", "high"] as const;
const EARLY_CLOSE = 13 * HOUR;

/** The times of day at which some rule changes. */
const boundariesOf = ({ rulebook }: Scope, start: Start): Time[] =>
  checksOf(rulebook)
    .flatMap(({ generating }) => generating?.boundaries?.(start) ?? [])
    .sort((a, b) => a - b);

export function chooseSetup(scope: Scope, random: RandomSource, hints: SetupHints = {}): Setup {
  const { rulebook, hello } = scope;
  // Quotes go some 35% either side of the anchor.
  const room = Math.floor(((hello.maxPrice ?? PRICE_CEILING) * 0.75) / CENT) * CENT;
  const drawn = ANCHORS[random.pick<keyof typeof ANCHORS>(hints.anchors ?? USUAL_ANCHORS)](random);
  const { tick = 1 } = hello;
  const roomy = Math.max(drawn, 10 * tick);
  const fitting = roomy <= room ? roomy : Math.max(CENT, Math.floor(room / (10 * CENT)) * 5 * CENT);
  const anchor = Math.ceil(fitting / tick) * tick;
  const hours = checksOf(rulebook).some(({ generating }) => generating?.boundaries);
  const nearBoundary = hours && random.percent(hints.nearBoundary ?? 10);
  const settings = chooseSettings(scope, random, hints);
  const start: Start = {
    type: "start",
    rulebook: declaredAs(rulebook, hello.rulebooks) ?? rulebook.builtOn,
    date: topAnswer(rulebook, ({ generating }) => generating?.date?.(rulebook, random, hints)) ?? rulebook.date,
    ...(nearBoundary && random.percent(30) && { close: EARLY_CLOSE }),
    ...(Object.keys(settings).length > 0 && { settings }),
    securities: chooseSecurities(scope, random, hints, anchor),
  };
  if (!nearBoundary) return { start, anchor, time: 10 * HOUR };
  const boundary = random.pick(boundariesOf(scope, start).filter((time) => time <= (start.close ?? USUAL_CLOSE)));
  return { start, anchor, time: boundary - random.pick([MINUTE, MINUTE, 10 * SECOND]) };
}

/** The settings that a rulebook's clauses leave open, each with the values to try. */
const variableSettings = memoized(({ clauses, vocabulary }: Rulebook) => {
  const open = new Set([...clauses.values()].flatMap((clause) => clause.settings ?? []));
  return [...vocabulary.settings]
    .map(([name, { type, tried = type === "decimal" ? [] : type }]) => ({ name: name as keyof Settings, tried }))
    .filter(({ name, tried }) => open.has(name) && tried.length > 0);
});

/** The engine's own settings, and now and then another value of one that it left open and says it can change. */
function chooseSettings(scope: Scope, random: RandomSource, { aims = [] }: SetupHints): Partial<Settings> {
  const { clauses } = scope.rulebook;
  const declared = scope.hello.settings;
  if (!offers(scope, "settings") || !random.percent(35)) return declared;
  const aimed = aims.flatMap((id) => clauses.get(id)?.settings ?? []);
  const varied: Record<string, unknown> = {};
  for (const { name, tried } of variableSettings(scope.rulebook)) {
    if (random.percent(aimed.includes(name) ? 80 : 20)) varied[name] = random.pick<unknown>(tried);
  }
  return Object.assign(varied, declared);
}

function chooseSecurities(scope: Scope, random: RandomSource, hints: SetupHints, anchor: Price): Security[] {
  const count = random.percent(20) ? 2 : 1;
  const { rulebook } = scope;
  const families = hooksOf(rulebook).families;
  if (scope.securities) {
    const suits = (security: Security) => families.every((family) => family.suits?.(security, hints) !== false);
    const tries = Array.from({ length: 20 }, () => random.pick(scope.securities as readonly Security[]));
    return [...new Set([...tries.filter(suits), ...tries])].slice(0, count);
  }
  const first = random.between(0, SYMBOLS.length - count);
  return SYMBOLS.slice(first, first + count).map((symbol, index) => {
    const draw = { rulebook, random, hints: index === 0 ? hints : {}, anchor };
    const security: Security = Object.assign({ symbol }, ...families.map((family) => family.security?.(draw)));
    const isOffTick = (security.previousClose ?? 0) % (scope.hello.tick ?? 1) !== 0;
    return isOffTick ? omit(security, "previousClose") : security;
  });
}
