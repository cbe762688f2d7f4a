import type { Order } from "../../oracles/engine/order.js";
import { opposite, SIDES } from "../../oracles/market/events.js";
import type { Script, SomeTerms } from "./script.js";

// Orders that make an engine show, by what trades, where its orders stand. Without the `book` feature they are the only view.

/** The terms that let a taker get at an order, whatever the away quote and the order's own kind. */
function accessTo(order: Order | undefined, script: Script): SomeTerms {
  for (const family of script.families.toReversed()) {
    const terms = family.access?.(order, script);
    if (terms) return terms;
  }
  return {};
}

/** Tries one resting order at, just short of or just past its price or its reach. */
export function probe(script: Script, order = script.anyOpen()): void {
  if (order?.state !== "resting") return;
  const { random, exchange } = script;
  script.market = exchange.markets.get(order.terms.symbol) ?? script.market;
  const target = random.percent(50) ? order.ranked : script.market.rules.stretch(order, script.market);
  const least = script.market.rules.minimum(order, order.open) || 1;
  const qty = Math.max(1, random.pick([1, least, least - 1, order.nextInLine, order.open, order.open + script.lot]));
  const price = script.step(target, random.pick([-2, -1, 0, 0, 1]), order.side);
  script.flash(opposite(order.side), { price, qty: Math.min(qty, 999_999), ...accessTo(order, script) });
}

/** One order may be too small to take a whole side. */
const MOST_SWEEPS = 8;

/** Takes everything on each side, which shows every price, size and place in the queue. Then cancels what is left. */
export function sweepBook(script: Script): void {
  for (const market of script.exchange.markets.values()) {
    script.market = market;
    for (const side of script.random.shuffled(SIDES)) {
      const orders = script.open().filter((order) => order.side === side && order.state === "resting");
      if (orders.length === 0) continue;
      const last = orders.reduce((a, b) => (a.ranked < b.ranked === (side === "buy") ? a : b));
      const price = script.step(last.ranked, -2, side);
      let left = orders.reduce((shares, { open }) => shares + open, script.lot);
      for (let sweeps = 0; left > 0 && sweeps < MOST_SWEEPS; sweeps++, left -= script.mostShares) {
        script.flash(opposite(side), { price, qty: Math.min(left, script.mostShares), ...accessTo(undefined, script) });
      }
    }
    for (const { id } of script.open().slice(0, 4)) script.cancel(id);
  }
}
