import { type Kind, type Mark, opposite, type Side } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { gathered } from "../../oracles/market/gathered.js";
import type { Price } from "../../oracles/market/price.js";
import type { Script, SomeTerms } from "./script.js";

/** The features in play in one session. A few at a time meet each other far more often than all at once would. */
export type Palette = ReadonlySet<Feature>;

const LARGE = [999_999, 65_536, 70_000, 5_000, 4_999];

/** Sizes around the round lot and around what is resting, so that fills come out even, short and over. */
export function anySize(script: Script): number {
  const { random, lot } = script;
  const roll = random.between(0, 99);
  if (roll < 45) return lot * random.pick([1, 1, 1, 2, 2, 3, 5]);
  if (roll < 60) return Math.max(1, lot * random.pick([1, 2]) + random.pick([-1, 1]));
  if (roll < 82) return random.between(1, lot + 3);
  if (roll < 98) return Math.min(999_999, Math.max(1, (script.anyOpen()?.open ?? lot) + random.nudge()));
  return random.pick(LARGE);
}

/** One of few prices: near the anchor, or on and beside a resting order or the away quote. */
export function anyPrice(script: Script, side: Side): Price {
  const { random, market, setup } = script;
  const roll = random.between(0, 99);
  const landmark =
    roll < 25 ? script.anyOpen()?.ranked : roll < 38 ? market.away[random.pick([side, opposite(side)])] : null;
  if (landmark != null && Number.isFinite(landmark)) return script.step(landmark, random.nudge(), side);
  return script.step(setup.anchor, random.pick([-3, -2, -2, -1, -1, 0, 0, 1, 2, 4]), side);
}

export const anyMark = (script: Script, side: Side): Mark =>
  side === "sell" && script.random.percent(10) ? script.random.pick(["sell-short", "sell-short-exempt"]) : side;

/** The terms of an order that is well formed, from the features in play. */
export function anyTerms(script: Script, side: Side, palette: Palette): SomeTerms {
  const { random } = script;
  const uses = (feature: Feature, chance: number) => palette.has(feature) && random.percent(chance);
  const pegs: Kind[] = [];
  for (const kind of script.scope.rulebook.vocabulary.kinds.keys())
    if (kind !== "market" && palette.has(kind)) pegs.push(kind as Kind);
  const kind: Kind =
    pegs.length > 0 && random.percent(35) ? random.pick(pegs) : uses("market", 12) ? "market" : "limit";
  const terms: SomeTerms = kind === "limit" ? {} : { kind };
  terms.qty = anySize(script);
  if (kind === "limit" || (kind !== "market" && random.percent(30))) terms.price = anyPrice(script, side);
  const draw = { script, side, uses };
  for (const addTerms of script.hooks.addTerms) addTerms(terms, draw);
  return terms;
}

/** One thing wrong with an order, for the clauses that refuse it. The oracle, not this list, says which are refused. */
export function anyDefect(script: Script, side: Side): SomeTerms {
  const { random } = script;
  const price = anyPrice(script, side);
  const tick = script.tick(price);
  const offStep = tick > 1 ? random.pick([tick / 2, tick / 5, tick / 10, 1]) : 0;
  const defects = gathered(script.known, (family) => family.defects?.({ script, side, price, tick, offStep }));
  return { price, ...random.pick(defects) };
}
