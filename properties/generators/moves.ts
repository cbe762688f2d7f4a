import type { Order } from "../../oracles/engine/order.js";
import { SIDES } from "../../oracles/market/events.js";
import { gathered } from "../../oracles/market/gathered.js";
import { MINUTE } from "../../oracles/market/time.js";
import type { Move } from "../family.js";
import { anyDefect, anyMark, anyPrice, anySize, anyTerms, type Palette } from "./orders.js";
import { probe } from "./probes.js";
import type { Script, SomeTerms } from "./script.js";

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
  const plain = !script.can("replace")
    ? size
    : random.pick([size, size, moved, moved, () => Object.assign(size(), moved())]);
  const other = script.can("replace-terms") && random.percent(termsChance) ? anyChange(script, order) : undefined;
  script.replace(id, other && random.percent(65) ? other : Object.assign(plain(), other));
}

/** A change of some term other than price and size, allowed or not. The terms that the order has are likeliest. */
function anyChange(script: Script, order: Order): SomeTerms {
  const { random } = script;
  const changes = script.known.map((family) => family.changes?.(order, script));
  const own = gathered(changes, (each) => each?.own).filter((change) => change !== false);
  return random.pick(own.length > 0 && random.percent(65) ? own : gathered(changes, (each) => each?.any));
}

/** Sets the next event on, or a nanosecond either side of, a timer of the security's or the next boundary of the day. */
export function approachBoundary(script: Script, withinNs = 2 * MINUTE): void {
  const { market, time, random } = script;
  const ahead = [
    market.rules.nextTimer(market),
    ...gathered(script.families, (family) => family.boundaries?.(script.setup.start)),
  ];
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

  const markets = [...script.exchange.markets.values()];
  const moves: readonly Move[] = [
    [44, () => anyOrder(script, palette)],
    [random.pick([2, 8, 16]), () => anyCancel(script)],
    [weight(script.can("replace") || script.can("reduce"), random.pick([0, 6, 18])), () => anyReplace(script)],
    [script.watching ? 6 : 16, () => probe(script)],
    [random.pick([0, 0, 5]), () => badOrder(script)],
    [weight(scope.rulebook.events.has("clock"), 4), () => anyClock(script)],
    ...gathered(script.families, (family) => family.moves?.(script, palette)),
  ];
  const { interrupts } = script.hooks;
  return () => {
    if (markets.length > 1 && random.percent(40)) script.market = random.pick(markets);
    for (const interrupt of interrupts) if (interrupt(script)) return;
    if (script.market.watched.size > MOST_WATCHED) script.cancel(random.pick([...script.market.watched]).id);
    else random.weighted(moves)();
  };
}
