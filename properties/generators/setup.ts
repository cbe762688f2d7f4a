import type { PilotGroup, Security, Start } from "../../oracles/market/events.js";
import { CENT, DOLLAR, dollars, PRICE_CEILING, type Price } from "../../oracles/market/price.js";
import { CHOICES, type Settings } from "../../oracles/market/settings.js";
import { HOUR, MINUTE, OPEN, SECOND, type Time, USUAL_CLOSE } from "../../oracles/market/time.js";
import { offers, type Scope } from "../scope.js";
import { SYMBOLS } from "./names.js";
import type { RandomSource } from "./random.js";

/** Where a session is played: its `start`, the price around which it trades, and when it begins. */
export interface Setup {
  readonly start: Start;
  readonly anchor: Price;
  readonly time: Time;
}

/** What a scenario needs of its setup. Each list is chosen from. */
export interface SetupHints {
  /** The clauses that it is after. Their settings are varied more often. */
  readonly aims?: readonly string[];
  readonly groups?: readonly (PilotGroup | undefined)[];
  readonly anchors?: readonly (keyof typeof ANCHORS)[];
  readonly lots?: readonly number[];
  /** The chance, in percent, of beginning near one of the day's boundaries. */
  readonly nearBoundary?: number;
  /** The chance of a date at or beyond an end of the pilot. */
  readonly oddDate?: number;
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
const USUAL_GROUPS = ["G1", "G1", "G2", "G2", "G3", "G3", "G3", "C", undefined, undefined] as const;
const EARLY_CLOSE = 13 * HOUR;

const AMOUNTS = {
  takeFee: ["0.0000", "0.0080", "-0.0020", "0.0180", "0.0600"],
  makeRebate: ["0.0000", "0.0021", "-0.0030"],
  mmPegInnerPoints: ["1", "2.5", "6"],
};

/** The times of day at which some rule changes. */
export const boundariesOf = ({ close = USUAL_CLOSE }: Start): Time[] =>
  [OPEN, OPEN + 15 * MINUTE, close - 25 * MINUTE, USUAL_CLOSE - 25 * MINUTE, close].sort((a, b) => a - b);

export function chooseSetup(scope: Scope, random: RandomSource, hints: SetupHints = {}): Setup {
  const { rulebook, hello } = scope;
  // Quotes go some 35% either side of the anchor.
  const room = Math.floor(((hello.maxPrice ?? PRICE_CEILING) * 0.75) / CENT) * CENT;
  const drawn = ANCHORS[random.pick<keyof typeof ANCHORS>(hints.anchors ?? USUAL_ANCHORS)](random);
  const anchor = drawn <= room ? drawn : Math.max(CENT, Math.floor(room / (10 * CENT)) * 5 * CENT);
  const hours = rulebook.clauses.has("nms.close");
  const nearBoundary = hours && random.percent(hints.nearBoundary ?? 10);
  const settings = chooseSettings(scope, random, hints);
  const start: Start = {
    type: "start",
    rulebook: hello.rulebooks.includes(rulebook.id) ? rulebook.id : rulebook.builtOn,
    date: chooseDate(scope, random, hints),
    ...(nearBoundary && random.percent(30) && { close: EARLY_CLOSE }),
    ...(Object.keys(settings).length > 0 && { settings }),
    securities: chooseSecurities(scope, random, hints, anchor),
  };
  const boundary = random.pick(boundariesOf(start).filter((time) => time <= (start.close ?? USUAL_CLOSE)));
  return { start, anchor, time: nearBoundary ? boundary - random.pick([MINUTE, MINUTE, 10 * SECOND]) : 10 * HOUR };
}

/** The engine's own settings, and now and then another value of one that it left open and says it can change. */
function chooseSettings(scope: Scope, random: RandomSource, { aims = [] }: SetupHints): Partial<Settings> {
  const { clauses } = scope.rulebook;
  const declared = scope.hello.settings;
  if (!offers(scope, "settings") || !random.percent(35)) return declared;
  const aimed = aims.flatMap((id) => clauses.get(id)?.settings ?? []);
  const open = new Set([...clauses.values()].flatMap((clause) => clause.settings ?? []));
  const values: Record<keyof Settings, readonly string[]> = { ...CHOICES, ...AMOUNTS };
  const varied = [...open]
    .filter((name) => random.percent(aimed.includes(name) ? 80 : 20))
    .map((name) => [name, random.pick(values[name])]);
  return { ...Object.fromEntries(varied), ...declared };
}

function chooseDate({ rulebook }: Scope, random: RandomSource, { oddDate = 2 }: SetupHints): string {
  if (!rulebook.clauses.has("pilot.scope") || !random.percent(oddDate)) return rulebook.date;
  return random.pick(["2016-09-30", rulebook.parameters.pilotFrom, rulebook.parameters.pilotTo, "2018-10-01"]);
}

function chooseSecurities(scope: Scope, random: RandomSource, hints: SetupHints, anchor: Price): Security[] {
  const count = random.percent(20) ? 2 : 1;
  const { clauses } = scope.rulebook;
  if (scope.securities) {
    const { groups, lots } = hints;
    const suits = ({ pilotGroup, roundLot = 100 }: Security) =>
      (!groups || groups.includes(pilotGroup)) && (!lots || lots.includes(roundLot));
    const tries = Array.from({ length: 20 }, () => random.pick(scope.securities as readonly Security[]));
    return [...new Set([...tries.filter(suits), ...tries])].slice(0, count);
  }
  const first = random.between(0, SYMBOLS.length - count);
  return SYMBOLS.slice(first, first + count).map((symbol, index) => {
    const security: { -readonly [Field in keyof Security]: Security[Field] } = { symbol };
    if (clauses.has("quoting.percent-tiers") && random.percent(anchor <= DOLLAR ? 80 : 35)) {
      security.tier = 2;
      if (random.percent(60)) security.previousClose = random.pick([anchor, DOLLAR, DOLLAR - 100, DOLLAR - 100]);
    }
    if (clauses.has("quoting.percent-trigger") && random.percent(70)) {
      security.pauseTrigger = random.pick(["10", "10", "10", "5", "12.5", "30"]);
    }
    // The listing market sets the lot twice a year, so it is drawn with no regard to the price.
    const lot = random.pick((index === 0 && hints.lots) || [100, 100, 100, 40, 40, 10, 1]);
    if (clauses.has("lot.size") && lot !== 100) security.roundLot = lot;
    const group = random.pick((index === 0 && hints.groups) || USUAL_GROUPS);
    if (clauses.has("pilot.scope") && group) security.pilotGroup = group;
    return security;
  });
}
