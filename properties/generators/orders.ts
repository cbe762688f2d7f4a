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
  const pegs = PEGS.filter((peg) => palette.has(peg));
  const kind: Kind =
    pegs.length > 0 && random.percent(35) ? random.pick(pegs) : uses("market", 12) ? "market" : "limit";
  const terms: SomeTerms = kind === "limit" ? {} : { kind };
  terms.qty = anySize(script);
  if (kind === "limit" || (kind !== "market" && random.percent(30))) terms.price = anyPrice(script, side);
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
  const { random, lot } = script;
  if (uses("iso", 15)) terms.iso = true;
  if (terms.tif !== undefined && random.percent(90)) return;
  if (uses("hidden", 35)) {
    terms.hidden = true;
  } else if (uses("reserve", 30)) {
    terms.maxFloor = lot * random.pick([1, 1, 2]);
    terms.qty = Math.min(999_999, (terms.qty as number) + lot * random.between(1, 3));
  }
  if (!terms.hidden && uses("sliding", 45)) terms.slide = random.pick(["multiple", "multiple", "cancel"]);
  if (terms.tif !== undefined) return;
  if (uses("post-only", 30)) terms.postOnly = true;
  else if (uses("discretion", 35)) terms.discretion = random.between(1, 3) * script.tick(terms.price);
  if (uses("quoting", 40))
    Object.assign(terms, { firm: random.pick(script.firms), obligation: random.percent(90) || undefined });
}

function addPegTerms(terms: SomeTerms, side: Side, script: Script, uses: Uses): void {
  const { random } = script;
  const { kind } = terms;
  if (kind === "mm-peg") terms.firm = random.percent(90) ? script.firms[0] : script.firms[1];
  if (kind === "midpoint-peg" && random.percent(35)) terms.midpoint = random.pick(["no-lock", "alternate"]);
  if (kind === "mdo" && uses("qdp", 60)) terms.qdp = true;
  if (kind !== "primary-peg" && kind !== "market-peg" && kind !== "mdo") return;
  if (kind !== "market-peg" && uses("hidden", 35)) terms.hidden = !terms.qdp || random.percent(30);
  if (random.percent(45)) terms.offset = plus(side, 0, random.pick([-2, -1, -1, 0, 1, 3]) * script.tick());
}

function addMinimum(terms: SomeTerms, script: Script): void {
  const { random, lot } = script;
  const qty = terms.qty ?? lot;
  terms.minQty = Math.max(1, Math.min(qty, random.pick([qty, lot, 2 * lot, anySize(script)])));
  if (random.percent(35)) terms.minQtyMode = "each";
}

/** One thing wrong with an order, for the clauses that refuse it. The oracle, not this list, says which are refused. */
export function anyDefect(script: Script, side: Side): SomeTerms {
  const { random, lot } = script;
  const price = anyPrice(script, side);
  const tick = script.tick(price);
  const offStep = tick > 1 ? random.pick([tick / 2, tick / 5, tick / 10, 1]) : 0;
  const defects: readonly SomeTerms[] = [
    { qty: random.pick([0, -1, 1_000_000, 999_999, 2 ** 31]) },
    { price: random.pick([0, -tick, undefined]) },
    { price: price + offStep },
    { price: price + offStep, hidden: true },
    { stopPrice: random.pick([price + offStep, price + offStep, 0]) },
    { discretion: tick + offStep },
    { kind: "primary-peg", price: undefined, offset: plus(side, 0, random.pick([tick, -tick - offStep])) },
    { kind: "primary-peg", price: undefined, offset: -(script.market.nbbo[side] ?? price) },
    { kind: "market" },
    {
      postOnly: true,
      ...random.pick<SomeTerms>([{ tif: "ioc" }, { tif: "fok" }, { routable: true }, { discretion: tick }]),
    },
    { postOnly: true, kind: random.pick(["market", "primary-peg", "midpoint-peg"]), price: undefined },
    { qty: 3 * lot, maxFloor: random.pick([lot + 1, Math.ceil(lot / 2), 100, 0]) },
    { qty: 3 * lot, maxFloor: lot, ...random.pick<SomeTerms>([{ hidden: true }, { kind: "primary-peg" }]) },
    { discretion: tick, tif: random.pick(["ioc", "fok"]) },
    {
      iso: true,
      ...random.pick<SomeTerms>([{ routable: true }, { kind: "primary-peg" }, { kind: "market", price: undefined }]),
    },
    {
      kind: "midpoint-peg",
      ...random.pick<SomeTerms>([{ routable: true }, { stopPrice: price }, { hidden: false }, { offset: tick }]),
    },
    random.pick<SomeTerms>([
      { offset: tick },
      { midpoint: "no-lock" },
      { qdp: true },
      { kind: "supplemental-peg", tif: "ioc" },
      { kind: "mdo" },
    ]),
    { qty: 2 * lot, minQty: lot, hidden: random.percent(50) || undefined },
  ];
  return { price, ...random.pick(defects) };
}
