import type { Order } from "../../oracles/engine/order.js";
import { type FirmEvent, SIDES, type TradingState } from "../../oracles/market/events.js";
import { plus } from "../../oracles/market/mirror.js";
import { MINUTE } from "../../oracles/market/time.js";
import { TRADERS } from "./names.js";
import { anyDefect, anyMark, anyPrice, anySize, anyTerms, type Palette } from "./orders.js";
import { probe } from "./probes.js";
import type { Script, SomeTerms } from "./script.js";
import { boundariesOf } from "./setup.js";

// The random events of a session. Each looks at the reference's state, so that it is likely to matter.

export function anyOrder(script: Script, palette: Palette): void {
  const side = script.random.pick(SIDES);
  script.order(anyMark(script, side), anyTerms(script, side, palette));
}

export function badOrder(script: Script): void {
  const { random, ids } = script;
  const side = random.pick(SIDES);
  if (ids.length > 0 && random.percent(12)) script.order(side, { price: anyPrice(script, side) }, random.pick(ids));
  else script.order(side, anyDefect(script, side));
}

/** Mostly an open order, but also a finished or unknown one. */
function anyId(script: Script): string {
  const { random, ids } = script;
  const open = random.percent(80) ? script.anyOpen()?.id : undefined;
  return open ?? (ids.length > 0 && random.percent(90) ? random.pick(ids) : "unknown");
}

export function anyCancel(script: Script): void {
  const id = anyId(script);
  script.cancel(id);
  if (script.random.percent(12)) script.cancel(id);
}

export function anyReplace(script: Script, id = anyId(script), termsChance = 25): void {
  const { random } = script;
  const order = script.find(id);
  if (!order) {
    script.replace(id, { qty: anySize(script) });
    return;
  }
  const { qty, price } = order.terms;
  const filled = qty - order.open;
  const sizes = [qty - 1, qty + 1, qty, Math.ceil(qty / 2), filled, filled + 1, filled - 1, anySize(script)];
  const size = () => ({ qty: random.percent(2) ? 0 : Math.max(1, random.pick(sizes)) });
  const moved = () => ({ price: price !== undefined && random.percent(15) ? price : anyPrice(script, order.side) });
  const plain = random.pick([size, size, moved, moved, () => ({ ...size(), ...moved() })]);
  const other = script.can("replace-terms") && random.percent(termsChance) ? anyChange(script, order) : undefined;
  script.replace(id, other && random.percent(65) ? other : { ...plain(), ...other });
}

/** A change of some term other than price and size, allowed or not. The terms that the order has are likeliest. */
function anyChange(script: Script, { terms, side, hidden }: Order): SomeTerms {
  const { random, lot } = script;
  const maxFloor = { maxFloor: lot * random.between(1, 3) };
  const minQty = {
    minQty: Math.max(1, random.pick([lot, terms.qty, terms.qty + 1, (terms.minQty ?? lot) + random.nudge()])),
  };
  const stopPrice = { stopPrice: anyPrice(script, side) };
  const own = [
    terms.maxFloor !== undefined && maxFloor,
    terms.minQty !== undefined && minQty,
    terms.minQty !== undefined &&
      random.percent(30) && { minQtyMode: terms.minQtyMode === "each" ? "aggregate" : "each" },
    terms.stopPrice !== undefined && stopPrice,
    terms.offset !== undefined && { offset: plus(side, terms.offset, -script.tick()) },
    terms.discretion > 0 && { discretion: terms.discretion + script.tick(terms.price) },
  ].filter((change) => change !== false) as SomeTerms[];
  if (own.length > 0 && random.percent(65)) return random.pick(own);
  return random.pick<SomeTerms>([
    maxFloor,
    minQty,
    script.can("stop") ? stopPrice : maxFloor,
    { side: random.pick(["sell", "sell-short", "sell-short-exempt"]) },
    { side: side === "buy" ? "sell" : random.pick(["buy", "sell-short"]) },
    { kind: "market" },
    { kind: random.pick(["limit", "primary-peg", "midpoint-peg"]) },
    script.can("hidden") ? { hidden: random.percent(80) !== hidden } : {},
    script.can("post-only") ? { postOnly: !terms.postOnly } : {},
    { tif: random.pick(["day", "ioc"]) },
    script.can("routing") ? { routable: !terms.routable } : {},
  ]);
}

/** An away quote near the anchor: now and then one-sided, locked, crossed or at a resting order's price. */
export function anyQuote(script: Script): void {
  const { random, market, side, contra } = script;
  const roll = random.between(0, 99);
  if (roll < 10) {
    const bid = random.between(-2, 2);
    script.quoteAt(bid, bid - random.pick([0, 0, 1, 2]));
    return;
  }
  const next = (own: typeof side) => {
    const now = market.away[own];
    if (random.percent(5)) return null;
    if (now !== null && roll < 55) return script.step(now, random.pick([-2, -1, 0, 0, 0, 1]), own);
    return script.step(script.setup.anchor, -random.between(own === side ? 0 : 1, 5), own);
  };
  script.quote(next(side), next(contra));
}

export function anySale(script: Script): void {
  const { random } = script;
  const stop = script.anyOpen()?.terms.stopPrice;
  const price = stop === undefined ? anyPrice(script, script.side) : script.step(stop, random.nudge());
  script.sale(price, random.percent(25) ? random.pick([{ primary: false }, { regular: false }]) : {});
}

export function setState(script: Script, state: TradingState): void {
  script.send({ type: "status", symbol: script.symbol, state });
}

export function anyStatus(script: Script): void {
  const trading = script.market.state === "trading" || script.random.percent(25);
  setState(script, trading ? script.random.pick(["halted", "halted", "limit", "straddle"]) : "trading");
}

export function anyExcuse(script: Script): void {
  const { random, symbol, firms, market } = script;
  const reason = random.pick(["outage", "granted"]);
  const active = random.percent(market.excuses.length > 0 ? 30 : 90);
  script.send({ type: "excuse", symbol, reason, active, ...(random.percent(40) && { firm: random.pick(firms) }) });
}

const CAPITAL = ["100000", "250000.50", "1000000", "99999999999.99", "2147483648"];

export function anyFirm(script: Script): void {
  const { random } = script;
  const symbols = script.setup.start.securities.map(({ symbol }) => symbol).filter(() => random.percent(80));
  const record: { -readonly [Field in keyof FirmEvent]?: FirmEvent[Field] } = {};
  if (script.can("registration")) {
    const required = random.pick(CAPITAL);
    const [whole = ""] = required.split(".");
    const near = [required, `${BigInt(whole) - 1n}.99`, `${whole}.999`, random.pick(CAPITAL), "90000", "0"];
    if (random.percent(65)) record.netCapital = random.pick(near);
    if (random.percent(record.netCapital ? 90 : 15)) record.requiredCapital = required;
    const first = random.between(0, TRADERS.length - 3);
    const traders = TRADERS.slice(first, first + random.between(0, 3)).map((id) => ({
      id,
      suspended: random.percent(50),
    }));
    if (random.percent(55)) record.traders = traders;
    if (random.percent(55)) record.clearing = random.pick(["direct", "service", "correspondent", "none", "none"]);
  }
  script.send({ ...record, type: "firm", firm: random.percent(70) ? script.firms[0] : script.firms[1], symbols });
}

/** Sets the next event on, or a nanosecond either side of, the end of a QDP period or the next boundary of the day. */
export function approachBoundary(script: Script, withinNs = 2 * MINUTE): void {
  const { market, time, random } = script;
  const ahead = [market.qdpUntil.buy, market.qdpUntil.sell, ...boundariesOf(script.setup.start)];
  const next = Math.min(...ahead.filter((boundary) => boundary > time));
  if (next - time <= withinNs) script.waitUntil(next + random.nudge());
}

function anyClock(script: Script): void {
  approachBoundary(script);
  if (script.random.percent(60)) script.send({ type: "clock" });
}

/** Pegs that never trade pile up in a long session, and every event would then cost the square of their number. */
const MOST_WATCHED = 40;

/** Makes the function that plays one random event, from a random few of the features that the engine has. */
export function mover(script: Script): () => void {
  const { random, scope } = script;
  const offered = [...scope.rulebook.features].filter((feature) => script.can(feature));
  const share = random.pick([0, 15, 25, 25, 40, 70]);
  const palette: Palette = new Set(offered.filter(() => random.percent(share)));
  const weight = (on: boolean, value: number) => (on ? value : 0);
  const national = script.has("nms.close");
  const markets = [...script.exchange.markets.values()];
  const moves = [
    [44, () => anyOrder(script, palette)],
    [random.pick([2, 8, 16]), () => anyCancel(script)],
    [weight(script.can("replace"), random.pick([0, 6, 18])), () => anyReplace(script)],
    [script.watching ? 6 : 16, () => probe(script)],
    [random.pick([0, 0, 5]), () => badOrder(script)],
    [weight(national, random.pick([3, 14, 14])), () => anyQuote(script)],
    [weight(national, palette.has("stop") || palette.has("mm-peg") ? 9 : 1), () => anySale(script)],
    [weight(national, 4), () => anyClock(script)],
    [weight(palette.has("halts"), 4), () => anyStatus(script)],
    [weight(palette.has("quoting") && script.has("quoting.excused"), 2), () => anyExcuse(script)],
    [weight(palette.has("quoting") || palette.has("registration") || palette.has("mm-peg"), 4), () => anyFirm(script)],
  ] as const;
  return () => {
    if (markets.length > 1 && random.percent(40)) script.market = random.pick(markets);
    // A halt that lasted would leave the rest of the session with nothing to show.
    if (script.market.state === "halted" && random.percent(25)) setState(script, "trading");
    else if (script.market.watched.size > MOST_WATCHED) script.cancel(random.pick([...script.market.watched]).id);
    else random.weighted(moves)();
  };
}
