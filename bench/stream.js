import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xorshift128plus } from "pure-rand/generator/xorshift128plus";

export const START = { type: "start", rulebook: "price-time", date: "2025-12-02", securities: [{ symbol: "BNCH" }] };

/** Fills a book to `depth` orders, then holds it there: in turn an order rests, one is cancelled, and two trade. */
export function stream(depth, length) {
  const random = xorshift128plus(1);
  const between = (low, high) => uniformInt(random, low, high);
  const [events, resting] = [[], []];
  const order = (side, cents) => {
    const id = `o${events.length}`;
    events.push({ type: "order", time: events.length, id, symbol: "BNCH", side, qty: 100, price: cents * 10_000 });
    return id;
  };
  const rest = () => {
    const away = between(1, Math.min(depth, 200));
    resting.push(between(0, 1) === 0 ? order("buy", 10_000 - away) : order("sell", 10_000 + away));
  };
  while (resting.length < depth) rest();
  while (events.length < depth + length) {
    rest();
    const index = between(0, depth);
    events.push({ type: "cancel", time: events.length, id: resting[index] });
    resting[index] = resting[depth];
    resting.pop();
    order("buy", 10_000);
    order("sell", 10_000);
  }
  return events;
}
