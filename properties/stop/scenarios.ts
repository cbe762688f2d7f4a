import { anyCancel, anyReplace } from "../generators/moves.js";
import { anySize } from "../generators/orders.js";
import { probe } from "../generators/probes.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { print } from "./generating.js";

/** Offers at the anchor and the ticks above it, with room to trade inside the away quote. */
function ladder(s: Script, levels: number): void {
  s.quoteAt(-6, 8);
  for (let level = 0; level < levels; level++) s.offer({ price: s.at(level), qty: s.lot * s.random.between(1, 2) });
}

function anyStop(s: Script, stop: number): string {
  const { random, lot } = s;
  const limit = { price: s.at(stop + random.between(0, 3)) };
  const how = random.pick<SomeTerms>([
    limit,
    limit,
    limit,
    s.can("market") ? { kind: "market" } : limit,
    { ...limit, ...(s.can("ioc") && { tif: "ioc", qty: 3 * lot }) },
    { ...limit, ...(s.can("fok") && { tif: "fok", qty: 2 * lot }) },
  ]);
  return s.bid({ stopPrice: s.at(stop), qty: lot * random.between(1, 3), ...how });
}

/** Several stops over a ladder, so that one trade elects some together and those elect the rest. */
function cascade(s: Script): void {
  const { random } = s;
  ladder(s, random.between(3, 6));
  if (random.percent(30)) print(s, s.at(-1));
  const stops: string[] = [];
  random.times(2, 5, () => stops.push(anyStop(s, random.pick([-1, 0, 0, 0, 1, 2]))));
  const grow = () => s.replace(stops[0] as string, { qty: 4 * s.lot });
  if (random.percent(60)) random.pick([grow, () => anyReplace(s, random.pick(stops), 40)])();
  s.flash(s.side, { price: s.at(random.between(0, 1)), qty: random.pick([1, s.lot, 3 * s.lot]) });
  if (random.percent(50)) print(s, s.at(random.between(0, 2)));
}

/** A stop with something to take is cancelled or replaced as it waits, and the market then comes to it. */
function whileWaiting(s: Script): void {
  const { random } = s;
  s.quoteAt(-6, 8);
  s.offer({ price: s.at(0), qty: 9 * s.lot });
  const stop = random.between(0, 2);
  const id = anyStop(s, stop);
  if (random.percent(50)) anyStop(s, stop);
  const requests = [
    () => s.cancel(id),
    () => s.replace(id, { qty: anySize(s) }),
    () => s.replace(id, { price: s.at(random.between(1, 4)) }),
    () => s.replace(id, { stopPrice: s.at(random.between(0, 2)) }),
  ];
  random.times(1, 2, () => random.pick(requests)());
  s.flash(s.side, { price: s.at(0), qty: 1 });
  if (random.percent(60)) s.flash(s.side, { price: s.at(0), qty: 9 * s.lot });
  print(s, s.at(random.between(1, 2)));
}

/** A stop that rests once it is elected, among bids that came before its election and after. */
function restsWhenElected(s: Script): void {
  const { random } = s;
  s.quoteAt(-6, 8);
  const price = s.at(-2);
  const id = s.bid({ price, stopPrice: s.at(0), qty: 2 * s.lot });
  s.bid({ price });
  print(s, s.at(random.between(0, 1)));
  const moves = [
    () => s.bid({ price }),
    () => anyReplace(s, id),
    () => s.hit(price),
    () => probe(s),
    () => anyCancel(s),
  ];
  random.times(2, 4, () => random.pick(moves)());
}

/** Stops on both sides of one sweep: its first trade elects the sell, and its last the buy. */
function bothSides(s: Script): void {
  const { random, lot } = s;
  ladder(s, 4);
  s.bid({ price: s.at(-2), qty: 3 * lot });
  for (const side of random.shuffled([s.side, s.contra])) {
    const isBid = side === s.side;
    s.order(side, {
      stopPrice: s.at(isBid ? random.between(1, 2) : random.between(-1, 1)),
      price: s.at(isBid ? 3 : -2),
    });
  }
  s.bid({ price: s.at(random.between(1, 2)), qty: lot * random.between(2, 7) });
}

export const STOP_SCENARIOS: readonly Scenario[] = [
  { aims: ["book.stop", "edge.stop"], play: cascade },
  { aims: ["book.stop", "edge.stop"], play: whileWaiting },
  { aims: ["book.stop"], play: restsWhenElected },
  { aims: ["book.stop"], play: bothSides },
];
