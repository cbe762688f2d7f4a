import { type Kind, type Mark, opposite, PEGS, type Side } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { plus } from "../../oracles/market/mirror.js";
import type { Price } from "../../oracles/market/price.js";
import type { Script, SomeTerms } from "./script.js";

/** The features in play in one session. A few at a time meet each other far more often than all at once would. */
export type Palette = ReadonlySet<Feature>;

const LARGE = [999_999, 65_536, 70_000, 5_000, 4_999];

/** Sizes around the round lot and around what is resting, so that fills come out even, short and over. */
export function anySize(script: Script): number {
  const { dice, lot } = script;
  const roll = dice.between(0, 99);
  if (roll < 45) return lot * dice.pick([1, 1, 1, 2, 2, 3, 5]);
  if (roll < 60) return Math.max(1, lot * dice.pick([1, 2]) + dice.pick([-1, 1]));
  if (roll < 82) return dice.between(1, lot + 3);
  if (roll < 98) return Math.min(999_999, Math.max(1, (script.anyOpen()?.open ?? lot) + dice.nudge()));
  return dice.pick(LARGE);
}

/** One of few prices: near the anchor, or on and beside a resting order or the away quote. */
export function anyPrice(script: Script, side: Side): Price {
  const { dice, market, stage } = script;
  const roll = dice.between(0, 99);
  const landmark =
    roll < 25 ? script.anyOpen()?.ranked : roll < 38 ? market.away[dice.pick([side, opposite(side)])] : null;
  if (landmark != null && Number.isFinite(landmark)) return script.step(landmark, dice.nudge(), side);
  return script.step(stage.anchor, dice.pick([-3, -2, -2, -1, -1, 0, 0, 1, 2, 4]), side);
}

export const anyMark = (script: Script, side: Side): Mark =>
  side === "sell" && script.dice.percent(10) ? script.dice.pick(["sell-short", "sell-short-exempt"]) : side;

/** The terms of an order that is well formed, from the features in play. */
export function anyTerms(script: Script, side: Side, palette: Palette): SomeTerms {
  const { dice } = script;
  const uses = (feature: Feature, chance: number) => palette.has(feature) && dice.percent(chance);
  const pegs = PEGS.filter((peg) => palette.has(peg));
  const kind: Kind = pegs.length > 0 && dice.percent(35) ? dice.pick(pegs) : uses("market", 12) ? "market" : "limit";
  const terms: SomeTerms = kind === "limit" ? {} : { kind };
  terms.qty = anySize(script);
  if (kind === "limit" || (kind !== "market" && dice.percent(30))) terms.price = anyPrice(script, side);
  if (kind !== "mm-peg" && kind !== "mdo" && kind !== "supplemental-peg") {
    terms.tif = uses("ioc", 18) ? "ioc" : uses("fok", 14) ? "fok" : undefined;
  }
  if (kind === "limit") addLimitTerms(terms, script, uses);
  else if (kind !== "market") addPegTerms(terms, side, script, uses);
  if (kind === "limit" || kind === "market") {
    if (!terms.iso && !terms.postOnly && uses("routing", 25)) terms.routable = true;
    if (uses("stop", 20)) terms.stopPrice = anyPrice(script, side);
    if (!terms.routable && !terms.maxFloor && uses("retail-program", 25)) terms.retailProgram = true;
  }
  const hidden = terms.hidden || kind === "midpoint-peg" || kind === "market-peg";
  if ((hidden || terms.tif === "ioc") && uses("min-qty", 55)) addMinimum(terms, script);
  return terms;
}

type Uses = (feature: Feature, chance: number) => boolean;

function addLimitTerms(terms: SomeTerms, script: Script, uses: Uses): void {
  const { dice, lot } = script;
  if (uses("iso", 15)) terms.iso = true;
  if (terms.tif !== undefined && dice.percent(90)) return;
  if (uses("hidden", 35)) {
    terms.hidden = true;
  } else if (uses("reserve", 30)) {
    terms.maxFloor = lot * dice.pick([1, 1, 2]);
    terms.qty = Math.min(999_999, (terms.qty as number) + lot * dice.between(1, 3));
  }
  if (!terms.hidden && uses("sliding", 45)) terms.slide = dice.pick(["multiple", "multiple", "cancel"]);
  if (terms.tif !== undefined) return;
  if (uses("post-only", 30)) terms.postOnly = true;
  else if (uses("discretion", 35)) terms.discretion = dice.between(1, 3) * script.tick(terms.price);
  if (uses("quoting", 40))
    Object.assign(terms, { firm: dice.pick(script.firms), obligation: dice.percent(90) || undefined });
}

function addPegTerms(terms: SomeTerms, side: Side, script: Script, uses: Uses): void {
  const { dice } = script;
  const { kind } = terms;
  if (kind === "mm-peg") terms.firm = dice.percent(90) ? script.firms[0] : script.firms[1];
  if (kind === "midpoint-peg" && dice.percent(35)) terms.midpoint = dice.pick(["no-lock", "alternate"]);
  if (kind === "mdo" && uses("qdp", 60)) terms.qdp = true;
  if (kind !== "primary-peg" && kind !== "market-peg" && kind !== "mdo") return;
  if (kind !== "market-peg" && uses("hidden", 35)) terms.hidden = !terms.qdp || dice.percent(30);
  if (dice.percent(45)) terms.offset = plus(side, 0, dice.pick([-2, -1, -1, 0, 1, 3]) * script.tick());
}

function addMinimum(terms: SomeTerms, script: Script): void {
  const { dice, lot } = script;
  const qty = terms.qty ?? lot;
  terms.minQty = Math.max(1, Math.min(qty, dice.pick([qty, lot, 2 * lot, anySize(script)])));
  if (dice.percent(35)) terms.minQtyMode = "each";
}

/** One thing wrong with an order, for the clauses that refuse it. The oracle, not this list, says which are refused. */
export function anyDefect(script: Script, side: Side): SomeTerms {
  const { dice, lot } = script;
  const price = anyPrice(script, side);
  const tick = script.tick(price);
  const offStep = tick > 1 ? dice.pick([tick / 2, tick / 5, tick / 10, 1]) : 0;
  const defects: readonly SomeTerms[] = [
    { qty: dice.pick([0, -1, 1_000_000, 999_999, 2 ** 31]) },
    { price: dice.pick([0, -tick, undefined]) },
    { price: price + offStep },
    { price: price + offStep, hidden: true },
    { stopPrice: dice.pick([price + offStep, price + offStep, 0]) },
    { discretion: tick + offStep },
    { kind: "primary-peg", price: undefined, offset: plus(side, 0, dice.pick([tick, -tick - offStep])) },
    { kind: "primary-peg", price: undefined, offset: -(script.market.nbbo[side] ?? price) },
    { kind: "market" },
    {
      postOnly: true,
      ...dice.pick<SomeTerms>([{ tif: "ioc" }, { tif: "fok" }, { routable: true }, { discretion: tick }]),
    },
    { postOnly: true, kind: dice.pick(["market", "primary-peg", "midpoint-peg"]), price: undefined },
    { qty: 3 * lot, maxFloor: dice.pick([lot + 1, Math.ceil(lot / 2), 100, 0]) },
    { qty: 3 * lot, maxFloor: lot, ...dice.pick<SomeTerms>([{ hidden: true }, { kind: "primary-peg" }]) },
    { discretion: tick, tif: dice.pick(["ioc", "fok"]) },
    {
      iso: true,
      ...dice.pick<SomeTerms>([{ routable: true }, { kind: "primary-peg" }, { kind: "market", price: undefined }]),
    },
    {
      kind: "midpoint-peg",
      ...dice.pick<SomeTerms>([{ routable: true }, { stopPrice: price }, { hidden: false }, { offset: tick }]),
    },
    dice.pick<SomeTerms>([
      { offset: tick },
      { midpoint: "no-lock" },
      { qdp: true },
      { kind: "supplemental-peg", tif: "ioc" },
      { kind: "mdo" },
    ]),
    { qty: 2 * lot, minQty: lot, hidden: dice.percent(50) || undefined },
  ];
  return { price, ...dice.pick(defects) };
}
