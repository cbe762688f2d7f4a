import { DOLLAR } from "../../oracles/market/price.js";
import { anyCancel, anyReplace } from "./moves.js";
import { anySize } from "./orders.js";
import type { Script } from "./script.js";

/** Many resting orders, at one price or at many, and then requests that reach far into them. */
export function playDeep(s: Script, orders: number): void {
  const { random } = s;
  const levels = random.pick([1, 3, orders / 4, orders]);
  const prices = [s.at(0)];
  while (prices.length < levels) prices.push(s.step(prices.at(-1) as number, -1));
  const ladder = random.percent(50) ? prices : random.shuffled(prices);
  for (let index = 0; index < orders; index++) {
    s.bid({ price: ladder[index % ladder.length], qty: random.percent(90) ? s.lot : Math.min(anySize(s), 9 * s.lot) });
  }
  const hit = () => s.hit(prices.at(-1) as number, s.lot * random.between(1, orders / 10));
  random.times(10, 30, () => random.pick([anyCancel, anyCancel, anyReplace, hit])(s));
}

/** More than 1,024, with some to spare. */
const SWEPT = 1_100;
const LEFT = 20;

/** A level for each order, and then one order that takes nearly all of them. The book is not asked for until then. */
export function playVast(s: Script): void {
  const { random, setup, scope } = s;
  const hasRoom = setup.anchor + (SWEPT + LEFT) * s.tick() < (scope.hello.maxPrice ?? Infinity);
  const prices = [s.step(hasRoom ? setup.anchor : DOLLAR, 0)];
  while (prices.length < SWEPT + LEFT) prices.push(s.step(prices.at(-1) as number, 1, "buy"));
  const qty = Math.max(1, Math.min(s.lot, Math.floor(s.mostShares / SWEPT)));
  const { watching } = s;
  s.watching = false;
  for (const price of random.pick([prices, prices.toReversed(), random.shuffled(prices)])) s.bid({ price, qty });
  s.watching = watching;
  s.hit(prices.at(s.side === "buy" ? 0 : -1) as number, qty * SWEPT);
}
